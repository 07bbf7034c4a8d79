// The rules that are likely to cost most, judged from the plan alone, each with an edit.

import { matchKey } from "../analysis/facts/terminals.js";
import type { Decision } from "../analysis/plan/decisions.js";
import type { Plan } from "../analysis/plan/plan.js";
import { groupsOf } from "../analysis/terms/graph.js";
import { ordinary, termsIn, unwrap, written, type Rule, type Term } from "../analysis/terms/ir.js";
import { Backtracking } from "./backtracking.js";
import { quoted } from "./quoting.js";

export interface Cost {
  rule: Rule;
  reason: string;
  /** It keeps the language and the trees, on the condition that it states, if any. */
  edit: string;
  weight: number;
}

const MAX_LISTED = 5;
/** Text that holds a recursion has no bound, and a rule in one is parsed at every level. */
const DEEP = 10;
const IN_RECURSION = 3;

export function costliestRules(plan: Plan): Cost[] {
  const backtracking = new Backtracking(plan);
  const costs = [
    ...[...plan.decisions.values()].flatMap((decision) =>
      attemptCost(decision, plan, backtracking),
    ),
    ...ordinary(plan.used).flatMap((rule) => [...growingCost(rule), ...lookaheadCosts(rule, plan)]),
  ];
  const byRule = groupsOf(
    costs.map((cost): [string, Cost] => [cost.rule.definition.name.text, cost]),
  );
  return [...byRule.values()]
    .map((own) => {
      const worst = own.reduce((one, other) => (other.weight > one.weight ? other : one));
      const factor = plan.recursion.has(worst.rule) ? IN_RECURSION : 1;
      // Of several alternatives, one is tried at a time, so the others add little.
      return { ...worst, weight: factor * (worst.weight + Math.log2(own.length)) };
    })
    .toSorted((a, b) => b.weight - a.weight)
    .slice(0, MAX_LISTED);
}

function attemptCost(
  { site, way, commitment }: Decision,
  plan: Plan,
  backtracking: Backtracking,
): Cost[] {
  if (!commitment || (way.kind !== "attempt" && way.kind !== "peek")) return [];
  const { rule, owner, alternatives } = site;
  const attempt = quoted(written(site.term.origin ? site.term : site.key));
  const rival = alternatives.find((own) => backtracking.beginAlike(site.term, own, rule));
  const isDeep = commitment.contested.some((term) => plan.starts.isDeep(term));
  if (rival) {
    const other = quoted(written(rival));
    const reason = `${attempt} is read ${isDeep ? "to any depth " : ""}before ${other} gets its turn`;
    const edit = `put ${other} first if it is the commoner, and matches nowhere that ${attempt} does`;
    return [{ rule, reason, edit, weight: isDeep ? DEEP : 2 }];
  }
  if (owner.kind === "repeat" && owner.separator === site.key) {
    const separator = quoted(written(owner.separator));
    const edit = `if an optional ${separator} follows a list that has items, write %trailing in its place`;
    return [{ rule, reason: `it looks past each ${separator} for another item`, edit, weight: 1 }];
  }
  const [lead] = commitment.items.filter((item) => !plan.canBeEmpty(item));
  if (!lead) return [];
  const edit = `put ^ after ${quoted(written(lead))}, if in valid input the rest always follows it`;
  return [{ rule, reason: `it keeps its place in case ${attempt} fails`, edit, weight: 1 }];
}

function growingCost(rule: Rule): Cost[] {
  if (!rule.grows) return [];
  const reason = "its left recursion has no levels, so it is parsed again at each step";
  const edit = `write out what stands before ${rule.display} as alternatives, so that each begins with ${rule.display} or cannot`;
  return [{ rule, reason, edit, weight: DEEP }];
}

function lookaheadCosts(rule: Rule, { starts }: Plan): Cost[] {
  const sequences = termsIn(rule.body).filter((term) => term.kind === "sequence");
  return sequences.flatMap(({ items }) =>
    items.flatMap((item, index) => {
      if (item.kind !== "lookahead" || !starts.isDeep(item.body)) return [];
      const [text, next] = [quoted(written(item)), items[index + 1]];
      const edit =
        !item.negated && next && isAlike(item.body, next)
          ? `leave ${text} out, since the same comes next`
          : `shorten ${text} to the tokens that settle the question`;
      return { rule, reason: `${text} parses to any depth, and keeps nothing`, edit, weight: DEEP };
    }),
  );
}

function isAlike(one: Term, other: Term): boolean {
  const key = matchKey(unwrap(one));
  return key !== null && key === matchKey(unwrap(other));
}
