// Where the parser changes what it skips.

import type { Facts } from "../facts/facts.js";
import { childrenOf, isTerminal, ordinary, type Rule, type Term } from "../terms/ir.js";
import { changesParser, solve, type Property } from "../terms/properties.js";

/** The rules with a `skipping` of their own that make the change themselves, in place of each caller. */
export function findOwnSkipping({ used, follow, program }: Facts, hasGaps: Property): Set<Rule> {
  const changesItself = (rule: Rule): boolean =>
    rule.definition.skipping !== null &&
    !rule.grows &&
    rule.definition.parameters.length === 0 &&
    !program.starts.includes(rule) &&
    hasGaps(rule.body) &&
    follow.callsOf(rule).every((call) => follow.parentOf(call)?.kind === "skipping");
  return new Set(ordinary(used).filter(changesItself));
}

/** Whether a term can look past its first token. If not, it makes no difference what it skips. */
export function findGaps({ used }: Facts): Property {
  const isOneStep = (term: Term): boolean =>
    term.kind === "depth" || term.kind === "held" || (term.kind === "bind" && isOneStep(term.body));
  return solve(used, (term, holds) => {
    if (isTerminal(term)) return false;
    if (term.kind === "call") return term.rule.grows || holds(term.rule.body);
    if (term.kind === "sequence") {
      const items = term.items.filter((item) => !isOneStep(item));
      const first = items.findIndex(changesParser);
      const later = first < 0 ? [] : items.slice(first + 1);
      return term.result.kind === "action" || items.some(holds) || later.length > 0;
    }
    return (
      ["repeat", "climb", "except", "narrow"].includes(term.kind) || childrenOf(term).some(holds)
    );
  });
}
