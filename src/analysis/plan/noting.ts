// Makes a copy of the rules log where chosen terms have matched.

import type { Term } from "../terms/ir.js";

/**
 * The id under which each term is logged. These must be terms of ordinary rules that can have text,
 * and not the whole of a rule with operators. An id may serve several terms.
 */
export type Notes = ReadonlyMap<Term, number>;

/** A sequence and a label stay outermost, since operators and shared beginnings look for those. */
export function noted(copy: Term, id: number): Term {
  const { at } = copy;
  if (copy.kind === "bind") return { ...copy, body: noted(copy.body, id) };
  if (copy.kind !== "sequence" || copy.parameter !== undefined)
    return { kind: "noted", id, body: copy, at, origin: copy.origin ?? copy };
  const body: Term = { kind: "empty", at };
  return { ...copy, items: [...copy.items, { kind: "noted", id, body, at, endsSequence: true }] };
}
