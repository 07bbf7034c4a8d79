import { Failure, toError } from "./errors.js";
import { Parser, type DefaultRule, type OwnOptions, type StartRules } from "./generated.js";

/** Offsets in UTF-16 code units: where the first token starts and where the last one ends. */
export interface Span {
  start: number;
  end: number;
}

/** Stands for text that `parseTolerant` had to skip. */
export interface ErrorNode extends Span {
  type: "Error";
  expected: string[];
  skipped: string;
}

export type StartRule = keyof StartRules;

export interface ParseOptions<Rule extends StartRule = StartRule> {
  startRule?: Rule | undefined;
  /** Shown in error messages. */
  fileName?: string | undefined;
  /** How deeply the input may nest; 1,000 by default. */
  maxDepth?: number | undefined;
  /** Hears of each comment once, in order. */
  onComment?: ((comment: Span & { text: string }) => void) | undefined;
}

export type Options<Rule extends StartRule = StartRule> = ParseOptions<Rule> & OwnOptions;

/** Parses all of `source`, or throws a ParseError. */
export function parse<Rule extends StartRule = DefaultRule>(
  source: string,
  options = {} as Options<Rule>,
): StartRules[Rule] {
  const outcome = parseWhole(source, options);
  if (outcome instanceof Failure) throw toError(outcome, source, options);
  return outcome.value as StartRules[Rule];
}

/** Parses the beginning of `source`, and tells where its last token ends. */
export function parsePrefix<Rule extends StartRule = DefaultRule>(
  source: string,
  options = {} as Options<Rule>,
): { value: StartRules[Rule]; end: number } {
  const outcome = new Parser(source, options, true).run(false);
  if (outcome instanceof Failure) throw toError(outcome, source, options);
  return { value: outcome.value as StartRules[Rule], end: outcome.end };
}

export interface Success {
  value: unknown;
  end: number;
}

export function parseWhole(source: string, options: Options): Success | Failure {
  // #if !setup
  // Noting what was expected takes time, so only input that fails pays for it, in a second pass.
  const outcome = new Parser(source, options, false).run(true);
  if (!(outcome instanceof Failure)) return outcome;
  // #end
  return new Parser(source, options, true).run(true);
}

export function errorNode(source: string, { start, end }: Span, expected: string[]): ErrorNode {
  return { type: "Error", expected, skipped: source.slice(start, end), start, end };
}
