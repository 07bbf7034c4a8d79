// The uses of a rule with parameters, side by side.

import { groupsOf } from "../terms/graph.js";
import { childrenOf, ordinary, type Rule, type Term } from "../terms/ir.js";

/** The terms of a body that are the rule's own, and the arguments that stand among them. */
export function ownTerms(term: Term): Term[] {
  return term.parameter === undefined ? [term, ...childrenOf(term).flatMap(ownTerms)] : [term];
}

/** For each term that is written in a rule with parameters, its copy in each use. */
export function twinsInUses(rules: Rule[]): Term[][] {
  const uses = ordinary(rules).filter(({ definition }) => definition.parameters.length > 0);
  const terms = uses
    .flatMap(({ body }) => ownTerms(body))
    .filter(({ parameter }) => parameter === undefined);
  const keyOf = ({ at, kind }: Term): string => `${at.file.path} ${at.start} ${at.end} ${kind}`;
  return [...groupsOf(terms.map((term) => [keyOf(term), term])).values()];
}
