// Gives the hints that a grammar has to the terms beside their gaps.

import type { Layout, Sequence, Term } from "../../terms/ir.js";
import type { Wish } from "./role.js";
import type { Sight } from "./spaces.js";
import { coreOf } from "./surroundings.js";

function wishesOf(names: Layout["hintsBefore"] = []): Wish[] {
  return names.map((name) => `HINT_${name.toUpperCase()}` as Wish);
}

export function followHints(sight: Sight): void {
  const { around, roles } = sight;
  for (const term of around.terms) {
    if (term.kind === "sequence") followBetween(sight, term);
    if (!around.hasText(term)) continue;
    if (term.isIndented) roles.shape(term, "HINT_INDENT");
    if (around.parentOf(term)?.kind === "sequence") continue;
    roles.wish(term, "first", ...wishesOf(term.hintsBefore));
    roles.wish(term, "last", ...wishesOf(term.hintsAfter));
  }
  const wraps = around.terms.some(({ hintsBefore = [], hintsAfter = [] }) =>
    [...hintsBefore, ...hintsAfter].includes("wrap"),
  );
  for (const term of wraps ? around.terms : []) {
    const isNode = term.kind === "sequence" && ["node", "action"].includes(term.result.kind);
    if (isNode && around.canBeLong(term)) roles.shape(term, "IS_NODE");
  }
}

/** A hint between two elements waits for the second. One at an end goes with the whole sequence. */
function followBetween({ around, roles }: Sight, sequence: Sequence): void {
  let previous: Term | undefined;
  let waiting: Wish[] = [];
  for (const item of sequence.items) {
    waiting.push(...wishesOf(item.hintsBefore));
    const after = wishesOf(item.hintsAfter);
    if (!around.hasText(item)) {
      waiting.push(...after);
      continue;
    }
    roles.wish(previous ? item : sequence, previous ? "before" : "first", ...waiting);
    const isLast = item === around.itemsOf(sequence).at(-1);
    waiting = isLast || coreOf(item).kind === "left" ? after : [];
    if (waiting !== after) roles.wish(item, "last", ...after);
    previous = item;
  }
  if (previous) roles.wish(sequence, "last", ...waiting);
}
