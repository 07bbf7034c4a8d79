// The reference's own picture of a grammar. It shares nothing with src/ on purpose.

export interface Grammar {
  rules: Rule[];
  skip?: Expression[];
  comment?: Expression[];
  /** A class, as written. */
  word?: string;
  start?: string[];
  code?: string;
  setup?: string;
  state?: string;
  options?: string;
  untyped?: boolean;
  tag?: string;
}

export interface Rule {
  name: string;
  alternatives: Sequence[];
  token?: boolean;
  parameters?: string[];
  description?: string;
  returns?: string;
  /** A token's name or "nothing". */
  skipping?: string;
}

export interface Sequence {
  elements: Expression[];
  right?: boolean;
  nonassoc?: boolean;
  action?: string;
  node?: string;
  /** Set by `expand`: `node` is the rule's name, not a written `-> Name`. */
  impliedNode?: boolean;
  /** Set by `expand`: a rule's alternative whose value is its text. */
  givesText?: boolean;
}

export type Expression =
  | { kind: "literal"; text: string; ignoreCase?: boolean }
  | { kind: "class"; source: string }
  | { kind: "reference"; name: string; args?: Expression[] }
  | { kind: "parameter"; name: string }
  | { kind: "group"; alternatives: Sequence[] }
  | { kind: "optional"; inner: Expression }
  | { kind: "repeat"; inner: Expression; min: number; max?: number }
  | { kind: "lookahead"; inner: Expression; negative: boolean }
  | { kind: "predicate"; code: string; negative: boolean }
  | { kind: "text"; inner: Expression }
  | { kind: "list"; inner: Expression; separator: Expression; min: 0 | 1; trailing?: boolean }
  | { kind: "times"; inner: Expression; code: string }
  | { kind: "same"; label: string }
  | { kind: "except"; inner: Expression; excluded: Expression }
  | { kind: "as"; inner: Expression; description: string }
  | { kind: "recover"; inner: Expression; until?: Expression }
  | { kind: "label"; inner: Expression; name?: string; pick?: boolean; implicit?: boolean }
  | { kind: "computed"; name: string; code: string }
  | { kind: "cut" }
  | { kind: "error"; message: string }
  | { kind: "update"; code: string }
  /** Made by `expand`: what a parameter stands for, and how the rule that wrote it skips. */
  | { kind: "argument"; name: string; inner: Expression; skipping: string | undefined };

export type Of<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;

/** A plain string stands for a literal. */
type Part = Expression | string;

export const literal = (text: string): Expression => ({ kind: "literal", text });
const part = (e: Part): Expression => (typeof e === "string" ? literal(e) : e);
export const characters = (source: string): Expression => ({ kind: "class", source });
export const reference = (name: string): Expression => ({ kind: "reference", name });
export const sequence = (...parts: Part[]): Sequence => ({ elements: parts.map(part) });
export const group = (...alternatives: Sequence[]): Expression => ({ kind: "group", alternatives });
export const optional = (e: Part): Expression => ({ kind: "optional", inner: part(e) });
export const star = (e: Part): Expression => ({ kind: "repeat", inner: part(e), min: 0 });
export const plus = (e: Part): Expression => ({ kind: "repeat", inner: part(e), min: 1 });
export const not = (e: Part): Expression => ({ kind: "lookahead", inner: part(e), negative: true });
export const label = (name: string, e: Part): Expression => ({
  kind: "label",
  name,
  inner: part(e),
});
export const pick = (e: Part): Expression => ({ kind: "label", pick: true, inner: part(e) });
export const cut: Expression = { kind: "cut" };

type Change = (e: Expression) => Expression;

export function mapElements(s: Sequence, change: Change): Sequence {
  return { ...s, elements: s.elements.map((element) => change(element)) };
}

/** A copy of `e` with each of its direct children changed. */
export function mapChildren(e: Expression, change: Change): Expression {
  if (e.kind === "group") {
    return { ...e, alternatives: e.alternatives.map((s) => mapElements(s, change)) };
  }
  if (e.kind === "reference" && e.args) return { ...e, args: e.args.map((arg) => change(arg)) };
  if (e.kind === "list") return { ...e, inner: change(e.inner), separator: change(e.separator) };
  if (e.kind === "except") return { ...e, inner: change(e.inner), excluded: change(e.excluded) };
  if (e.kind === "recover" && e.until) {
    return { ...e, inner: change(e.inner), until: change(e.until) };
  }
  return "inner" in e ? { ...e, inner: change(e.inner) } : { ...e };
}

export function children(e: Expression): Expression[] {
  const found: Expression[] = [];
  mapChildren(e, (child) => {
    found.push(child);
    return child;
  });
  return found;
}

/** `e` and everything written inside it. */
export function descendants(e: Expression): Expression[] {
  return [e, ...children(e).flatMap(descendants)];
}

export function expressionsOf(rule: Rule): Expression[] {
  return rule.alternatives.flatMap((s) => s.elements).flatMap(descendants);
}

export function sequencesOf(rule: Rule): Sequence[] {
  const nested = expressionsOf(rule).flatMap((e) => (e.kind === "group" ? e.alternatives : []));
  return [...rule.alternatives, ...nested];
}

export function startRules(grammar: Grammar): string[] {
  const ordinary = grammar.rules.filter((rule) => !rule.token);
  return grammar.start ?? ordinary.slice(0, 1).map((rule) => rule.name);
}

export function isEndOfInput(e: Expression): boolean {
  return e.kind === "lookahead" && e.negative && e.inner.kind === "class" && e.inner.source === ".";
}

/** The reference has no answer: it ran out of steps, or the grammar is not a valid one. */
export class NoAnswer extends Error {}
