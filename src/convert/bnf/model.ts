// A context-free grammar, whichever notation it was written in. The readers build it.

import * as sets from "../../grammar/char-set.js";
import type { CharSet } from "../../grammar/char-set.js";

export interface Span {
  start: number;
  end: number;
}

type Form =
  | { kind: "literal"; text: string; ignoreCase: boolean }
  | { kind: "chars"; set: CharSet }
  | { kind: "reference"; name: string; at: Span }
  | { kind: "prose"; text: string; at?: Span }
  | { kind: "sequence"; items: Expression[] }
  | { kind: "choice"; alternatives: Expression[] }
  | {
      kind: "repeat";
      body: Expression;
      min: number;
      max: number;
      /** The PEG begins no further round where this matches. */
      stop?: Expression | undefined;
      /** It is the inside of a string or comment, which `stop` closes. */
      isDelimited?: boolean;
    }
  | { kind: "except"; body: Expression; excluded: Expression }
  | { kind: "lookahead"; body: Expression; isNegative: boolean };

/** What an expression carries beside its meaning. */
interface Marks {
  /** The PEG keeps this alternative or round only where `guard` matches after it. */
  guard?: Expression | undefined;
  /** The comments beside an alternative. */
  notes?: string[];
  /** The rule that an alternative was taken from. */
  node?: string;
  /** Shared by a choice or repetition and its copies. */
  origin?: number;
}

export type Expression = Form & Marks;
export type ExpressionOf<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;
export type Reference = ExpressionOf<"reference">;
/** Where a parser has more than one way to go on. */
export type Decision = ExpressionOf<"choice" | "repeat">;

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
  /** It stands below `@terminals`. */
  isTerminal?: boolean;
}

export interface Rule {
  name: string;
  at: Span;
  body: Expression;
  /** Says where a rule comes from that the grammar does not define. */
  heading?: string;
  isToken?: boolean;
  /** The source forbids space inside it, though it is no token. */
  isTight?: boolean;
  /** The rule that it was made from. */
  source?: Rule;
  /** It matches what `source` matches, with lookaheads for some of its callers only. */
  isCopy?: boolean;
  /**
   * Set where the body is `A = A x | y` turned into `y x*`. For each alternative as it was written,
   * whether it began with the rule.
   */
  recursiveSlots?: boolean[];
}

/** The names of the rules that hold what is skipped between tokens. */
export const PASS = "@pass";
export const COMMENT = "@comment";
export const ANY: CharSet = [[0, sets.MAX_CODE_POINT]];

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

export function reference({ name, at }: { name: string; at: Span }): Reference {
  return { kind: "reference", name, at };
}

export function sequence(items: Expression[]): Expression {
  const [first = literal("")] = items;
  return items.length > 1 ? { kind: "sequence", items } : first;
}

/** A sequence without sequences or empty texts in it. */
export function joined(...parts: Expression[]): Expression {
  return sequence(parts.flatMap(itemsOf).filter((item) => !isEmptyText(item)));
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

export function not(body: Expression): Expression {
  return { kind: "lookahead", body, isNegative: true };
}

export function endOfInput(): Expression {
  return not(chars(ANY));
}

export function isEmptyText(expression: Expression): boolean {
  return expression.kind === "literal" && expression.text === "";
}

/** Without guards and stops, which are no part of the language. */
export function childrenOf(expression: Expression): Expression[] {
  if (expression.kind === "sequence") return expression.items;
  if (expression.kind === "choice") return expression.alternatives;
  if (expression.kind === "except") return [expression.body, expression.excluded];
  return "body" in expression ? [expression.body] : [];
}

/** The children whose text is part of the expression's own. */
export function readChildrenOf(expression: Expression): Expression[] {
  if (expression.kind === "lookahead") return [];
  return expression.kind === "except" ? [expression.body] : childrenOf(expression);
}

/** All that the PEG holds directly inside the expression. */
export function writtenChildrenOf(expression: Expression): Expression[] {
  const stop = expression.kind === "repeat" ? expression.stop : undefined;
  return [stop, ...childrenOf(expression), expression.guard].filter((own) => own !== undefined);
}

export function partsIn(expression: Expression, within = childrenOf): Expression[] {
  const found: Expression[] = [];
  const visit = (part: Expression): void => {
    found.push(part);
    for (const child of within(part)) visit(child);
  };
  visit(expression);
  return found;
}

export function referencesIn(expression: Expression, within = childrenOf): Reference[] {
  return partsIn(expression, within).filter((part) => part.kind === "reference");
}

export function itemsOf(expression: Expression): Expression[] {
  return expression.kind === "sequence" ? expression.items : [expression];
}

export function alternativesOf(expression: Expression): Expression[] {
  return expression.kind === "choice" ? expression.alternatives : [expression];
}

/** A copy with each child changed. */
export function mapChildren(
  own: Expression,
  change: (child: Expression) => Expression,
): Expression {
  if (own.kind === "sequence") return { ...own, items: own.items.map((item) => change(item)) };
  if (own.kind === "choice")
    return { ...own, alternatives: own.alternatives.map((part) => change(part)) };
  if (own.kind === "except")
    return { ...own, body: change(own.body), excluded: change(own.excluded) };
  return "body" in own ? { ...own, body: change(own.body) } : { ...own };
}

export function copyOf(expression: Expression): Expression {
  return mapChildren(expression, copyOf);
}

/** Changes the innermost parts first. The comments of a part go to what takes its place. */
export function rewritten(own: Expression, change: (part: Expression) => Expression): Expression {
  const result = change(mapChildren(own, (child) => rewritten(child, change)));
  return own.notes ? { ...result, notes: own.notes } : result;
}

/** Equal for expressions that are written alike. */
export function shapeOf(expression: Expression, rename = (name: string) => name): string {
  return JSON.stringify(expression, (key, value: unknown) => {
    if (key === "name") return rename(value as string);
    return key === "at" || key === "notes" || key === "origin" ? undefined : value;
  });
}

/** What each character of a literal matches. */
export function spellingOf({ text, ignoreCase }: ExpressionOf<"literal">): CharSet[] {
  return [...text].map((char) =>
    sets.charsOf(ignoreCase && char < "\x80" ? char.toLowerCase() + char.toUpperCase() : char),
  );
}
