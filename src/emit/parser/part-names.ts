// What the method for a part of a rule is called, and the comment above it.

import { isFork } from "../../analysis/plan/sharing.js";
import {
  childrenOf,
  isGiven,
  termsIn,
  written,
  type Rule,
  type Term,
} from "../../analysis/terms/ir.js";
import { pascalCase, subjectOf } from "../../analysis/terms/words.js";
import { handedUp } from "../../analysis/values/labels.js";
import { alternativesComment } from "../code/quoting.js";
import { docComment } from "../code/text.js";
import type { ModuleContext } from "../context.js";
import { nodeTypesOf } from "./operator-tables.js";

const MAX_NAME = 40;

/** The nodes that a part builds itself, if it gives nothing else. */
export function nodesOf(term: Term): string[] {
  const operator = childrenOf(term)
    .flatMap((item) => (item.kind === "bind" ? item.body : item))
    .find((item) => item.kind === "operator");
  if (operator) return nodeTypesOf(operator.table);
  const typesOf = (own: Term): (string | null)[] => {
    if (own.kind === "choice") return own.alternatives.flatMap(typesOf);
    if (own.kind === "call") return [own.rule.name];
    return [own.kind === "sequence" && own.result.kind === "node" ? own.result.type : null];
  };
  const types = term.kind === "sequence" ? typesOf(written(term)) : [null];
  return types.every((type) => type !== null) ? [...new Set(types)] : [];
}

/** Words for a part, the best first. */
export function namesFor(term: Term, rule: string, parent?: Term): string[] {
  const nodes = nodesOf(term);
  const own =
    term.kind === "sequence"
      ? term.items.find((item) => !isGiven(item) && item.kind !== "level" && item.kind !== "depth")
      : term;
  const subject =
    (own &&
      subjectOf(
        own.kind === "bind" && own.body.kind === "choice" ? (own.body.alternatives[0] ?? own) : own,
      )) ??
    "";
  const labels = parent?.kind === "bind" ? [parent.name] : handedUp(term).map(({ name }) => name);
  const either = nodes.join(" or ");
  const isTable = termsIn(term).some(({ kind }) => kind === "operator");
  const byNode =
    nodes.length > 0 && either.length <= MAX_NAME
      ? [either, `${subject} ${either}`, `${either} in ${rule}`]
      : [];
  const byLabel =
    labels.length > 0 && labels.length <= 2 ? [`${rule} ${labels.join(" and ")}`] : [];
  const bySubject = isTable ? [`${rule} operation`] : [`${subject} ${rule}`, `${rule} ${subject}`];
  return [...byNode, ...byLabel, ...bySubject, `${rule} part`, `${rule} other part`].map(
    pascalCase,
  );
}

export function commentFor({ analysis, plan }: ModuleContext, term: Term, rule: Rule): string {
  const original = written(term);
  if (plan.dispatches.get(term)?.triedWhole === term)
    return docComment([
      `The alternatives of ${rule.display} that their first literal tells apart.`,
    ]);
  const spelled = (own: Term): Term[] => (own.kind === "call" ? [own.rule.body] : [own]);
  const parts =
    isFork(term) && original.kind === "choice"
      ? original.alternatives.flatMap(spelled)
      : [original];
  const isTable =
    original.kind === "sequence" && termsIn(term).some(({ kind }) => kind === "operator");
  if (
    rule.body.kind === "climb" &&
    childrenOf(rule.body).includes(term) &&
    unwrapped(term).kind === "choice"
  )
    return docComment([
      `The ${term === rule.body.operand ? "operands" : "operators"} of ${rule.display}.`,
    ]);
  return alternativesComment(
    analysis.program.grammar,
    parts,
    `A part of ${rule.definition.name.text}.`,
    isTable,
  );
}

function unwrapped(term: Term): Term {
  return term.kind === "described" ? term.body : term;
}
