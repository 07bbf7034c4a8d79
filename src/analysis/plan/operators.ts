// Makes one choice of a rule's operators, in which the plain binary ones are looked up in a table.

import { has } from "../../grammar/char-set.js";
import type { Facts } from "../facts/facts.js";
import { callsIn, childrenOf, choiceOf, isGiven, termsIn, written } from "../terms/ir.js";
import type { Operator, OperatorTable, Rule, Sequence, Term, TermOf } from "../terms/ir.js";
import type { Values } from "../values/values.js";
import { withItems } from "./items.js";
import type { Lexicon } from "./lexicon.js";

type Literal = TermOf<"literal">;
type Known = Facts & { values: Values };

/** An operator of the form `left:E op:("+" | "-") right:E -> Node`. */
interface Binary {
  form: Sequence;
  literals: Literal[];
  right: TermOf<"call">;
  entry: OperatorTable["levels"][number];
  /** Equal for those that one method can build. */
  shape: string;
}

/** `climb` is the copy of the body of `rule`. */
export function withOneOperator(
  climb: TermOf<"climb">,
  rule: Rule,
  facts: Known,
  lexicon: Lexicon,
): Term {
  const ownCalls = callsIn(rule.body).filter((call) => call.rule === rule);
  const strictest = Math.max(...ownCalls.map(({ minLevel }) => minLevel));
  // A predicate after an operand could keep an outer level from trying the operator left to it.
  const hasPredicates = termsIn(climb).some(({ kind }) => kind === "predicate");
  const unchained = climb.operators.flatMap((own) => (own.grouping === "none" ? own.level : []));
  const groups: (Binary[] | Operator)[] = [];
  for (const operator of climb.operators) {
    const isPlain = !hasPredicates && !unchained.includes(operator.level);
    const binary = isPlain ? asBinary(operator, rule, facts, lexicon) : null;
    const table = binary && tableFor(binary, groups, facts);
    if (table) table.push(binary);
    else groups.push(binary ? [binary] : operator);
  }
  const forms = groups.map((group) => {
    if (Array.isArray(group) && group.length > 1) return tabled(group, rule);
    const { level, body } = Array.isArray(group) ? operatorOf(group[0] as Binary) : group;
    if (body.kind !== "sequence") return body;
    const { at } = body;
    const items = [...body.items];
    const chain = `${rule.name} ${level}`;
    if (unchained.includes(level)) items.splice(1, 0, { kind: "level", level, chain, at });
    else if (level < strictest) items.splice(1, 0, { kind: "level", level, at });
    if (!Array.isArray(group) && group.grouping === "none")
      items.push({ kind: "unchain", chain, at });
    return { ...withItems(body, items), continues: true };
  });
  const alternatives = climb.operators.map(({ body }) => written(body));
  const body: Term = { ...choiceOf(forms, climb.at) };
  if (forms.length > 1) body.origin = { kind: "choice", alternatives, at: climb.at };
  return { ...climb, operators: [{ level: 0, grouping: "left", body }] };
}

function operatorOf({ entry, form }: Binary): Pick<Operator, "level" | "body"> {
  return { level: entry.level, body: form };
}

function asBinary(
  { level, grouping, body: form }: Operator,
  rule: Rule,
  { values }: Known,
  lexicon: Lexicon,
): Binary | null {
  if (form.kind !== "sequence" || form.result.kind !== "node") return null;
  const items = form.items.filter(({ kind }) => kind !== "depth");
  const [, sign, right, ...others] = items.map((item) => (item.kind === "bind" ? item.body : item));
  if (!sign || right?.kind !== "call" || right.rule.origin !== rule || others.length > 0)
    return null;
  const choice = sign.kind === "described" ? sign.body : sign;
  const literals = choice.kind === "choice" ? choice.alternatives : [choice];
  if (!literals.every((own) => lexicon.has(own))) return null;
  const groupsRight = grouping === "right";
  const isDead = (own: Literal, index: number): boolean =>
    literals
      .slice(0, index)
      .some(({ text }) => [text, ...lexicon.longerThan(text)].includes(own.text));
  if (groupsRight !== items.length < form.items.length || literals.some(isDead)) return null;
  const { type } = form.result;
  const name = sign.kind === "described" ? sign.description : null;
  const labels = items.map((item) => (item.kind === "bind" ? item.name : ""));
  const fields = values.nodes.get(type)?.fields.map((field) => [field.name, field.absent]);
  const entry = { texts: literals.map(({ text }) => text), type, level, groupsRight, name };
  return { form, literals, right, entry, shape: JSON.stringify([labels, fields]) };
}

/** The earlier group that an operator can join without changing which operator is taken. */
function tableFor(binary: Binary, groups: (Binary[] | Operator)[], facts: Facts): Binary[] | null {
  const { openings, overlap } = facts;
  const firstOf = (form: Term) =>
    openings.firstOfAll(childrenOf(written(form)).filter((item) => !isGiven(item)));
  for (const group of groups.toReversed()) {
    const isAlike = Array.isArray(group) && group[0]?.shape === binary.shape;
    if (isAlike && group.every((other) => longestWins(other, binary, facts))) return group;
    const forms = Array.isArray(group) ? group.map(({ form }) => form) : [group.body];
    if (forms.some((form) => overlap.between(firstOf(form), firstOf(binary.form)))) return null;
  }
  return null;
}

/** At "&&", the operator "&" could only fail, unless an operand can begin with "&". */
function longestWins(one: Binary, other: Binary, { openings, overlap, gapChars }: Facts): boolean {
  const operand = openings.first(written(one.right));
  return one.literals.every((a) =>
    other.literals.every((b) => {
      if (!overlap.ofTerminals(a, b)) return true;
      const [shorter, longer] = a.text.length < b.text.length ? [a, b] : [b, a];
      const extra = longer.text.charCodeAt(shorter.text.length);
      const isPlain = !Number.isNaN(extra) && !longer.ignoreCase && !operand.acts;
      return isPlain && !has(operand.chars, extra) && !has(gapChars, extra);
    }),
  );
}

/** One form that stands for them all. Its call of the right operand takes the operator's level. */
function tabled(group: Binary[], rule: Rule): Term {
  const [{ form, right }] = group as [Binary];
  const { at } = form;
  const literals = group.flatMap((own) => own.literals);
  const body = choiceOf(
    literals.toSorted((a, b) => b.text.length - a.text.length),
    at,
  );
  const table = { rule, levels: group.map(({ entry }) => entry) };
  right.table = table;
  const operator: Term = { kind: "operator", table, body, at };
  const items = form.items.filter(({ kind }) => kind !== "depth");
  const sign = items[1] as Term;
  const all = items.with(1, sign.kind === "bind" ? { ...sign, body: operator } : operator);
  return { ...form, items: all, continues: true };
}
