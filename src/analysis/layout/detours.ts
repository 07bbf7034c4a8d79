// The ways that lead back to a rule with the value it started from, as `"(" @Expr ")"` does. A
// printer takes one only where it must, or it would never end.

import { cycles } from "../terms/graph.js";
import { valueParts, type Rule, type Sequence, type Term } from "../terms/ir.js";
import type { Property } from "../terms/properties.js";

/** A use of `to` whose value is that of `from`, and the sequences around it, innermost first. */
interface Pass {
  from: Rule;
  to: Rule;
  term: Term;
  around: Sequence[];
}

/** Terms that between them break every such cycle; brackets are preferred to other text. */
export function findDetours(rules: Rule[], canBeEmpty: Property): Set<Term> {
  const sidesWithText = ({ items, result }: Sequence): number => {
    const index = result.kind === "items" ? (result.indexes[0] ?? 0) : 0;
    const sides = [items.slice(0, index), items.slice(index + 1)];
    return sides.filter((side) => !side.every(canBeEmpty)).length;
  };
  const choosers: ((pass: Pass) => Term | undefined)[] = [
    ({ around }) => around.find((sequence) => sidesWithText(sequence) === 2),
    ({ around }) => around.find((sequence) => sidesWithText(sequence) === 1),
    ({ from, to, term }) => (rules.indexOf(to) <= rules.indexOf(from) ? term : undefined),
  ];
  const passesOf = new Map(rules.map((rule) => [rule, passesIn(rule, rule.body, [])]));
  const detours = new Set<Term>();
  const open = (rule: Rule): Pass[] =>
    (passesOf.get(rule) ?? []).filter(({ around }) => !around.some((own) => detours.has(own)));
  for (const choose of choosers) {
    const found = cycles(rules, (rule) => open(rule).map(({ to }) => to));
    for (const pass of rules.flatMap(open)) {
      const detour = found.get(pass.from)?.has(pass.to) ? choose(pass) : undefined;
      if (detour) detours.add(detour);
    }
  }
  return detours;
}

function passesIn(from: Rule, term: Term, around: Sequence[]): Pass[] {
  if (term.kind === "call" || term.kind === "left")
    return term.rule.isToken ? [] : [{ from, to: term.rule, term, around }];
  const outer = term.kind === "sequence" ? [term, ...around] : around;
  return valueParts(term).flatMap((part) => passesIn(from, part, outer));
}
