// Where nesting is counted: once on every cycle of calls, preferably at its brackets.

import type { BracketPair } from "./brackets.js";
import { reachable } from "../terms/graph.js";
import { childrenOf, type Rule, type Sequence, type Term } from "../terms/ir.js";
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
  return nesting;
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
