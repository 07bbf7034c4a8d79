// Whether a grammar's trees say enough for its text to be written again.

import type { Place } from "../../grammar/source.js";
import { termsOf, type Program } from "../terms/ir.js";

interface Obstacle {
  at: Place;
  reason: string;
  fix: string;
}

export function whyUnprintable({ grammar, rules }: Program): Obstacle | null {
  if (grammar.state) {
    const reason = "A grammar with %state cannot be printed, since a tree does not hold the state";
    return { at: grammar.state.at, reason, fix: "leave out --printer" };
  }
  for (const term of termsOf(rules)) {
    if (term.kind !== "sequence" || term.result.kind !== "action") continue;
    const reason = "A grammar with an action cannot be printed, since code cannot be run backwards";
    const fix =
      "keep the text in a label and add a computed field, as in raw:number value:{ Number(raw) }";
    return { at: term.result.code.at, reason, fix };
  }
  return null;
}
