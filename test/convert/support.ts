import { readFileSync } from "node:fs";
import { isDeepStrictEqual, inspect } from "node:util";
import peggy from "peggy";
import { convert } from "../../src/convert/index.js";
import { formatDiagnostic } from "../../src/index.js";
import { load } from "../support/load.js";

export function imported(text: string, notation): string {
  const { grammar, diagnostics } = convert(text, `g.${notation}`, notation);
  if (grammar === null) throw new Error(diagnostics.map(formatDiagnostic).join("\n"));
  return grammar;
}

export function messages(text: string, notation): string[] {
  return convert(text, "g", notation).diagnostics.map(
    ({ line, column, severity, message }) => `${line}:${column}: ${severity}: ${message}`,
  );
}

/** What a parse gives, with what its code has put into `options.log`. */
export function outcome(parser, input: string) {
  const log = [];
  try {
    return { value: parser.parse(input, { log, grammarSource: "input" }), log };
  } catch (error) {
    return { thrown: error instanceof SyntaxError ? "syntax error" : error.name, log };
  }
}

/** Parses each input with Peggy's parser and with that of the converted grammar. */
export async function compareWithPeggy(grammar: string, inputs: string[]) {
  const theirs = peggy.generate(grammar);
  const ours = await load(imported(grammar, "peggy"));
  const results = inputs.map((input) => ({
    input,
    peggy: outcome(theirs, input),
    ours: outcome(ours, input),
  }));
  return {
    accepted: results.filter((result) => "value" in result.peggy).map(({ input }) => input),
    differences: results
      .filter((result) => !isDeepStrictEqual(result.peggy, result.ours))
      .map((result) => inspect(result, { depth: 8, maxStringLength: 200 }).slice(0, 2000)),
  };
}

export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  }

  below(limit: number): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 4) % limit;
  }

  chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  times<T>(min: number, max: number, make: (index: number) => T): T[] {
    return Array.from({ length: min + this.below(max - min + 1) }, (_, index) => make(index));
  }

  /** Deletes, doubles or replaces a short stretch. */
  mutate(text: string, fragments: readonly string[]): string {
    const start = this.below(text.length + 1);
    const end = start + this.below(4);
    const middle = this.pick([
      "",
      text.slice(start, end).repeat(2),
      this.pick(fragments),
      this.pick(fragments),
    ]);
    return text.slice(0, start) + middle + text.slice(end);
  }
}

export function accepts({ parse, ParseError }, input: string, options = {}): boolean {
  try {
    parse(input, options);
    return true;
  } catch (error) {
    if (error instanceof ParseError) return false;
    throw error;
  }
}

export function lines(...parts: string[]): string {
  return `${parts.join("\n")}\n`;
}

export function ownGrammar(name: string): string {
  return readFileSync(new URL(`grammars/${name}`, import.meta.url), "utf8");
}
