// Terms that are one expression in code: calls of rules, and what is passed to a support method.

import { handedUp } from "../../analysis/values/labels.js";
import type { Term, TermOf } from "../../analysis/terms/ir.js";
import type { ModuleContext } from "../context.js";
import * as js from "../statements.js";
import type { Condition, Statement } from "../statements.js";
import { stringLiteral } from "../code/text.js";
import { tidy, tidyFunction } from "../tidy.js";
import { skipModeName } from "../skipping.js";
import { deliver, eitherExit, isWanted, taking, variableFor } from "./place.js";
import type { Destination, Exit, Place, Writer } from "./place.js";
import { functionPlace, signatureFor, signatureOf, type FailureValue } from "./signatures.js";
import { terminalInvocation } from "./terminals.js";

export interface Invocation {
  code: string;
  failure: FailureValue;
  /** Forms of `code` that read better: one that throws, a condition, one with a default. */
  hardCode?: string;
  test?: Condition;
  orElse?: (value: string) => string;
  /** The method, if `code` just calls one without arguments. */
  method?: string;
  mayBeNull?: boolean;
  isLiteral?: boolean;
  /** It may fail softly after consuming something. */
  isDirty?: boolean;
}

export function invocationOf(
  writer: Writer,
  term: Term,
  wanted: boolean,
  place: Place,
): Invocation | null {
  const terminal = terminalInvocation(writer, term, wanted);
  if (terminal) return terminal;
  if (term.kind === "call") return callOf(writer.context, term);
  if (term.kind === "skipping") return skippingOf(writer, term, wanted, place);
  return term.kind === "recover" && handedUp(term).length === 0
    ? recoveryOf(writer, term, true, place)
    : null;
}

export function callOf(context: ModuleContext, { rule, minLevel }: TermOf<"call">): Invocation {
  const { plan, failsLate, remembered, values } = context.analysis;
  const { failure, sentinel } = signatureOf(context, rule);
  const method = `this.${context.names.methodOf(rule)}`;
  const level = minLevel > 1 ? String(minLevel) : "";
  const traits = {
    failure,
    mayBeNull: values.mayBeNull({ kind: "rule", rule }),
    isDirty: plan.modeOf(rule) === "soft" && !rule.grows && failsLate(rule.body),
  };
  if (rule.grows) return { ...traits, code: `this.grow(${method}, ${sentinel})` };
  if (remembered.has(rule))
    return { ...traits, code: `this.remember(${method}${level && `, ${level}`})` };
  return { ...traits, code: `${method}(${level})`, ...(level === "" && { method }) };
}

function skippingOf(
  writer: Writer,
  { mode, body }: TermOf<"skipping">,
  wanted: boolean,
  place: Place,
): Invocation {
  const rule = argumentFor(writer, body, wanted, place);
  const given = [stringLiteral(skipModeName(mode)), rule.code];
  if (rule.isDirty && rule.failure !== "none") given.push(sentinelOf(writer, rule.failure));
  return { ...rule, code: `this.withSkipping(${given.join(", ")})` };
}

function sentinelOf({ context }: Writer, failure: FailureValue): string {
  return failure === "FAILED" ? context.names.support(failure) : failure;
}

export function recoveryOf(
  writer: Writer,
  mark: TermOf<"recover">,
  wanted: boolean,
  place: Place,
): Invocation {
  const { recoverySets, analysis } = writer.context;
  const list = analysis.recovery.sites.get(mark)?.isShortcut ? `, ${writer.ruleStart}` : "";
  const rule = argumentFor(writer, mark.body, wanted, place);
  return { ...rule, code: `this.recover(${recoverySets.get(mark)}, ${rule.code}${list})` };
}

/** Its `code` is a function that runs `body`, for a support method that gives what that gives. */
function argumentFor(writer: Writer, body: Term, wanted: boolean, place: Place): Invocation {
  const inner = body.kind === "call" && !body.rule.isToken ? callOf(writer.context, body) : null;
  const { code, method, ...traits } = inner ?? closureOf(writer, body, wanted, place);
  return { ...traits, code: method ?? (inner ? `() => ${code}` : code) };
}

/** Its `code` is an arrow function, not a call. */
export function closureOf(
  writer: Writer,
  term: Term,
  wanted: boolean,
  place: Place,
  isTest = false,
): Invocation {
  const { analysis } = writer.context;
  const type = analysis.values.typeOf(term);
  const signature = signatureFor(
    writer.context,
    wanted ? type : null,
    isTest || (place.start !== null && analysis.canFail(term)),
  );
  const [destination, exits] = functionPlace(signature, isTest || place.late !== null);
  const inner = { ...place, ...exits, locals: place.locals.inner(), sequenceStart: null };
  const body = tidyFunction(writer.write(term, destination, inner));
  const [only] = body;
  const text =
    only?.kind === "return" && only.value !== null ? `(${only.value})` : `{\n${js.render(body)}\n}`;
  return {
    code: `()${wanted ? `: ${signature.type}` : ""} => ${text}`,
    failure: signature.failure,
    mayBeNull: analysis.values.mayBeNull(type),
    isDirty: exits.late !== null && analysis.failsLate(term),
  };
}

export function writeInvocation(
  writer: Writer,
  term: Term,
  invocation: Invocation,
  destination: Destination,
  outer: Place,
): Statement[] {
  const { code, failure, hardCode, mayBeNull, isDirty } = invocation;
  if (failure === "none") return deliver(destination, code, true);
  const needsStart = isDirty && outer.here === null;
  const here = needsStart ? outer.locals.claim("callStart") : (outer.here ?? "");
  const before = needsStart ? [js.ifNeeded(here, "this.pos")] : [];
  const exit: Exit = isDirty ? eitherExit(outer, here) : outer.start;
  const sentinel = sentinelOf(writer, failure);
  if (!isWanted(destination)) {
    const matches =
      failure === "false"
        ? (invocation.test ?? js.truthy(code))
        : js.compare(code, "!==", sentinel);
    return [...before, js.unless(matches, taking(exit)), ...deliver(destination, "")];
  }
  const isNullish = failure === "undefined" && !mayBeNull;
  const orElse = invocation.orElse ?? ((value: string): string => `${code} ?? ${value}`);
  if (exit === null && isNullish) return deliver(destination, hardCode ?? orElse("this.fail()"));
  const [tail, ...others] = exit && destination.kind === "return" ? tidy(exit) : [];
  if (tail?.kind === "return" && others.length === 0) {
    if (tail.value === sentinel) return [js.returns(code)];
    if (isNullish && tail.value !== null) return [js.returns(orElse(tail.value))];
  }
  const { name, type, keepsType } = variableFor(writer, term, destination, outer);
  const declaration = js.constant(
    name,
    code,
    invocation.isLiteral && keepsType ? `${type} | undefined` : null,
  );
  return [
    ...before,
    declaration,
    js.when(js.compare(name, "===", sentinel), taking(exit)),
    ...deliver(destination, name),
  ];
}
