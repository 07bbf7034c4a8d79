// Pairs of brackets within one sequence.

import {
  ordinary,
  termsOf,
  type Rule,
  type Sequence,
  type Term,
  type TermOf,
} from "../terms/ir.js";

export interface BracketPair {
  sequence: Sequence;
  opener: TermOf<"literal">;
  closer: TermOf<"literal">;
}

const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}", "<": ">" };

export function isQuote(text: string): boolean {
  return /^["'`]$/.test(text);
}

/** Each pair, under its closer. An opener may have a prefix, as in `#[`. */
export function findBrackets(rules: Rule[]): Map<Term, BracketPair> {
  const pairs = new Map<Term, BracketPair>();
  for (const sequence of termsOf(ordinary(rules))) {
    if (sequence.kind !== "sequence") continue;
    const open: TermOf<"literal">[] = [];
    for (const item of sequence.items) {
      if (item.kind !== "literal") continue;
      const opener = open.at(-1);
      if (opener && closerOf(opener) === item.text) {
        pairs.set(item, { sequence, opener, closer: item });
        open.pop();
      } else if (closerOf(item)) {
        open.push(item);
      }
    }
  }
  return pairs;
}

function closerOf({ text }: TermOf<"literal">): string | undefined {
  return isQuote(text) ? text : CLOSERS[text.slice(-1)];
}
