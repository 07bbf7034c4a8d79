// The types of the generated API.

import type { OwnOptions, StartRules } from "./grammar.js";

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

export function errorNode(source: string, at: Span, expected: string[]): ErrorNode {
  const { start, end } = at;
  const skipped = source.slice(start, end);
  return { type: "Error", expected, skipped, start, end };
}
