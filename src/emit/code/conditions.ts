// Conditions that can be negated and combined without piling up `!` and brackets.

import { codeOf, isSameCode, joined, js, type Code, type Insert } from "./code.js";

export type Condition =
  /** `effect` is what must still run if nothing depends on the answer. */
  | { kind: "test"; code: Code; opposite: Code; isNegative: boolean; effect?: Code }
  | { kind: "and" | "or"; parts: Condition[] };

export const ALWAYS: Condition = { kind: "and", parts: [] };
export const NEVER: Condition = { kind: "or", parts: [] };

const OPPOSITES = {
  "===": "!==",
  "!==": "===",
  "<": ">=",
  ">=": "<",
  ">": "<=",
  "<=": ">",
} as const;

/** `code` must bind at least as tightly as `!`. */
export function truthy(code: Insert): Condition {
  return { kind: "test", code: codeOf(code), opposite: js`!${code}`, isNegative: false };
}

/** A call that does something besides answering, as `this.eat(",")` does. */
export function attempted(code: Code): Condition {
  return { kind: "test", code, opposite: js`!${code}`, isNegative: false, effect: code };
}

export function compare(left: Insert, operator: keyof typeof OPPOSITES, right: Insert): Condition {
  const code = js`${left} ${operator} ${right}`;
  const opposite = js`${left} ${OPPOSITES[operator]} ${right}`;
  return { kind: "test", code, opposite, isNegative: operator === "!==" };
}

export function not(condition: Condition): Condition {
  if (condition.kind !== "test")
    return { kind: condition.kind === "and" ? "or" : "and", parts: condition.parts.map(not) };
  const { code, opposite, isNegative } = condition;
  return { ...condition, code: opposite, opposite: code, isNegative: !isNegative };
}

export function all(...parts: Condition[]): Condition {
  return combine("and", parts);
}

export function any(...parts: Condition[]): Condition {
  return combine("or", parts);
}

function combine(kind: "and" | "or", conditions: Condition[]): Condition {
  const parts = conditions.flatMap((part) => (part.kind === kind ? part.parts : [part]));
  // `a && false && b` is `false`, unless `a` has an effect.
  const deciding = parts.findIndex((part) => constantOf(part) !== null);
  if (deciding >= 0) parts.length = deciding + 1;
  const isConstant = deciding >= 0 && !parts.some(hasEffect);
  return isConstant || parts.length === 1 ? (parts.at(-1) as Condition) : { kind, parts };
}

function hasEffect(condition: Condition): boolean {
  return condition.kind === "test"
    ? condition.effect !== undefined
    : condition.parts.some(hasEffect);
}

/** True or false if the condition is `ALWAYS` or `NEVER`. */
export function constantOf(condition: Condition): boolean | null {
  return condition.kind !== "test" && condition.parts.length === 0
    ? condition.kind === "and"
    : null;
}

export function conditionCode(condition: Condition, isNested = false): Code {
  if (condition.kind === "test") return condition.code;
  if (condition.parts.length === 0) return condition.kind === "and" ? js`true` : js`false`;
  const parts = condition.parts.map((part) => conditionCode(part, true));
  const code = joined(parts, condition.kind === "and" ? " && " : " || ");
  return isNested ? js`(${code})` : code;
}

export function isSameCondition(one: Condition, other: Condition): boolean {
  return isSameCode(conditionCode(one), conditionCode(other));
}

/** `test ? yes : no`, turned round if that spares a negation. */
export function conditional(test: Condition, yes: Insert, no: Insert): Code {
  const known = constantOf(test);
  if (known !== null) return codeOf(known ? yes : no);
  if (test.kind === "test" && test.isNegative) return js`${test.opposite} ? ${no} : ${yes}`;
  return js`${conditionCode(test)} ? ${yes} : ${no}`;
}
