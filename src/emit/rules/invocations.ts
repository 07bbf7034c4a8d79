// Terms that are one expression in code: calls of rules, and what is passed to a support method.

import { handedUp } from "../../analysis/labels.js";
import type { Rule, Term, TermOf } from "../../analysis/ir.js";
import type { ValueType } from "../../analysis/values.js";
import type { ModuleContext } from "../context.js";
import * as js from "../statements.js";
import type { Condition, Statement } from "../statements.js";
import { stringLiteral } from "../text.js";
import { tidy } from "../tidy.js";
import { skipModeName } from "../skipping.js";
import { deliver, eitherExit, isWanted, taking, variableFor } from "./place.js";
import type { Destination, Exit, Place, Writer } from "./place.js";
import { terminalInvocation } from "./terminals.js";

/** What a function gives when it fails softly. */
export type FailureValue = "none" | "false" | "undefined" | "FAILED";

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

function signatureFor(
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
): [Destination, Pick<Place, "start" | "late" | "startRestores">] {
  const exit = sentinel === null ? null : [js.returns(sentinel)];
  const destination: Destination = isValued
    ? { kind: "return" }
    : { kind: "finish", value: sentinel && "true" };
  return [destination, { start: exit, late: isLateSoft ? exit : null, startRestores: false }];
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
  if (term.kind === "skipping") {
    return passedTo(
      writer,
      `this.withSkipping(${stringLiteral(skipModeName(term.mode))}, `,
      term.body,
      ")",
      wanted,
      place,
    );
  }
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
    mayBeNull: values.outermost({ kind: "rule", rule }).some((part) => part.kind === "null"),
    isDirty: plan.modeOf(rule) === "soft" && !rule.grows && failsLate(rule.body),
  };
  if (rule.grows) return { ...traits, code: `this.grow(${method}, ${sentinel})` };
  if (remembered.has(rule))
    return { ...traits, code: `this.remember(${method}${level && `, ${level}`})` };
  return { ...traits, code: `${method}(${level})`, ...(level === "" && { method }) };
}

function recoveryOf(
  writer: Writer,
  mark: TermOf<"recover">,
  wanted: boolean,
  place: Place,
): Invocation {
  const { recoverySets, analysis } = writer.context;
  const list = analysis.recovery.sites.get(mark)?.isShortcut ? `, ${writer.ruleStart}` : "";
  return passedTo(
    writer,
    `this.recover(${recoverySets.get(mark)}, `,
    mark.body,
    `${list})`,
    wanted,
    place,
  );
}

/** A call of a support method that runs `body` and gives what it gives. */
function passedTo(
  writer: Writer,
  opening: string,
  body: Term,
  closing: string,
  wanted: boolean,
  place: Place,
): Invocation {
  const inner = body.kind === "call" && !body.rule.isToken ? callOf(writer.context, body) : null;
  const { code, method, ...traits } = inner ?? closureOf(writer, body, wanted, place);
  return { ...traits, code: opening + (method ?? (inner ? `() => ${code}` : code)) + closing };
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
    mayBeNull: analysis.values.outermost(type).some((part) => part.kind === "null"),
    isDirty: exits.late !== null && analysis.failsLate(term),
  };
}

export function tidyFunction(statements: Statement[]): Statement[] {
  const body = tidy(statements);
  const [guard, last] = body.slice(-2);
  if (
    guard?.kind === "if" &&
    guard.otherwise.length === 0 &&
    js.render([...guard.body, ...(last ? [last] : [])]) === "return false;\nreturn true;"
  ) {
    const holds = js.conditionText(js.not(guard.test));
    if (!holds.includes("this.miss(") && !holds.includes("\uE000"))
      return [...body.slice(0, -2), js.returns(holds)];
  }
  if (guard?.kind === "if" && last?.kind === "return" && js.render(guard.body) === "return true;") {
    const either = `${js.conditionText(guard.test)} || ${last.value}`;
    if (guard.otherwise.length === 0 && !/this\.miss\(|\uE000/.test(either))
      return tidyFunction([...body.slice(0, -2), js.returns(either)]);
  }
  const end = body.at(-1);
  return end?.kind === "return" && end.value === null ? body.slice(0, -1) : body;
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
  const sentinel = failure === "FAILED" ? writer.context.names.support(failure) : failure;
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

/** A %recover around labels: each of them takes its error node. */
export function writeLabelledRecovery(
  writer: Writer,
  mark: TermOf<"recover">,
  destination: Destination,
  place: Place,
): Statement[] {
  const slots = handedUp(mark).flatMap(({ name }) => place.slots.get(name) ?? []);
  const invocation = recoveryOf(writer, mark, false, place);
  const outcome = place.locals.claim("outcome");
  const filled = slots.flatMap(({ variable, many }) =>
    deliver({ kind: many ? "push" : "assign", name: variable }, `${outcome} as never`),
  );
  const since = place.here ?? place.locals.claim("callStart");
  const exit = invocation.isDirty ? eitherExit(place, since) : place.start;
  return [
    ...(place.here ? [] : [js.ifNeeded(since, "this.pos")]),
    js.constant(outcome, invocation.code, "unknown"),
    ...(invocation.failure === "none"
      ? []
      : [js.when(js.compare(outcome, "===", "false"), taking(exit))]),
    js.when(js.truthy(`${writer.context.names.support("isErrorNode")}(${outcome})`), filled),
    ...deliver(destination, ""),
  ];
}
