// Loops: repetitions, lists with a separator, and operators.

import type { Term, TermOf } from "../../analysis/terms/ir.js";
import { handedUp } from "../../analysis/values/labels.js";
import type { ListPlan } from "../../analysis/plan/plan.js";
import type { Statement } from "../statements.js";
import * as js from "../statements.js";
import { arrayOf } from "../types/type-text.js";
import { attemptOf, writeAttempt } from "./attempts.js";
import { labelRollback } from "./labels.js";
import {
  deliver,
  DISCARD,
  eitherExit,
  isWanted,
  taking,
  variableFor,
  type Destination,
  type Place,
  type Writer,
} from "./place.js";
import { guardTest } from "./terminals.js";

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
