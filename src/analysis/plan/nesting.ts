// Where nesting is counted: once on every cycle of calls, preferably at its brackets.

import type { BracketPair } from "../facts/brackets.js";
import { reachable } from "../terms/graph.js";
import { callsIn, childrenOf, termsIn, type Rule, type Sequence, type Term } from "../terms/ir.js";
import { twinsInUses } from "./uses.js";
import type { Property } from "../terms/properties.js";

/** The items of a sequence that lie one level deeper. */
export interface Nested {
  first: number;
  last: number;
}

interface Edge {
  callee: Rule;
  /** The innermost sequence that has consumed something before the call, and the call's item. */
  place: { sequence: Sequence; index: number } | null;
}

export function findNesting(
  rules: Rule[],
  recursion: Map<Rule, Set<Rule>>,
  brackets: Map<Term, BracketPair>,
  canBeEmpty: Property,
): Map<Term, Nested> {
  const recursive = rules.filter((rule) => !rule.isToken && recursion.has(rule));
  const edges = new Map(recursive.map((rule) => [rule, edgesOf(rule, recursion, canBeEmpty)]));
  const placesOf = (rule: Rule) => (edges.get(rule) ?? []).flatMap(({ place }) => place ?? []);
  const bracketed = new Set([...brackets.values()].map(({ sequence }) => sequence));
  const counted = new Set(recursive.flatMap(placesOf).map(({ sequence }) => sequence));
  const uncounted = (rule: Rule): Rule[] =>
    (edges.get(rule) ?? []).flatMap(({ callee, place }) =>
      place && counted.has(place.sequence) ? [] : callee,
    );

  for (const rule of recursive.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
    for (const { sequence } of placesOf(rule)) {
      if (bracketed.has(sequence) || !counted.delete(sequence)) continue;
      const callees = (edges.get(rule) ?? []).filter(({ place }) => place?.sequence === sequence);
      if (
        reachable(
          callees.map(({ callee }) => callee),
          uncounted,
        ).has(rule)
      )
        counted.add(sequence);
    }
  }

  const nesting = new Map<Term, Nested>();
  for (const { sequence, index } of recursive.flatMap(placesOf)) {
    if (counted.has(sequence))
      nesting.set(sequence, { first: nesting.get(sequence)?.first ?? index, last: index });
  }
  for (const [sequence, nested] of nesting) absorbLater(sequence, nested, nesting);
  countInEveryUse(rules, nesting);
  return nesting;
}

/** In `"if" Test Body ("else" Body)?`, one level serves for the optional part too. */
function absorbLater(sequence: Term, nested: Nested, nesting: Map<Term, Nested>): void {
  for (const item of childrenOf(sequence).slice(nested.last + 1)) {
    const inner = termsIn(item).filter((term) => nesting.has(term));
    const counted = inner.flatMap((term) => {
      const { first, last } = nesting.get(term) as Nested;
      return childrenOf(term)
        .slice(first, last + 1)
        .flatMap(callsIn);
    });
    const calls = callsIn(item).filter(({ rule }) => !rule.isToken);
    const isOnce = (call: Term): boolean => counted.filter((own) => own === call).length === 1;
    if (inner.length === 0 || item.parameter !== undefined || !calls.every(isOnce)) return;
    for (const term of inner) nesting.delete(term);
    nested.last++;
  }
}

/** One method serves all uses of a rule with parameters, so its brackets count in all or in none. */
function countInEveryUse(rules: Rule[], nesting: Map<Term, Nested>): void {
  for (const twins of twinsInUses(rules)) {
    const nested = twins.map((term) => nesting.get(term)).find(Boolean);
    for (const term of twins) if (nested && !nesting.has(term)) nesting.set(term, nested);
  }
}

function edgesOf(rule: Rule, recursion: Map<Rule, Set<Rule>>, canBeEmpty: Property): Edge[] {
  const edges: Edge[] = [];
  const visit = (term: Term, place: Edge["place"]): void => {
    if (term.kind === "call" && recursion.get(rule)?.has(term.rule))
      edges.push({ callee: term.rule, place });
    let hasConsumed = false;
    for (const [index, child] of childrenOf(term).entries()) {
      visit(child, term.kind === "sequence" && hasConsumed ? { sequence: term, index } : place);
      hasConsumed ||= !canBeEmpty(child);
    }
  };
  visit(rule.body, null);
  if (rule.body.kind !== "climb") return edges;
  // The right operand of a left-grouping operator binds tighter each time, so that recursion ends.
  const bounded = rule.body.operators.flatMap(({ level, body }) =>
    childrenOf(body).flatMap((item, index) => {
      const call = item.kind === "bind" ? item.body : item;
      return call.kind === "call" && call.minLevel > level ? [{ body, index }] : [];
    }),
  );
  return edges.filter(
    ({ place }) =>
      !bounded.some(({ body, index }) => place?.sequence === body && place.index === index),
  );
}
