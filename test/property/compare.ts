// Runs a generated parser beside the reference.
import { isDeepStrictEqual } from "node:util";
import { NoAnswer, type Grammar } from "../reference/grammar.js";
import { interpreter, type Comment, type Interpreter } from "../reference/interpreter.js";
import { printGrammar } from "../reference/print.js";
import { load } from "../support/load.js";
import type { Input } from "./inputs.js";
import { withTimeLimit } from "./time-limit.js";

interface ParseError extends Error {
  start: number;
  end: number;
  reason: string;
  expected: string[];
}

interface Parser {
  ParseError: abstract new (...args: never[]) => ParseError;
  parse(source: string, options: object): unknown;
  parsePrefix(source: string, options: object): { value: unknown; end: number };
  parseTolerant(source: string, options: object): { value: unknown; errors: ParseError[] };
}

type Result = Record<string, unknown>;

export interface Difference {
  /** The entry point and what differs, such as "parse: expected". Shrinking keeps it. */
  kind: string;
  grammar: Grammar;
  input: Input;
  wanted: unknown;
  got: unknown;
}

export interface Counts {
  accepted: number;
  rejected: number;
  /** Inputs on which the reference ran out of steps. */
  dropped: number;
}

export type Property = "reference" | "tolerant";
const TIME_LIMIT_MS = 5000;
export const REFUSED = "refused";

/** The first difference of each property, or the generator's refusal. */
export async function compare(
  grammar: Grammar,
  inputs: Input[],
  properties: Property[],
  counts: Counts = { accepted: 0, rejected: 0, dropped: 0 },
  timeLimit = TIME_LIMIT_MS,
): Promise<Difference[]> {
  let parser: Parser;
  try {
    parser = (await load(printGrammar(grammar))) as unknown as Parser;
  } catch (thrown) {
    const { name, message } = thrown as Error;
    const kind = name === "GrammarError" ? REFUSED : `generator: ${name}`;
    return [{ kind, grammar, input: { text: "" }, wanted: "a parser", got: message }];
  }
  return compareLoaded(parser, grammar, inputs, properties, counts, timeLimit);
}

export function compareLoaded(
  parser: Parser,
  grammar: Grammar,
  inputs: Input[],
  properties: Property[],
  counts: Counts,
  timeLimit = TIME_LIMIT_MS,
): Difference[] {
  const interpret = interpreter(grammar);
  const found = new Map<Property, Difference>();
  let input: Input = { text: "" };
  let entry = "";

  function check(property: Property, wanted: Result, attempt: () => Result): void {
    if (found.has(property) || !properties.includes(property)) return;
    const got = guarded(attempt);
    const keys = [...Object.keys(got), ...Object.keys(wanted)];
    const key = keys.find((name) => !isDeepStrictEqual(wanted[name], got[name]));
    if (key) found.set(property, { kind: `${entry}: ${key}`, grammar, input, wanted, got });
  }

  // The reference is slow, and has a limit of its own.
  const answered = inputs.flatMap((asked) => {
    const whole = referenceResult(interpret, asked, false);
    const prefix = referenceResult(interpret, asked, true);
    counts[!whole || !prefix ? "dropped" : whole.accepted ? "accepted" : "rejected"]++;
    return whole && prefix ? [{ asked, whole, prefix }] : [];
  });
  const ended = withTimeLimit(timeLimit, () => {
    for (const { asked, whole, prefix } of answered) {
      input = asked;
      entry = "parse";
      check("reference", whole, () => generatedResult(parser, input, false, whole));
      entry = "parsePrefix";
      check("reference", prefix, () => generatedResult(parser, input, true, prefix));
      entry = "parseTolerant";
      const strict = guarded(() => strictResult(parser, input));
      if (!strict.threw) check("tolerant", strict, () => tolerantResult(parser, input));
    }
  });
  if (ended) return [...found.values()];
  return [{ kind: `${entry}: never ends`, grammar, input, wanted: "an end", got: "none" }];
}

function guarded(attempt: () => Result): Result {
  try {
    return attempt();
  } catch (thrown) {
    return { threw: String(thrown) };
  }
}

function referenceResult(interpret: Interpreter, input: Input, prefix: boolean): Result | null {
  const log: string[] = [];
  try {
    const outcome = interpret(input.text, { ...input, prefix, options: { log } });
    if ("error" in outcome) return { accepted: false, ...outcome.error, comments: [], log };
    return { accepted: true, ...outcome, log };
  } catch (thrown) {
    if (thrown instanceof NoAnswer) return null;
    throw thrown;
  }
}

function optionsFor({ startRule }: Input): object {
  return startRule ? { startRule } : {};
}

function generatedResult(parser: Parser, input: Input, prefix: boolean, wanted: Result): Result {
  const log: string[] = [];
  const comments: Comment[] = [];
  const options = { ...optionsFor(input), log, onComment: (c: Comment) => comments.push(c) };
  try {
    const result = prefix
      ? parser.parsePrefix(input.text, options)
      : { value: parser.parse(input.text, options) };
    return { accepted: true, ...result, comments, log };
  } catch (thrown) {
    if (!(thrown instanceof parser.ParseError)) throw thrown;
    const { start, end, reason, expected } = thrown;
    // The reference words no messages of its own.
    const stated = "reason" in wanted ? { reason, end } : {};
    return { accepted: false, start, expected: expected.toSorted(), ...stated, comments, log };
  }
}

// The message is left out, since recovery may add where a bracket was opened.
function firstError({ start, expected }: ParseError): Result {
  return { accepted: false, start, expected };
}

function strictResult(parser: Parser, input: Input): Result {
  try {
    return { accepted: true, value: parser.parse(input.text, optionsFor(input)) };
  } catch (thrown) {
    if (thrown instanceof parser.ParseError) return firstError(thrown);
    throw thrown;
  }
}

function tolerantResult(parser: Parser, input: Input): Result {
  const { value, errors } = parser.parseTolerant(input.text, optionsFor(input));
  return errors[0] ? firstError(errors[0]) : { accepted: true, value };
}
