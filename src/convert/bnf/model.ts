// A context-free grammar, whichever notation it was written in. The readers build it.

import * as sets from "../../grammar/char-set.js";
import type { CharSet } from "../../grammar/char-set.js";

export interface Span {
  start: number;
  end: number;
}

export type Expression =
  | { kind: "literal"; text: string; ignoreCase: boolean }
  | { kind: "chars"; set: CharSet }
  | { kind: "reference"; name: string; at: Span }
  | { kind: "prose"; at?: Span }
  | { kind: "sequence"; items: Expression[] }
  | { kind: "choice"; alternatives: Expression[] }
  /** It ends before `stop`, where there is one. */
  | { kind: "repeat"; body: Expression; min: number; max: number; stop?: string }
  | { kind: "except"; body: Expression; excluded: Expression };

export type ExpressionOf<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;

export interface Alternative {
  body: Expression;
  at: Span;
}

export interface Definition {
  name: string;
  /** Where the name stands. */
  at: Span;
  end: number;
  alternatives: Alternative[];
  /** It may add to another definition of its name. */
  isAddition: boolean;
}

export interface Rule {
  name: string;
  at: Span;
  body: ExpressionOf<"choice">;
  /** Says where a rule comes from that the grammar does not define. */
  heading?: string;
}

export function spanOf({ start, end }: Record<"start" | "end", { offset: number }>): Span {
  return { start: start.offset, end: end.offset };
}

export function literal(text: string, ignoreCase = false): Expression {
  return { kind: "literal", text, ignoreCase: ignoreCase && /[a-z]/i.test(text) };
}

export function chars(ranges: CharSet, isNegated = false): Expression {
  const set = sets.union(ranges);
  return { kind: "chars", set: isNegated ? sets.complement(set) : set };
}

export function sequence(items: Expression[]): Expression {
  const [first = literal("")] = items;
  return items.length > 1 ? { kind: "sequence", items } : first;
}

export function choice(alternatives: Expression[]): Expression {
  const [first = chars([])] = alternatives;
  return alternatives.length > 1 ? { kind: "choice", alternatives } : first;
}

export function group(alternatives: Alternative[]): Expression {
  return choice(alternatives.map(({ body }) => body));
}

export function repeat(body: Expression, min: number, max: number): Expression {
  return max === 0 ? literal("") : { kind: "repeat", body, min, max };
}

export function except(body: Expression, excluded: Expression): Expression {
  return { kind: "except", body, excluded };
}

export function childrenOf(expression: Expression): Expression[] {
  if (expression.kind === "sequence") return expression.items;
  if (expression.kind === "choice") return expression.alternatives;
  if (expression.kind === "except") return [expression.body, expression.excluded];
  return expression.kind === "repeat" ? [expression.body] : [];
}

export function partsIn(expression: Expression, found: Expression[] = []): Expression[] {
  found.push(expression);
  for (const child of childrenOf(expression)) partsIn(child, found);
  return found;
}

export function itemsOf(expression: Expression): Expression[] {
  return expression.kind === "sequence" ? expression.items : [expression];
}

/** What each character of a literal matches. */
export function spellingOf({ text, ignoreCase }: ExpressionOf<"literal">): CharSet[] {
  return [...text].map((char) =>
    sets.charsOf(ignoreCase ? char.toLowerCase() + char.toUpperCase() : char),
  );
}
