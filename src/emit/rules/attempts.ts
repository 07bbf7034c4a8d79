// Trying one thing and, if it does not match, doing another: choices and options.

import { unwrap, type Term, type TermOf } from "../../analysis/terms/ir.js";
import { handedUp } from "../../analysis/values/labels.js";
import type { Attempt } from "../../analysis/plan/plan.js";
import { pascalCase, subjectOf } from "../../analysis/terms/words.js";
import * as js from "../statements.js";
import type { Condition, Statement } from "../statements.js";
import { callOf, invocationOf } from "./invocations.js";
import { labelRollback } from "./labels.js";
import { branching, deliver, DISCARD, isWanted, taking, variableFor } from "./place.js";
import type { Destination, Place, Writer } from "./place.js";
import { guardTest } from "./terminals.js";

interface AttemptOptions {
  /** What to do when the attempt does not match. */
  otherwise: Statement[];
  /** A saved position that the attempt may use, instead of saving its own. */
  mark?: string;
  /** A variable that holds the next character's code. */
  next?: string;
  /** In a choice, a final attempt's failure is that of the choice. */
  inheritsExits?: boolean;
  onlyIf?: Condition;
}

/** A rule that says so itself when it does not begin here needs no test before its call. */
function withoutIdleGuard({ context }: Writer, attempt: Attempt): Attempt {
  const { guard, mode } = attempt;
  const call = unwrap(attempt.term);
  const isNoting = guard?.kind === "unless" || guard?.expected;
  if (!isNoting || mode !== "hard" || call.kind !== "call" || call.rule.isToken) return attempt;
  const { failure, isDirty } = callOf(context, call);
  if (failure === "none" || isDirty) return attempt;
  return { ...attempt, guard: null, mode: "start", isFinal: false };
}

export function writeAttempt(
  writer: Writer,
  attempt: Attempt,
  destination: Destination,
  outer: Place,
  options: AttemptOptions,
): Statement[] {
  const { term, guard, mode, isFinal, backtracks } = withoutIdleGuard(writer, attempt);
  const { otherwise, next, onlyIf = js.ALWAYS } = options;
  const place = { ...outer, locals: outer.locals.inner(), sequenceStart: null };
  const statements = [
    js.unless(guard ? js.all(onlyIf, guardTest(writer, guard, term, next)) : onlyIf, otherwise),
  ];
  if (mode === "hard")
    return [
      ...statements,
      ...writer.write(term, destination, { ...place, start: null, late: null }),
    ];
  if (isFinal && options.inheritsExits)
    return [...statements, ...writer.write(term, destination, place)];
  const { canBeEmpty } = writer.context.analysis;
  const bindsUnmoved = handedUp(term).some(({ binds }) => binds.some(canBeEmpty));
  const { save, restore } = labelRollback(writer, backtracks || bindsUnmoved ? [term] : [], place);
  const start = bindsUnmoved ? [...restore, ...otherwise] : otherwise;
  let late = mode === "soft" ? start : null;
  if (backtracks) {
    const names = ["mark", `before${pascalCase(subjectOf(term) ?? "part")}`];
    const mark =
      options.mark ?? (guard || onlyIf !== js.ALWAYS ? place : outer).locals.claim(...names);
    if (!options.mark) statements.push(js.ifNeeded(mark, "this.mark()"));
    late = [...restore, js.run(`this.reset(${mark})`), ...otherwise];
  }
  const match = writer.write(term, destination, { ...place, start, late, startRestores: false });
  return [...statements, ...save, ...match];
}

export function writeChoice(
  writer: Writer,
  choice: TermOf<"choice">,
  target: Destination,
  outer: Place,
  isDescribed = false,
): Statement[] {
  const { analysis, constants } = writer.context;
  const plan = analysis.plan.choices.get(choice);
  if (!plan) throw new Error("A choice was not planned");
  const { attempts, expected, announces } = plan;
  const [declarations, destination] = branching(target);
  const place = { ...outer, locals: outer.locals.inner() };
  const byChar = attempts.filter(
    ({ guard }) => guard?.kind === "opens" && guard.test.chars.length > 0,
  );
  const next = byChar.length > 1 ? outer.locals.claim("next", "nextCode") : undefined;
  const mark =
    attempts.filter(({ backtracks }) => backtracks).length > 1
      ? outer.locals.claim("mark", "innerMark")
      : undefined;
  const isAnnounced = announces && !isDescribed;
  const note = (verb: string): Statement[] =>
    expected
      ? [
          js.run(
            `this.${verb}(${constants.expected(expected, writer.hint) || (verb === "miss" ? "" : "[]")})`,
          ),
        ]
      : [];
  const options = { inheritsExits: true, ...(next && { next }), ...(mark && { mark }) };
  const alternatives = js.block("choice", (done) => [
    ...attempts.map((attempt) =>
      js.block("alternative", (failed) => [
        ...writeAttempt(writer, attempt, destination, place, {
          ...options,
          otherwise: [js.leave(failed)],
        }),
        js.leave(done),
      ]),
    ),
    ...(isAnnounced ? [] : note("miss")),
    ...taking(outer.start),
  ]);
  return [
    ...(isAnnounced ? note("expecting") : []),
    ...(next ? [js.ifNeeded(next, "this.peek()")] : []),
    ...(mark ? [js.ifNeeded(mark, "this.mark()")] : []),
    ...declarations,
    alternatives,
  ];
}

export function writeOptional(
  writer: Writer,
  optional: TermOf<"optional">,
  destination: Destination,
  place: Place,
): Statement[] {
  const attempt = withoutIdleGuard(writer, attemptOf(writer, optional));
  const isBare =
    !attempt.guard &&
    !attempt.backtracks &&
    ["call", "class", "literal", "choice"].includes(optional.body.kind);
  const invocation =
    isBare && isWanted(destination) ? invocationOf(writer, optional.body, true, place) : null;
  if (invocation?.failure === "undefined" && !invocation.isDirty) {
    return deliver(destination, invocation.orElse?.("null") ?? `${invocation.code} ?? null`);
  }
  if (destination.kind === "return") {
    const matched = js.block("optional", (failed) =>
      writeAttempt(writer, attempt, destination, place, { otherwise: [js.leave(failed)] }),
    );
    return [matched, js.returns("null")];
  }
  const value = isWanted(destination) ? variableFor(writer, optional, destination, place) : null;
  const [declarations, inner] = value ? branching(value, "null") : [[], DISCARD];
  const matched = js.block("optional", (failed) =>
    writeAttempt(writer, attempt, inner, place, { otherwise: [js.leave(failed)] }),
  );
  return [...declarations, matched, ...deliver(destination, value?.name ?? "")];
}

export function attemptOf(writer: Writer, term: Term): Attempt {
  const attempt = writer.context.analysis.plan.attempts.get(term);
  if (!attempt) throw new Error("An attempt was not planned");
  return attempt;
}
