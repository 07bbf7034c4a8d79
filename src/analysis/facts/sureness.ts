// Tokens that their first character decides, as it does `\d+` but not `"-"? \d+`.

import { unitWidth } from "../../grammar/char-class.js";
import type { Term } from "../terms/ir.js";
import type { Facts } from "./facts.js";
import { isOneUnit } from "./terminals.js";

/** Whether a terminal, or a part of a token, matches or raises wherever its first character fits. */
export function isSureAtFirstChar(term: Term, facts: Facts): boolean {
  const isSure = (part: Term): boolean => isSureAtFirstChar(part, facts);
  const { canBeEmpty, canFail } = facts;
  if (canBeEmpty(term) || facts.program.grammar.scanner) return false;
  switch (term.kind) {
    case "literal":
      return isOneUnit(term);
    case "class":
      return unitWidth(term.chars) !== "undecided";
    case "call":
      return !term.rule.grows && isSure(term.rule.body);
    case "sequence": {
      const [first, ...rest] = term.items;
      return first !== undefined && isSure(first) && !canFail({ ...term, items: rest });
    }
    case "choice":
      return term.alternatives.every(isSure);
    case "repeat":
      return term.min === 1 && isSure(term.body);
    default:
      return (term.kind === "described" || term.kind === "text") && isSure(term.body);
  }
}
