// Ties each %same to the label that it repeats.

import { findVisibleLabels } from "./labels.js";
import { allTerms, isTerminal, type Program, type Rule, type Term } from "../terms/ir.js";
import { findEmptyMatches } from "../terms/properties.js";

export function linkEchoes(program: Program): void {
  if (!allTerms(program).some(({ kind }) => kind === "same")) return;
  const { rules, skips, comments } = program;
  // So far every %same counts as empty, which is true of no rule that it would not be true of anyway.
  const canBeEmpty = findEmptyMatches(rules);
  for (const body of [...rules.map((rule) => rule.body), ...skips, ...comments]) {
    for (const [term, labels] of findVisibleLabels(body)) {
      const label = term.kind === "same" && labels.get(term.label);
      if (!label) continue;
      const { binds, many, optional } = label;
      const mayBeEmpty = optional || binds.some(canBeEmpty);
      term.source = { binds, many, mayBeEmpty, isText: binds.every((own) => givesText(own.body)) };
    }
  }
}

/** Whether a term's value is always the text that it matched, or null for none. */
function givesText(term: Term, entered: Rule[] = []): boolean {
  if (isTerminal(term) || term.kind === "text") return true;
  if (term.kind === "call")
    return !entered.includes(term.rule) && givesText(term.rule.body, [...entered, term.rule]);
  if (term.kind === "choice") return term.alternatives.every((own) => givesText(own, entered));
  const passesOn = term.kind === "optional" || term.kind === "described" || term.kind === "except";
  return passesOn && givesText(term.body, entered);
}

/** The name under which the text of a label is kept, where that is not its value. */
export function textKeyOf(label: string): string {
  return `${label} text`;
}

/** The labels in a term whose text must be kept beside their value. */
export function bindsKeptAsText(terms: Term[]): Term[] {
  return terms.flatMap((term) =>
    term.kind === "same" && term.source?.isText === false ? term.source.binds : [],
  );
}
