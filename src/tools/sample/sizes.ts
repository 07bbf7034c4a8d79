// How large the smallest text of each term is.

import { components, memoize } from "../../analysis/terms/graph.js";
import { calleesOf, type Rule, type Term } from "../../analysis/terms/ir.js";

/**
 * Characters plus calls, so that always taking the smallest way comes to an end. Infinity where no
 * valid input can hold the term.
 */
export type SizeOf = (term: Term) => number;

/** Anything larger is treated as if it had no text at all. */
const MAX_SIZE = 100_000;

export function findSizes(rules: Rule[]): SizeOf {
  const ofRule = new Map<Rule, number>();
  const measure = (term: Term, sizeOf: SizeOf): number => {
    const size = sizeFromParts(term, sizeOf, ofRule);
    return size > MAX_SIZE ? Infinity : size;
  };
  const soFar: SizeOf = (term) => measure(term, soFar);
  for (const component of components(rules, ({ body }) => calleesOf(body))) {
    for (let hasShrunk = true; hasShrunk;) {
      hasShrunk = false;
      for (const rule of component.toReversed()) {
        const size = soFar(rule.body);
        if (size >= (ofRule.get(rule) ?? Infinity)) continue;
        ofRule.set(rule, size);
        hasShrunk = true;
      }
    }
  }
  const sizeOf: SizeOf = memoize((term) => measure(term, sizeOf));
  return sizeOf;
}

function sizeFromParts(term: Term, sizeOf: SizeOf, ofRule: Map<Rule, number>): number {
  switch (term.kind) {
    case "literal":
      return term.text.length;
    case "class":
      return 1;
    case "error":
      return Infinity;
    case "call":
      return 1 + (ofRule.get(term.rule) ?? Infinity);
    case "sequence":
      return term.items.reduce((sum, item) => sum + sizeOf(item), 0);
    case "choice":
      return term.alternatives.reduce((least, part) => Math.min(least, sizeOf(part)), Infinity);
    case "repeat": {
      const { body, min, separator } = term;
      const separators = separator && min > 1 ? (min - 1) * sizeOf(separator) : 0;
      return min === 0 ? 0 : min * Math.max(1, sizeOf(body)) + separators;
    }
    case "optional":
    case "lookahead":
      return 0;
    case "climb":
      return sizeOf(term.operand);
    default:
      return "body" in term ? sizeOf(term.body) : 0;
  }
}
