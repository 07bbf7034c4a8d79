// Terms that do something around one other term: describe it, take its text, mark it, or check it.

import { isComparable, written, type Term, type TermOf } from "../../analysis/terms/ir.js";
import { camelCase } from "../../analysis/terms/words.js";
import { call, js, verbatim } from "../code/code.js";
import { all, any, attempted, not, truthy, type Condition } from "../code/conditions.js";
import { constant, ifNeeded, run, when, type Statement } from "../code/statements.js";
import { stringList, stringLiteral } from "../code/text.js";
import { isAmongLiterals } from "../tokens/calls.js";
import { skipModeName } from "../tokens/skipping.js";
import { closureOf } from "./closures.js";
import { isLive } from "./entries.js";
import { slotsFilledBy } from "./labels.js";
import { deliver, deliverCall, DISCARD, intoSlot, isWanted, variableFor } from "./scope.js";
import type { Destination, Scope, Writer } from "./scope.js";

/** Writes `body`, then `after`, and only then delivers the value. */
function around(
  writer: Writer,
  body: Term,
  destination: Destination,
  scope: Scope,
  after: Statement[],
): Statement[] {
  const value = isWanted(destination) ? variableFor(writer, body, scope) : null;
  return [
    ...writer.write(body, value ?? DISCARD, scope),
    ...after,
    ...deliver(destination, value?.name ?? ""),
  ];
}

export function writeDescribed(
  writer: Writer,
  term: TermOf<"described">,
  destination: Destination,
  scope: Scope,
): Statement[] {
  const { canBeEmpty, refusable } = writer.context.plan;
  if (scope.done.has(term) && !refusable.has(term))
    return writer.write(term.body, destination, scope);
  const describing = run(call("expecting", stringLiteral(term.description)));
  if (!canBeEmpty(term)) return [describing, ...writer.write(term.body, destination, scope)];
  const outer = scope.locals.claim("description", "outerDescription");
  const ending = [run(call("endExpecting", outer))];
  return [
    constant(outer, js`this.description`),
    describing,
    ...around(writer, term.body, destination, scope, ending),
  ];
}

export function writeText(
  writer: Writer,
  { body }: TermOf<"text">,
  destination: Destination,
  scope: Scope,
): Statement[] {
  const start = scope.here ?? scope.locals.claim("textStart", "innerTextStart");
  writer.variables.types.set(start, "number");
  const text = js`this.textFrom(${start})`;
  return [
    ...(scope.here ? [] : [ifNeeded(start, js`this.pos`)]),
    ...writer.write(body, DISCARD, { ...scope, here: start, sequenceStart: null }),
    ...(isWanted(destination) ? deliverCall(destination, text) : deliver(destination, "")),
  ];
}

export function writeNoted(
  writer: Writer,
  { id, body, endsSequence, verb, name, table }: TermOf<"noted">,
  destination: Destination,
  scope: Scope,
): Statement[] {
  const named = name === undefined ? null : stringLiteral(name);
  const what =
    verb === undefined ? id : table ? js`${writer.variables.operator ?? ""}.builds` : named;
  const log = (from: string | null): Statement => run(call(verb ?? "log", what, from));
  if (endsSequence) return [log(scope.sequenceStart)];
  const known = body.continues ? scope.begun : scope.here;
  const start =
    known ?? scope.locals.claim(...(verb ? [startName(verb, name)] : ["from", "innerFrom"]));
  writer.variables.types.set(start, "number");
  const inner = body.continues ? scope : { ...scope, here: start };
  return [
    ...(known ? [] : [constant(start, js`this.pos`)]),
    ...around(writer, body, destination, inner, [log(start)]),
  ];
}

/** `bodyStart` for the field `body`, and `itemStart` for `logItem`. */
function startName(verb: string, name = ""): string {
  return camelCase(`${/^[A-Za-z]\w*$/.test(name) ? name : verb.replace(/^log/, "")} start`);
}

export function writeSkipping(
  writer: Writer,
  { mode, body }: TermOf<"skipping">,
  destination: Destination,
  scope: Scope,
): Statement[] {
  const { hasGaps, ownSkipping } = writer.context.plan;
  if (!hasGaps(body) || (body.kind === "call" && ownSkipping.has(body.rule)))
    return writer.write(body, destination, scope);
  const parse = closureOf(writer, body, isWanted(destination), scope);
  return deliverCall(destination, call("withSkipping", stringLiteral(skipModeName(mode)), parse));
}

export function writeMark(
  writer: Writer,
  mark: TermOf<"recover">,
  destination: Destination,
  scope: Scope,
): Statement[] {
  const { recoverySets, analysis } = writer.context;
  const slots = slotsFilledBy(mark, scope);
  const list = analysis.recovery.sites.get(written(mark))?.isShortcut ? scope.listStart : null;
  const parse = closureOf(writer, mark.body, isWanted(destination), { ...scope, listStart: null });
  const marked = call("recover", recoverySets.get(written(mark)) ?? "", parse, list);
  if (slots.length === 0) return deliverCall(destination, marked);
  // Around labels, each of them takes the error node.
  const outcome = scope.locals.claim("outcome");
  const filled = slots.flatMap((slot) => deliver(intoSlot(slot), js`${outcome} as never`));
  return [
    constant(outcome, marked, "unknown"),
    when(truthy(js`isErrorNode(${outcome})`), filled),
    ...deliver(destination, js`${outcome} as never`),
  ];
}

/** A term that is matched first, and may be refused afterwards. */
export function writeChecked(
  writer: Writer,
  term: TermOf<"except" | "narrow">,
  destination: Destination,
  outer: Scope,
): Statement[] {
  const { constants, plan } = writer.context;
  const scope = { ...outer, sequenceStart: null };
  const mark = scope.locals.claim("before", "beforePart");
  const expected = constants.expected(plan.openings.names(term), writer.hint);
  const refusing = (isRefused: Condition): Statement =>
    when(all(isLive(writer, term), isRefused), [
      run(call("reset", mark)),
      run(js`this.fail(${expected})`),
    ]);
  const saving = constant(mark, js`this.save()`);
  if (term.kind === "except") {
    const value = isWanted(destination) ? variableFor(writer, term.body, scope) : null;
    const match = writer.write(term.body, value ?? DISCARD, scope);
    return [
      saving,
      ...match,
      refusing(isExcluded(writer, term, mark, scope)),
      ...deliver(destination, value?.name ?? ""),
    ];
  }
  const value = variableFor(writer, term.body, scope);
  const isOwn = truthy(call("isNodeOf", stringList(term.types), value.name, js`${mark}.pos`));
  const narrowed = js`${value.name} as ${verbatim(writer.typeOf(term))}`;
  return [
    saving,
    ...writer.write(term.body, value, scope),
    refusing(not(isOwn)),
    ...deliver(destination, narrowed),
  ];
}

function isExcluded(
  writer: Writer,
  { excluded }: TermOf<"except">,
  mark: string,
  outer: Scope,
): Condition {
  const scope = { ...outer, here: null };
  const isLiteral = (part: Term): boolean => isComparable(part) && !writer.parameterOf(part);
  return any(
    isAmongLiterals(
      writer.context,
      excluded.filter(isLiteral),
      [js`${mark}.pos`, js`this.end`],
      writer.hint,
    ),
    ...excluded
      .filter((part) => !isLiteral(part))
      .map((part) => attempted(call("matchesAgain", mark, closureOf(writer, part, false, scope)))),
  );
}
