// Options, repetitions, lists with a separator, and the loop over a rule's operators.

import type { Decision } from "../../analysis/plan/decisions.js";
import { written, type Term, type TermOf } from "../../analysis/terms/ir.js";
import { handedUp } from "../../analysis/values/labels.js";
import { call, js, type Code } from "../code/code.js";
import { all, compare, conditional, conditionCode } from "../code/conditions.js";
import { block, constant, ifNeeded, leave, loop, unless, when } from "../code/statements.js";
import type { Loop, Statement, Target } from "../code/statements.js";
import { writeOpenChoice, writeWay } from "./choices.js";
import { closureOf } from "./closures.js";
import { entryOf, isLive, writeAttempt } from "./entries.js";
import { userCodeAt } from "./labels.js";
import {
  branching,
  deliver,
  deliverCall,
  DISCARD,
  endsMethod,
  isWanted,
  nestedScope,
  variableFor,
} from "./scope.js";
import type { Destination, Scope, Writer } from "./scope.js";
import { eating, isListed, taking, terminalsOf, textOf } from "./terminals.js";

type Repeat = TermOf<"repeat">;

export function decisionFor({ context }: Writer, key: Term): Decision {
  return context.plan.decisions.get(key) as Decision;
}

export function writeOptional(
  writer: Writer,
  option: TermOf<"optional">,
  outer: Destination,
  scope: Scope,
): Statement[] {
  const { body } = option;
  const terminals = terminalsOf(writer, body);
  if (terminals && isWanted(outer)) return deliverCall(outer, taking(writer, terminals, js`null`));
  if (terminals) return [when(eating(writer, terminals), []), ...deliver(outer, "")];
  if (outer.kind === "push") {
    const value = variableFor(writer, option, scope);
    return [...writeOptional(writer, option, value, scope), ...deliver(outer, value.name)];
  }
  const decision = decisionFor(writer, body);
  const [declaration, destination] = branching(outer, js`null`);
  const absent = outer.kind === "declare" ? [] : deliver(destination, js`null`);
  if (decision.way.kind === "each")
    return [...declaration, writeOpenChoice(writer, decision, destination, scope, absent)];
  // To assign null first spares a jump out of the attempt.
  const isPreset = decision.way.kind === "attempt" && !endsMethod(destination);
  const tried = block("option", (done) => {
    const way = writeWay(
      writer,
      decision,
      destination,
      scope,
      {},
      isPreset || absent.length === 0 ? [] : [leave(done)],
    );
    return isPreset ? [...absent, ...way] : [...way, ...absent];
  });
  return [...declaration, tried];
}

export function writeRepeat(
  writer: Writer,
  repeat: Repeat,
  destination: Destination,
  outer: Scope,
): Statement[] {
  const list = isWanted(destination) ? listCall(writer, repeat, outer) : null;
  if (list) return deliverCall(destination, list);
  const { min, max, separator } = repeat;
  const items =
    destination.kind === "declare"
      ? destination
      : isWanted(destination)
        ? variableFor(writer, repeat, outer)
        : null;
  const item: Destination = items ? { kind: "push", name: items.name } : DISCARD;
  const listStart = outer.here ?? outer.locals.claim("listStart", "innerListStart");
  writer.variables.types.set(listStart, "number");
  const scope = { ...outer, here: null, sequenceStart: null, listStart };
  const isCounted = !separator && (min > 1 || max < Infinity);
  return [
    ...(outer.here ? [] : [ifNeeded(listStart, js`this.pos`)]),
    ...(items ? [constant(items.name, "[]", writer.typeOf(repeat))] : []),
    ...(repeat.code
      ? times(writer, repeat, item, outer, scope)
      : (repeat.trailing ? trailed : isCounted ? counted : unlimited)(writer, repeat, item, scope)),
    ...(destination.kind === "declare" ? [] : deliver(destination, items?.name ?? "")),
  ];
}

/** `this.separated(",", () => …)`, for a list whose separator is always followed by an item. */
function listCall(writer: Writer, repeat: Repeat, outer: Scope): Code | null {
  const { body, separator, min, trailing } = repeat;
  if (!separator || trailing || !isListed(writer, separator) || handedUp(body).length > 0)
    return null;
  const first = min === 0 ? decisionFor(writer, body) : null;
  const isPlain = ({ way, conditions }: Decision): boolean =>
    way.kind !== "attempt" && way.kind !== "each" && conditions.length === 0;
  if (decisionFor(writer, separator).way.kind !== "test" || (first && !isPlain(first))) return null;
  const set =
    body.kind === "recover" && !writer.parameterOf(body)
      ? writer.context.recoverySets.get(written(body))
      : undefined;
  const item = closureOf(writer, set && body.kind === "recover" ? body.body : body, true, {
    ...outer,
    here: null,
    listStart: null,
  });
  const list = set
    ? call("recoverList", set, textOf(writer, separator), item)
    : call("separated", textOf(writer, separator), item);
  return first
    ? conditional(
        entryOf(writer, first, outer, { isWanted: true, onlyLooks: true }).test,
        list,
        "[]",
      )
    : list;
}

