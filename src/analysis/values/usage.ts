// Which rules have a value that something reads. The others build none.

import { reachable } from "../terms/graph.js";
import { childrenOf, type Rule, type Term } from "../terms/ir.js";

export function findValuedRules(starts: Rule[], used: Rule[]): Set<Rule> {
  const readIn = (term: Term, isRead: boolean): Rule[] => {
    if (term.kind === "call" || term.kind === "left") return isRead ? [term.rule] : [];
    return childrenOf(term).flatMap((child, index) =>
      readIn(child, readsChild(term, index, isRead)),
    );
  };
  const always = used.flatMap((rule) => [
    ...(rule.grows ? [rule] : []),
    ...readIn(rule.body, false),
  ]);
  return reachable([...starts, ...always], (rule) => readIn(rule.body, true));
}

/** The terms whose value something reads. */
export function findReadTerms(used: Rule[], valued: Set<Rule>): Set<Term> {
  const read = new Set<Term>();
  const visit = (term: Term, isRead: boolean): void => {
    if (isRead) read.add(term);
    childrenOf(term).forEach((child, index) => visit(child, readsChild(term, index, isRead)));
  };
  for (const rule of used) visit(rule.body, valued.has(rule));
  return read;
}

function readsChild(term: Term, index: number, isRead: boolean): boolean {
  switch (term.kind) {
    case "bind":
    case "narrow":
    case "recover":
      return true;
    case "sequence":
      return isRead && term.result.kind === "items" && term.result.indexes.includes(index);
    case "lookahead":
    case "text":
      return false;
    case "repeat":
    case "except":
      return isRead && index === 0;
    default:
      return isRead;
  }
}
