// Makes a copy of the rules log where chosen terms have matched.

import type { Term } from "../terms/ir.js";

/**
 * The id under which each term is logged. These must be terms of ordinary rules that can have text,
 * and not the whole of a rule with operators. An id may serve several terms.
 */
export type Notes = ReadonlyMap<Term, number>;

/** How the rules of a subclass of the parser differ from the parser's own. */
export interface Variant {
  /** Changes the copy of `term`, whose parts have been changed already. */
  adapt?(copy: Term, term: Term): Term;
  /** Changes the copy of a rule's body, once its operators are in tables. */
  adaptBody?(body: Term): Term;
  /** It can give up at any token, so all its code must be able to run after a failure. */
  unwindsEverywhere?: boolean;
  /** It reports no errors, so it need not note what was expected. */
  isSilent?: boolean;
}

export function withNotes(notes: Notes): Variant {
  return { adapt: (copy, term) => (notes.has(term) ? noted(copy, notes.get(term) ?? 0) : copy) };
}

/** A sequence and a label stay outermost, since operators and shared beginnings look for those. */
function noted(copy: Term, id: number): Term {
  const { at } = copy;
  if (copy.kind === "bind") return { ...copy, body: noted(copy.body, id) };
  if (copy.kind !== "sequence" || copy.parameter !== undefined)
    return { kind: "noted", id, body: copy, at, origin: copy.origin ?? copy };
  const body: Term = { kind: "empty", at };
  return { ...copy, items: [...copy.items, { kind: "noted", id, body, at, endsSequence: true }] };
}
