// Which rules are remembered, so that backtracking is never exponential.

import { callsIn, childrenOf, termsIn, unwrap, type Rule, type Term } from "../terms/ir.js";
import type { Openings } from "../facts/openings.js";
import { overlaps } from "../../grammar/char-set.js";
import type { Plan } from "./plan.js";
import { beforeCut, type Property } from "../terms/properties.js";

/**
 * Text that is parsed twice costs a constant factor, unless the place that gives it back is itself
 * reached from within: only then does the factor multiply with each level of nesting.
 */
export function findRemembered(
  rules: Rule[],
  recursion: Map<Rule, Set<Rule>>,
  plan: Plan,
  openings: Openings,
  failsLate: Property,
): Set<Rule> {
  const remembered = new Set<Rule>();
  for (const rule of rules) {
    const cycle = recursion.get(rule);
    if (!cycle) continue;
    const inToken = (): Term[] =>
      termsIn(rule.body).flatMap((term) => rescanned(term, openings, failsLate));
    const reparsed = rule.grows
      ? [rule.body]
      : rule.isToken
        ? inToken()
        : (plan.reparsed.get(rule) ?? []);
    for (const call of reparsed.flatMap(callsIn)) {
      // A rule that grows keeps its own results.
      if (!cycle.has(call.rule) || call.rule.grows) continue;
      if (!plan.abandoned.has(call) || recursesBeforeCut(call.rule.body, cycle, new Set()))
        remembered.add(call.rule);
    }
  }
  return remembered;
}

/** Whether a term can enter the recursion and then still fail softly. */
function recursesBeforeCut(wrapped: Term, cycle: Set<Rule>, entered: Set<Rule>): boolean {
  const term = unwrap(wrapped);
  if (term.kind === "call") {
    if (!cycle.has(term.rule) || entered.has(term.rule)) return cycle.has(term.rule);
    return recursesBeforeCut(term.rule.body, cycle, entered.add(term.rule));
  }
  if (term.kind === "choice" || term.kind === "described") {
    return childrenOf(term).some((part) => recursesBeforeCut(part, cycle, entered));
  }
  const parts = term.kind === "sequence" ? beforeCut(term.items) : [term];
  return parts.flatMap(callsIn).some(({ rule }) => cycle.has(rule));
}

function rescanned(term: Term, openings: Openings, failsLate: Property): Term[] {
  const softPart = (attempt: Term): Term[] => {
    if (!failsLate(attempt) && attempt.kind !== "call") return [];
    return attempt.kind === "sequence" ? beforeCut(attempt.items) : [attempt];
  };
  if (term.kind === "lookahead" || term.kind === "except") return [term];
  if (term.kind === "optional" || term.kind === "repeat") return childrenOf(term).flatMap(softPart);
  if (term.kind !== "choice") return [];
  return term.alternatives.slice(0, -1).flatMap((attempt, index) => {
    const isContested = (later: Term): boolean => {
      const elsewhere = openings.elsewhere(later);
      return (
        elsewhere?.outcome !== "fails" || overlaps(elsewhere.chars, openings.first(attempt).chars)
      );
    };
    return term.alternatives.slice(index + 1).some(isContested) ? softPart(attempt) : [];
  });
}
