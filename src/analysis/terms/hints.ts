// Layout hints are notes on terms, not terms, so that nothing about parsing can depend on them.

import type { Hints } from "../../grammar/model.js";
import type { Layout, Term } from "./ir.js";

export function layoutOf({ before = [], after = [], indent }: Hints = {}): Layout {
  return {
    hintsBefore: before.map(({ name }) => name),
    hintsAfter: after.map(({ name }) => name),
    isIndented: indent !== undefined,
  };
}

/** Adds hints that stand outside those which the term has, as the `%line` in `%line (%wrap a)`. */
export function addLayout<T extends Term>(term: T, outer: Layout): T {
  if (outer.hintsBefore?.length)
    term.hintsBefore = [...outer.hintsBefore, ...(term.hintsBefore ?? [])];
  if (outer.hintsAfter?.length) term.hintsAfter = [...(term.hintsAfter ?? []), ...outer.hintsAfter];
  if (outer.isIndented) term.isIndented = true;
  return term;
}