/** `e*`, `e+` and lists. */
function unlimited(
  writer: Writer,
  { body, separator, min }: Repeat,
  item: Destination,
  scope: Scope,
): Statement[] {
  const again = decisionFor(writer, separator ?? body);
  const once = (inner: Scope): Statement[] => writer.write(body, item, nestedScope(inner));
  const isSure = ({ way, conditions }: Decision): boolean =>
    way.kind !== "attempt" && way.kind !== "each" && conditions.length === 0;
  const oneOrMore = (inner: Scope): Statement[] => {
    if (!isSure(again) || again.way.kind === "sure")
      return [block("first", () => once(inner)), rounds(writer, again, item, scope)];
    // `do item while (separator)`, with the test of the separator alone.
    const entry = entryOf(writer, again, scope, { isWanted: false, onlyLooks: !separator });
    const passed = separator ? writer.write(separator, DISCARD, entry.scope) : [];
    const between = block("separator", () => passed);
    return [loop((done) => [...once(scope), unless(entry.test, [leave(done)]), between])];
  };
  if (min > 0) return oneOrMore(scope);
  if (!separator) return [rounds(writer, again, item, scope)];
  const first = decisionFor(writer, body);
  const entry = entryOf(writer, first, scope, { isWanted: isWanted(item), onlyLooks: true });
  if (isSure(first)) return [when(entry.test, oneOrMore(scope))];
  const more = [rounds(writer, again, item, scope)];
  const tried =
    first.way.kind === "attempt"
      ? writeAttempt(writer, body, item, entry.scope, { matched: more })
      : [...once(entry.scope), ...more];
  return [...entry.before, when(entry.test, tried)];
}

/** `e{4}`, `e{1,3}` and `e{2,}`. */
function counted(
  writer: Writer,
  { body, min, max }: Repeat,
  item: Destination,
  scope: Scope,
): Statement[] {
  const once = (): Statement[] => writer.write(body, item, nestedScope(scope));
  const round = scope.locals.claim("count", "round");
  const upTo = (limit: number): Code => js`let ${round} = 0; ${round} < ${limit}; ${round}++`;
  const required = min === 0 ? [] : [min === 1 ? block("first", once) : loop(once, upTo(min))];
  if (max === min) return required;
  const optional = rounds(writer, decisionFor(writer, body), item, scope);
  return [...required, max === Infinity ? optional : { ...optional, header: upTo(max - min) }];
}

/** `e %times { count }`. The count's code is part of the sequence around it, whose scope is `outer`. */
function times(
  writer: Writer,
  repeat: Repeat,
  item: Destination,
  outer: Scope,
  scope: Scope,
): Statement[] {
  const before: Statement[] = [];
  const code = userCodeAt(writer, repeat, outer, before).value(written(repeat));
  const count = scope.locals.claim("count", "rounds");
  const round = scope.locals.claim("round", "innerRound");
  const live = isLive(writer, repeat.body);
  const goesOn = conditionCode(all(compare(round, "<", count), live));
  return [
    ...before,
    constant(count, conditional(isLive(writer, repeat), call("roundsFor", js`(${code})`), 0)),
    loop(
      () => writer.write(repeat.body, item, nestedScope(scope)),
      js`let ${round} = 0; ${goesOn}; ${round}++`,
    ),
  ];
}

/** A list with %trailing, which may end after an item or after a separator. */
function trailed(writer: Writer, repeat: Repeat, item: Destination, scope: Scope): Statement[] {
  const { body, min } = repeat;
  const [next, separator] = [body, repeat.separator as Term].map((own) =>
    decisionFor(writer, own),
  ) as [Decision, Decision];
  const once = (): Statement[] => writer.write(body, item, nestedScope(scope));
  const takeItem = (done: Target): Statement =>
    block("item", () => roundOf(writer, next, item, scope, done));
  const takeSeparator = (done: Target): Statement =>
    block("separator", () => roundOf(writer, separator, DISCARD, scope, done));
  if (min === 0) return [loop((done) => [takeItem(done), takeSeparator(done)])];
  if (!["test", "until"].includes(next.way.kind) || next.conditions.length > 0)
    return [block("first", once), loop((done) => [takeSeparator(done), takeItem(done)])];
  const { test } = entryOf(writer, next, scope, { isWanted: false, onlyLooks: true });
  return [loop((done) => [...once(), takeSeparator(done), unless(test, [leave(done)])])];
}

/** Goes into a site for as long as it comes, and then on with `ending` if there is one. */
export function rounds(
  writer: Writer,
  decision: Decision,
  item: Destination,
  outer: Scope,
  ending?: Statement[],
): Loop {
  return loop((done) => roundOf(writer, decision, item, outer, done, ending));
}

/** Goes into a site if it comes, and otherwise leaves the loop that is `done`. */
function roundOf(
  writer: Writer,
  decision: Decision,
  item: Destination,
  outer: Scope,
  done: Target,
  stop = [leave(done)],
): Statement[] {
  const { site, way } = decision;
  if (way.kind === "each") return [writeOpenChoice(writer, decision, item, outer, stop)];
  const { before, test, scope } = entryOf(writer, decision, outer, { isWanted: isWanted(item) });
  const body =
    way.kind === "attempt"
      ? writeAttempt(writer, site.term, item, scope, { failed: stop })
      : writer.write(site.term, item, scope);
  // After a failure nothing matches, so only a loop that tests nothing could go on for ever.
  const goesOn = way.kind === "sure" ? all(isLive(writer, site.term), test) : test;
  return [...before, unless(goesOn, [leave(done)]), ...body];
}
