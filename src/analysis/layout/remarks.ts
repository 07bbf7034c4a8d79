// The things that a grammar skips one at a time, other than single characters: its comments.

import type { Analysis } from "../analyse.js";
import { singleChar } from "../facts/runs.js";
import { skippedBy, type Rule, type Term } from "../terms/ir.js";

export function remarksOf({ program, skipModes, canMatch, openings }: Analysis): Term[] {
  const entered = new Set<Rule>();
  const piecesOf = (term: Term): Term[] => {
    if (!canMatch(term)) return [];
    if (program.comments.includes(term)) return [term];
    if (term.kind === "choice") return term.alternatives.flatMap(piecesOf);
    if (term.kind === "repeat" && !term.separator) return piecesOf(term.body);
    if (term.kind === "call" && ["choice", "repeat"].includes(term.rule.body.kind))
      return entered.size === entered.add(term.rule).size ? [] : piecesOf(term.rule.body);
    const isBlank = openings.first(term).chars.every(([, last]) => last <= 32);
    return isBlank || singleChar(term) ? [] : [term];
  };
  const modes = skipModes.toSorted((a, b) => Number(b === "default") - Number(a === "default"));
  return modes.flatMap((mode) => skippedBy(program, mode)).flatMap(piecesOf);
}
