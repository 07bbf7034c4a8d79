// Which rules remember their results, so that backtracking is never exponential.
//
// Text that is parsed twice costs a constant factor, unless the place that gives it back is itself
// reached from within that text: only then does the factor multiply with each level of nesting.

import { overlaps } from "../../grammar/char-set.js";
import type { Facts } from "../facts/facts.js";
import { cycles, inverseOf, reachable } from "../terms/graph.js";
import { calleesOf, childrenOf, termsIn, unwrap, type Rule, type Term } from "../terms/ir.js";
import { beforeCut, leftCallees } from "../terms/properties.js";
import type { Decision } from "./decisions.js";
import { itemsOf, spelledOut } from "./items.js";

/** "always": valid input parses it twice as a matter of course. "guard": only unusual input does. */
export type Need = "always" | "guard";

export function findRemembered(decisions: Decision[], facts: Facts): Map<Rule, Need> {
  const { used, recursion, program, openings } = facts;
  // Under %setup, code must run as often as plain backtracking runs it.
  const isPure = (rule: Rule): boolean =>
    rule.isToken ? !openings.hasEffects(rule.body) : program.grammar.setup.length === 0;
  const remembered = new Map<Rule, Need>();
  const repeated: [caller: Rule, callee: Rule][] = [];
  const note = (rule: Rule, parts: Term[]): void => {
    for (const callee of parts.flatMap(calleesOf))
      if (recursion.get(rule)?.has(callee) && isPure(callee)) repeated.push([rule, callee]);
  };
  for (const rule of used.filter((own) => recursion.has(own))) {
    const terms = termsIn(rule.body);
    if (rule.grows && !rule.isToken && isPure(rule)) remembered.set(rule, "guard");
    if (rule.grows) note(rule, [rule.body]);
    note(
      rule,
      terms.filter(({ kind }) => ["lookahead", "except", "narrow"].includes(kind)),
    );
    if (rule.isToken)
      note(
        rule,
        terms.flatMap((term) => rescanned(term, facts)),
      );
  }
  for (const { site, way, commitment } of decisions) {
    if (way.kind !== "attempt" || !commitment) continue;
    const parts =
      commitment.isRetried || !commitment.isSettled
        ? givenBack(commitment.items)
        : commitment.contested;
    note(site.rule, parts);
    const shared = sharedCallee(commitment.items, site.alternatives, facts);
    if (shared && recursion.has(shared) && isPure(shared)) remembered.set(shared, "always");
  }
  for (
    let rule = nextToRemember(repeated, remembered, facts);
    rule;
    rule = nextToRemember(repeated, remembered, facts)
  )
    remembered.set(rule, "guard");
  return remembered;
}

/** The rule with which both an attempt and a later alternative begin, as in `Target "=" Value | Value`. */
function sharedCallee(
  [first, ...rest]: Term[],
  alternatives: Term[],
  { canBeEmpty }: Facts,
): Rule | null {
  const term = first && unwrap(first);
  const call = term?.kind === "skipping" ? term.body : term;
  if (call?.kind !== "call" || call.rule.isToken || rest.length === 0) return null;
  const calledFirst = (own: Term): Rule[] => leftCallees(own, canBeEmpty);
  return reachable(alternatives.flatMap(calledFirst), ({ body }) => calledFirst(body)).has(
    call.rule,
  )
    ? call.rule
    : null;
}

/** One remembered rule on a cycle of calls is enough, so the one that lies on most is taken first. */
function nextToRemember(
  repeated: [Rule, Rule][],
  remembered: Map<Rule, Need>,
  { recursion }: Facts,
): Rule | undefined {
  const rules = [...recursion.keys()].filter(
    (rule) => !remembered.has(rule) && !(rule.isToken && rule.grows),
  );
  const open = new Set(rules);
  const callees = new Map(
    rules.map((rule) => [rule, calleesOf(rule.body).filter((own) => open.has(own))]),
  );
  const found = cycles(rules, (rule) => callees.get(rule) ?? []);
  const exposed = new Set(
    repeated.flatMap(([caller, callee]) =>
      found.get(caller)?.has(callee) ? [...(found.get(caller) ?? [])] : [],
    ),
  );
  const callers = inverseOf([...exposed], (rule) => callees.get(rule) ?? []);
  const weight = (rule: Rule): number =>
    callees.get(rule)?.includes(rule)
      ? Infinity
      : callers(rule).length * (callees.get(rule)?.filter((own) => exposed.has(own)).length ?? 0);
  const isPlain = ({ definition }: Rule): number => Number(definition.parameters.length === 0);
  return [...exposed].toSorted(
    (a, b) =>
      isPlain(b) - isPlain(a) ||
      Number(weight(b) > weight(a)) - Number(weight(b) < weight(a)) ||
      (a.name < b.name ? -1 : 1),
  )[0];
}

/** An attempt is given back only if it fails, so what counts in a choice is each way's own parts. */
function givenBack(items: Term[]): Term[] {
  const found: Term[] = [];
  const seen = new Set<Term>();
  const pending = [items];
  for (const own of pending) {
    const [only, ...others] = own.map(unwrap);
    if (only?.kind !== "choice" || others.length > 0) found.push(...beforeCut(own));
    else if (!seen.has(only))
      pending.push(...only.alternatives.map((way) => spelledOut(itemsOf(way))));
    if (only) seen.add(only);
  }
  return found;
}

/** The parts of a token that may be scanned again at the same place. */
function rescanned(term: Term, { openings, failsLate, canBeEmpty }: Facts): Term[] {
  const softPart = (attempt: Term): Term[] => {
    if (!failsLate(attempt) && attempt.kind !== "call") return [];
    return attempt.kind === "sequence" ? beforeCut(attempt.items) : [attempt];
  };
  if (term.kind === "optional" || term.kind === "repeat") return childrenOf(term).flatMap(softPart);
  if (term.kind !== "choice") return [];
  return term.alternatives.slice(0, -1).flatMap((attempt, index) => {
    const isContested = (later: Term): boolean =>
      canBeEmpty(later) || overlaps(openings.first(later).chars, openings.first(attempt).chars);
    return term.alternatives.slice(index + 1).some(isContested) ? softPart(attempt) : [];
  });
}
