// Works %same, %times, %trailing, %nonassoc, %tag and labels in tokens into a random grammar. They
// are added afterwards, so that a seed without them gives the grammar that it always has.
import {
  group,
  mapChildren,
  sequence,
  type Expression,
  type Grammar,
  type Rule,
  type Sequence,
} from "../reference/grammar.js";
import { hasValue, labelsIn } from "../reference/shapes.js";
import type { Dice } from "./dice.js";
import { LABELS } from "./snippets.js";
import { isSound } from "./soundness.js";

const TRIES = 6;
const COUNTS = ["2", "1", "0", "input.length % 3", "input.length % 4 - 1"];
const ODD_COUNTS = ["1e15", "1.5", "NaN"];

export function withNewerForms(dice: Dice, plain: Grammar): Grammar {
  let grammar = dice.chance(0.15) ? { ...plain, tag: "kind" } : plain;
  for (const index of plain.rules.keys()) {
    for (let tries = 0; tries < TRIES; tries++) {
      const rule = changed(dice, plain.rules[index] as Rule);
      const candidate = { ...grammar, rules: grammar.rules.with(index, rule) };
      if (!isSound(candidate)) continue;
      grammar = candidate;
      break;
    }
  }
  return grammar;
}

function changed(dice: Dice, rule: Rule): Rule {
  const count = (visible: string[]): string =>
    dice.weighted(
      [4, () => dice.pick(COUNTS)],
      [0.5, () => dice.pick(ODD_COUNTS)],
      [visible.length > 0 ? 4 : 0, () => `String(${dice.pick(visible)}).length % 3`],
    );

  function inExpression(outer: Expression, visible: string[]): Expression {
    if (outer.kind === "reference") return outer;
    if (outer.kind === "group")
      return { ...outer, alternatives: outer.alternatives.map((s) => inSequence(s, visible)) };
    const e = mapChildren(outer, (child) => inExpression(child, visible));
    if (e.kind === "except") return { ...e, excluded: withoutInput(e.excluded) };
    if (e.kind === "list" && dice.chance(0.6)) return { ...e, trailing: true };
    if (e.kind !== "repeat" || !dice.chance(0.3)) return e;
    return { kind: "times", inner: e.inner, code: count(visible) };
  }

  function inSequence(s: Sequence, outer: string[]): Sequence {
    const elements: Expression[] = [];
    const visible = (): string[] => [...new Set([...outer, ...labelsIn(elements).keys()])];
    const same = (): Expression => ({ kind: "same", label: dice.pick(visible()) });
    const reader = (): Expression =>
      dice.weighted<Expression>(
        [5, same],
        [1.5, () => ({ kind: "lookahead", inner: same(), negative: dice.chance(0.6) })],
        [1, () => group(sequence(same(), "!"), sequence("?"))],
        [0.5, () => ({ kind: "optional", inner: same() })],
        [1, () => ({ kind: "predicate", code: `${count(visible())} > 0`, negative: false })],
      );
    const isLoop = (e: Expression | undefined): boolean =>
      e?.kind === "label" ? isLoop(e.inner) : e?.kind === "reference" && e.name === rule.name;
    for (const [index, element] of s.elements.entries()) {
      const inner = inExpression(element, visible());
      const isLabelled = rule.token && hasValue(inner) && dice.chance(0.35);
      elements.push(isLabelled ? { kind: "label", name: dice.pick(LABELS), inner } : inner);
      const closes = index === s.elements.length - 1 && isLoop(element);
      if (!closes && visible().length > 0 && dice.chance(rule.token ? 0.4 : 0.15))
        elements.push(reader());
    }
    const isBinary = elements.length > 1 && elements.some((e, index) => index > 0 && isLoop(e));
    const nonassoc = isBinary && isLoop(elements[0]) && !s.right && dice.chance(0.5);
    return { ...s, elements, ...(nonassoc && { nonassoc }) };
  }

  return { ...rule, alternatives: rule.alternatives.map((s) => inSequence(s, [])) };
}

/** On the right of `-`, a parser's `input` ends with the text on the left. The reference's does not. */
function withoutInput(e: Expression): Expression {
  const own = mapChildren(e, withoutInput);
  return own.kind === "times" || own.kind === "predicate"
    ? { ...own, code: own.code.replace("input.length", "2") }
    : own;
}
