// What the function for a rule or term returns, and how it tells of failure.

import type { Rule } from "../../analysis/terms/ir.js";
import type { ValueType } from "../../analysis/values/values.js";
import type { ModuleContext } from "../context.js";
import * as js from "../statements.js";
import type { Destination, Exits } from "./place.js";

/** What a function gives when it fails softly. */
export type FailureValue = "none" | "false" | "undefined" | "FAILED";

export interface Signature {
  failure: FailureValue;
  isValued: boolean;
  /** The value of `failure` in code, and the function's return type. */
  sentinel: string | null;
  type: string;
}

export function signatureOf(context: ModuleContext, rule: Rule): Signature {
  const { plan, canFail, failsLate, valued, follow, program } = context.analysis;
  const isGuarded =
    !program.starts.includes(rule) &&
    follow.callsOf(rule).every((call) => plan.guardedCalls.has(call));
  const mayFail = isGuarded ? failsLate(rule.body) : canFail(rule.body);
  const fails = rule.grows || (plan.modeOf(rule) !== "hard" && mayFail);
  const type = valued.has(rule) ? ({ kind: "rule", rule } as const) : null;
  return signatureFor(context, type, fails);
}

export function signatureFor(
  { analysis, types, names }: ModuleContext,
  type: ValueType | null,
  fails: boolean,
): Signature {
  if (type === null)
    return {
      failure: fails ? "false" : "none",
      isValued: false,
      sentinel: fails ? "false" : null,
      type: fails ? "boolean" : "void",
    };
  const text = types.text(type);
  if (!fails) return { failure: "none", isValued: true, sentinel: null, type: text };
  const mayBeUndefined = analysis.values
    .outermost(type)
    .some((part) => part.kind === "code" && types.mayBeNullish(part.term));
  const sentinel = mayBeUndefined ? names.support("FAILED") : "undefined";
  const failure = mayBeUndefined ? "FAILED" : "undefined";
  return {
    failure,
    isValued: true,
    sentinel,
    type: `${text.includes("=>") ? `(${text})` : text} | ${mayBeUndefined ? "typeof " : ""}${sentinel}`,
  };
}

/** The destination and exits of a function's body. */
export function functionPlace(
  { isValued, sentinel }: Signature,
  isLateSoft: boolean,
): [Destination, Exits] {
  const exit = sentinel === null ? null : [js.returns(sentinel)];
  const destination: Destination = isValued
    ? { kind: "return" }
    : { kind: "finish", value: sentinel && "true" };
  return [destination, { start: exit, late: isLateSoft ? exit : null, startRestores: false }];
}
