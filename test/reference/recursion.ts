// Which rules are left recursive, and which of the two ways of parsing them applies.
import { ruleNamed, soleElement, type Rules } from "./expand.js";
import { children, type Expression, type Rule, type Sequence } from "./grammar.js";
import { keepsLabels } from "./shapes.js";

export function canBeEmpty(e: Expression, rules: Rules, open: string[] = []): boolean {
  const empty = (inner: Expression): boolean => canBeEmpty(inner, rules, open);
  switch (e.kind) {
    case "literal":
      return e.text === "";
    case "class":
    case "error":
      return false;
    case "reference": {
      if (open.includes(e.name)) return false;
      const { alternatives } = ruleNamed(rules, e.name);
      return canBeEmpty({ kind: "group", alternatives }, rules, [...open, e.name]);
    }
    case "group":
      return e.alternatives.some((s) => s.elements.every(empty));
    case "repeat":
    case "list":
      return e.min === 0 || empty(e.inner);
    case "optional":
    case "times":
    case "lookahead":
      return true;
    default:
      return "inner" in e ? empty(e.inner) : true;
  }
}

/** The elements that can be tried before the sequence has consumed anything. */
export function leadingElements(elements: Expression[], rules: Rules): Expression[] {
  const solid = elements.findIndex((e) => !canBeEmpty(e, rules));
  return solid < 0 ? elements : elements.slice(0, solid + 1);
}

function leftCalls(e: Expression, rules: Rules): string[] {
  const within = (elements: Expression[]): string[] =>
    leadingElements(elements, rules).flatMap((element) => leftCalls(element, rules));
  if (e.kind === "reference") return [e.name];
  if (e.kind === "group") return e.alternatives.flatMap((s) => within(s.elements));
  if (e.kind === "list") return within([e.inner, e.separator]);
  if (e.kind === "recover") return leftCalls(e.inner, rules);
  return children(e).flatMap((child) => leftCalls(child, rules));
}

/** The rules that can be entered where the alternatives begin, without going on through `stop`. */
function reachedAtStart(alternatives: Sequence[], rules: Rules, stop?: string): Set<string> {
  const reached = new Set(leftCalls({ kind: "group", alternatives }, rules));
  for (const name of reached) {
    if (name === stop) continue;
    const body: Expression = { kind: "group", alternatives: ruleNamed(rules, name).alternatives };
    for (const next of leftCalls(body, rules)) reached.add(next);
  }
  return reached;
}

export interface Operator {
  sequence: Sequence;
  /** Higher binds tighter. */
  level: number;
  /** The references to the climbing rule that open and close the alternative. */
  opening: Expression | undefined;
  closing: Expression | undefined;
  /** The rules flattened on the way to it, outermost first. */
  through: Rule[];
}

export type Recursion =
  | { kind: "climbs"; operators: Operator[] }
  | { kind: "flattened"; into: string; nodes: (string | undefined)[] }
  | { kind: "grows" };

export function findRecursion(rules: Rules): Map<string, Recursion> {
  const reach = new Map(
    [...rules].map(([name, rule]) => [name, reachedAtStart(rule.alternatives, rules)]),
  );
  const reaches = (from: string, to: string): boolean => reach.get(from)?.has(to) === true;
  const recursive = [...rules.keys()].filter((name) => reaches(name, name));
  const found = new Map<string, Recursion>(recursive.map((name) => [name, { kind: "grows" }]));

  for (const name of recursive) {
    if (found.get(name)?.kind !== "grows") continue;
    const others = recursive.filter((o) => o !== name && reaches(name, o) && reaches(o, name));
    const loopsAlone = (other: string): boolean =>
      other === name ||
      reachedAtStart(ruleNamed(rules, other).alternatives, rules, name).has(other);
    if (others.some(loopsAlone)) continue;
    const operators = flatten(name, rules, loopsAlone);
    const hidesRecursion = (o: Operator): boolean =>
      !o.opening && reachedAtStart([o.sequence], rules).has(name);
    if (operators.some(hidesRecursion)) continue;

    found.set(name, { kind: "climbs", operators });
    for (const other of others) {
      const own = operators.filter((o) => o.through.includes(ruleNamed(rules, other)));
      found.set(other, { kind: "flattened", into: name, nodes: own.map((o) => o.sequence.node) });
    }
  }
  return found;
}

function flatten(name: string, rules: Rules, loopsAlone: (name: string) => boolean): Operator[] {
  const rule = ruleNamed(rules, name);
  const operand = (e: Expression | undefined): Expression | undefined => {
    const inner = e?.kind === "label" ? e.inner : e;
    return inner?.kind === "reference" && inner.name === name ? inner : undefined;
  };
  const isOperator = (o: Operator): boolean => o.opening !== undefined || o.closing !== undefined;
  let lastLevel = 0;

  function visit(s: Sequence, through: Rule[], sharedLevel?: number): Operator[] {
    const level = sharedLevel ?? --lastLevel;
    const sole = soleElement(s);
    let parts: Operator[] = [];
    if (sole?.kind === "group") {
      const named = (inner: Sequence): Sequence =>
        s.node === undefined || keepsLabels(inner)
          ? inner
          : { ...inner, node: s.node, impliedNode: true };
      parts = sole.alternatives.flatMap((inner) => visit(named(inner), through, level));
    } else if (sole?.kind === "reference" && !loopsAlone(sole.name)) {
      const called = ruleNamed(rules, sole.name);
      if (called.skipping === rule.skipping && called.token === rule.token) {
        parts = called.alternatives.flatMap((a) => visit(a, [...through, called], sharedLevel));
      }
    }
    if (parts.some(isOperator)) return parts;

    const opening = operand(s.elements[0]);
    const last = s.elements
      .slice(1)
      .findLast((e) => !["computed", "predicate", "update"].includes(e.kind));
    return [{ sequence: s, level, opening, closing: operand(last), through }];
  }

  return rule.alternatives.flatMap((s) => visit(s, []));
}
