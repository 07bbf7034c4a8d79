// Choices, options, repetitions and operators: everything that tries one thing and may do another.

import { unwrap, type Term, type TermOf } from "../../analysis/ir.js";
import { handedUp } from "../../analysis/labels.js";
import type { Attempt, ListPlan } from "../../analysis/plan.js";
import { pascalCase, subjectOf } from "../../analysis/words.js";
import * as js from "../statements.js";
import type { Condition, Statement } from "../statements.js";
import { arrayOf } from "../types.js";
import { callOf, invocationOf } from "./invocations.js";
import { branching, deliver, DISCARD, eitherExit, isWanted, taking, variableFor } from "./place.js";
import type { Destination, Place, Writer } from "./place.js";
import { labelRollback } from "./sequences.js";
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

function writeAttempt(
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

export function writeRepeat(
  writer: Writer,
  repeat: TermOf<"repeat">,
  destination: Destination,
  outer: Place,
): Statement[] {
  const { body, min, max, separator } = repeat;
  const { plan, canFail } = writer.context.analysis;
  const items = isWanted(destination) ? variableFor(writer, repeat, destination, outer).name : null;
  const empty =
    destination.kind === "declare" && destination.isScratch ? "this.scratchList()" : "[]";
  const statements: Statement[] = items
    ? [js.constant(items, empty, arrayOf(writer.context.types.ofTerm(body)))]
    : [];
  const item: Destination = items ? { kind: "push", name: items } : DISCARD;
  const place = { ...outer, here: null, sequenceStart: null };
  const list = separator && plan.lists.get(repeat);
  const attempt = plan.attempts.get(repeat);

  if (separator && list?.isCommitted) {
    statements.push(
      committedList(writer, repeat, separator, list, item, { ...place, here: outer.here }),
    );
  } else if (min === 1 && max === 1) {
    statements.push(...writer.write(body, item, { ...outer, sequenceStart: null }));
  } else if (attempt?.guard && attempt.mode === "hard" && min === 1 && max === Infinity) {
    const opens = guardTest(writer, attempt.guard, body);
    const inner = { ...place, locals: place.locals.inner(), start: null, late: null };
    if (outer.start) statements.push(js.unless(opens, outer.start));
    statements.push(js.whileLoop(opens, writer.write(body, item, inner), true));
  } else {
    const isChecked = min > 0 && canFail(body);
    const counter =
      !items && (isChecked || max < Infinity) ? place.locals.claim("count", "round") : null;
    const count = counter ?? `${items}.length`;
    const counted = counter ? [js.run(`${counter}++`)] : [];
    const since = outer.here ?? place.locals.claim("listStart");
    if (outer.here === null) statements.push(js.ifNeeded(since, "this.pos"));
    if (counter) statements.push(js.variable(counter, "0"));
    if (separator && list)
      statements.push(...tentativeList(writer, repeat, separator, list, item, counted, place));
    else if (attempt) {
      const onlyIf = max < Infinity ? js.compare(count, "<", max) : js.ALWAYS;
      statements.push(
        js.loop((done) => [
          ...writeAttempt(writer, attempt, item, place, { otherwise: [js.leave(done)], onlyIf }),
          ...counted,
        ]),
      );
    }
    const tooFew = min === 1 ? js.compare(count, "===", 0) : js.compare(count, "<", min);
    if (isChecked)
      statements.push(js.when(tooFew, taking(min === 1 ? outer.start : eitherExit(outer, since))));
  }
  return [...statements, ...deliver(destination, items ?? "")];
}

function committedList(
  writer: Writer,
  { body, min }: TermOf<"repeat">,
  separator: Term,
  { guard }: ListPlan,
  item: Destination,
  place: Place,
): Statement {
  const inner = {
    ...place,
    locals: place.locals.inner(),
    here: null,
    late: null,
    startRestores: false,
  };
  return js.block("list", (none) => [
    js.unless(
      guard ? guardTest(writer, guard, body) : js.ALWAYS,
      min === 0 ? [js.leave(none)] : taking(place.start),
    ),
    js.loop((done) => [
      ...writer.write(body, item, { ...inner, start: null }),
      ...writer.write(separator, DISCARD, { ...inner, start: [js.leave(done)] }),
    ]),
  ]);
}

/** A list whose last separator may have to be given back. */
function tentativeList(
  writer: Writer,
  { body }: TermOf<"repeat">,
  separator: Term,
  plan: ListPlan,
  item: Destination,
  counted: Statement[],
  outer: Place,
): Statement[] {
  const { canFail, failsLate } = writer.context.analysis;
  if (!canFail(body) && !failsLate(separator)) {
    const inner = { ...outer, locals: outer.locals.inner() };
    return [
      js.loop((done) => [
        ...writer.write(body, item, inner),
        ...counted,
        ...writer.write(separator, DISCARD, {
          ...inner,
          start: [js.leave(done)],
          late: [js.leave(done)],
        }),
      ]),
    ];
  }
  const mark = outer.locals.claim("afterItem", "afterInnerItem");
  const { save, restore } = labelRollback(writer, [separator, body], outer);
  const saved = save.filter((statement) => statement.kind === "declare");
  const place = { ...outer, locals: outer.locals.inner(), startRestores: true };
  return [
    js.variable(mark, "this.mark()"),
    ...saved.map(({ name, value }) => js.variable(name, value)),
    js.loop((done) => {
      // Labels in a list are all arrays, so `restore` only shortens them.
      const giveBack = [...restore, js.run(`this.reset(${mark})`), js.leave(done)];
      const exits = (mode: ListPlan["itemMode"]): Place => ({
        ...place,
        start: giveBack,
        late: mode === "soft" ? giveBack : null,
      });
      return [
        ...writer.write(body, item, exits(plan.itemMode)),
        ...counted,
        js.assign(mark, "this.mark()"),
        ...saved.map(({ name, value }) => js.assign(name, value ?? "")),
        ...writer.write(
          separator,
          DISCARD,
          !failsLate(separator) && handedUp(separator).length === 0
            ? { ...place, start: [js.leave(done)] }
            : exits(plan.separatorMode),
        ),
      ];
    }),
  ];
}

/** The loop that extends `writer.left` by operators that bind at least as tightly as `minLevel`. */
export function writeOperators(
  writer: Writer,
  { operators }: TermOf<"climb">,
  minLevel: string | null,
  destination: Destination,
  outer: Place,
): Statement {
  const place = { ...outer, here: null };
  const extended: Destination =
    isWanted(destination) || writer.left ? { kind: "assign", name: writer.left } : DISCARD;
  return js.loop(() => [
    js.block("operators", (done) => [
      ...operators.map(({ level, body }) =>
        js.block("operator", (failed) => {
          const onlyIf = minLevel === null ? js.ALWAYS : js.compare(minLevel, "<=", level);
          return [
            ...writeAttempt(writer, attemptOf(writer, body), extended, place, {
              otherwise: [js.leave(failed)],
              onlyIf,
            }),
            js.leave(done),
          ];
        }),
      ),
      ...deliver(destination, writer.left),
    ]),
  ]);
}

function attemptOf(writer: Writer, term: Term): Attempt {
  const attempt = writer.context.analysis.plan.attempts.get(term);
  if (!attempt) throw new Error("An attempt was not planned");
  return attempt;
}
