// The terms whose text a printer may write, and what can come after each.

import { union } from "../../grammar/char-set.js";
import type { Analysis } from "../analyse.js";
import type { FirstSet } from "../facts/openings.js";
import { memoize, reachable } from "../terms/graph.js";
import { childrenOf, type Rule, type Term } from "../terms/ir.js";

/** The term and those inside it, without lookaheads' bodies and what only ends in a %error. */
export function writtenIn(term: Term, analysis: Analysis, found: Term[] = []): Term[] {
  if (!analysis.canMatch(term)) return found;
  found.push(term);
  for (const part of partsOf(term)) writtenIn(part, analysis, found);
  return found;
}

/** The children whose text is part of a term's own. */
export function partsOf(term: Term): Term[] {
  if (term.kind === "lookahead") return [];
  return term.kind === "except" ? [term.body] : childrenOf(term);
}

/** Those of all the rules that a start rule leads to in this way. */
export function writtenTerms(analysis: Analysis): Term[] {
  const termsOf = memoize(({ body, isToken }: Rule) => (isToken ? [] : writtenIn(body, analysis)));
  const rules = reachable(analysis.program.starts, (rule) =>
    termsOf(rule).flatMap((term) => (term.kind === "call" ? term.rule : [])),
  );
  return analysis.used.filter((rule) => rules.has(rule)).flatMap(termsOf);
}

/** How the text after a term can begin. */
export function firstAfter(term: Term, { follow, openings, canBeEmpty }: Analysis): FirstSet {
  const firsts: FirstSet[] = [];
  const passed = new Set<Term>();
  const pending = [term];
  for (const current of pending) {
    for (const next of follow.after(current, passed).terms) {
      firsts.push(openings.first(next));
      if (canBeEmpty(next)) pending.push(next);
    }
  }
  return {
    terminals: [...new Set(firsts.flatMap(({ terminals }) => terminals))],
    chars: union(...firsts.map(({ chars }) => chars)),
    acts: false,
  };
}
