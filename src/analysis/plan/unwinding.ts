// Where code can run after a failure. Inside an attempt a failure does not throw: the rules go on,
// with nothing matching, until they reach its end. User code must not run then, nor a recursion.

import { termsUnder, type Facts } from "../facts/facts.js";
import { cycles } from "../terms/graph.js";
import { childrenOf, ordinary, termsOf, type Rule, type Term } from "../terms/ir.js";
import { speculatedBy, type Decision } from "./decisions.js";
import type { Dispatch } from "./dispatch.js";
import type { Variant } from "./noting.js";
import { twinsInUses } from "./uses.js";

export interface Unwinding {
  /** The terms that may be reached after a failure. */
  terms: Set<Term>;
  /** The rules that must return at once then, since no test would stop them from calling on. */
  stoppers: Set<Rule>;
}

export function findUnwinding(
  decisions: Map<Term, Decision>,
  dispatches: Dispatch[],
  remembered: Map<Rule, unknown>,
  facts: Facts,
  variant?: Variant,
): Unwinding {
  const rules = ordinary(facts.used);
  const stopsItself = (rule: Rule): boolean => rule.grows || remembered.has(rule);
  const tried = [...decisions.values()].flatMap(({ site, way }) =>
    way.kind === "attempt" ? [site.term] : way.kind === "peek" ? way.head : [],
  );
  const terms = termsUnder([
    ...tried,
    ...dispatches.flatMap(({ triedWhole }) => triedWhole ?? []),
    ...termsOf(rules).flatMap(speculatedBy),
    ...rules
      .filter((rule) => variant?.unwindsEverywhere || stopsItself(rule))
      .map(({ body }) => body),
  ]);

  /** The rules that a term calls even where nothing matches. */
  const calledBlindly = (term: Term, isRequired = false): Rule[] => {
    const way = isRequired ? undefined : decisions.get(term)?.way;
    const isGuarded =
      way !== undefined && way.kind !== "sure" && (way.kind !== "attempt" || way.start !== null);
    if (isGuarded || term.kind === "lookahead") return [];
    if (term.kind === "call") return term.rule.isToken ? [] : [term.rule];
    const first = term.kind === "repeat" && term.min > 0 ? term.body : null;
    return childrenOf(term).flatMap((child) => calledBlindly(child, child === first));
  };
  const candidates = rules.filter((rule) => terms.has(rule.body) && !stopsItself(rule));
  const callees = new Map(candidates.map((rule) => [rule, calledBlindly(rule.body)]));
  // Each such rule would double the work of those that it calls.
  const triesBlindly = (rule: Rule): boolean => {
    const own = callees.get(rule) ?? [];
    return own.some((callee, index) => own.indexOf(callee) < index && callees.get(callee)?.length);
  };
  const stoppers = new Set(candidates.filter(triesBlindly));
  const next = (rule: Rule): Rule[] => (stoppers.has(rule) ? [] : (callees.get(rule) ?? []));
  for (let found = cycles(candidates, next); found.size > 0; found = cycles(candidates, next)) {
    for (const cycle of new Set(found.values()))
      stoppers.add([...cycle].reduce((one, other) => (one.name < other.name ? one : other)));
  }
  // One method serves all uses of a rule with parameters, so it must be ready for any of them.
  for (const twins of twinsInUses(rules))
    if (twins.some((term) => terms.has(term))) for (const term of twins) terms.add(term);
  return { terms, stoppers };
}
