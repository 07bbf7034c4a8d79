// A term as the list of things that it tries in turn.

import { isGiven, unwrap, type Sequence, type Term } from "../terms/ir.js";

/** A sequence with more items between its own, which still give its value. */
export function withItems(sequence: Sequence, items: Term[]): Sequence {
  const { result } = sequence;
  if (result.kind !== "items") return { ...sequence, items };
  const indexes = result.indexes.map((index) => items.indexOf(sequence.items[index] as Term));
  return { ...sequence, items, result: { kind: "items", indexes } };
}

/** The items of a sequence that are left to parse; any other term is its only item. */
export function itemsOf(wrapped: Term): Term[] {
  const term = unwrap(wrapped);
  return (term.kind === "sequence" ? term.items : [wrapped]).filter((item) => !isGiven(item));
}

/** Looks into the rule that is all there is: for `Call = name "(" ")"`, `Call` gives three items. */
export function spelledOut(items: Term[]): Term[] {
  const [only, ...others] = items;
  const term = only && others.length === 0 ? unwrap(only) : null;
  if (term?.kind === "described" || term?.kind === "recover" || term?.kind === "noted")
    return spelledOut([term.body]);
  if (term?.kind === "sequence") return spelledOut(itemsOf(term));
  const isPlainCall = term?.kind === "call" && !term.rule.isToken && !term.rule.grows;
  return isPlainCall && term.rule.body.kind !== "climb" ? spelledOut([term.rule.body]) : items;
}
