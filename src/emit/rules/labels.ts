// The variables of labels, as the terms inside their sequence use them.

import type { Term, TermOf } from "../../analysis/terms/ir.js";
import { handedUp } from "../../analysis/values/labels.js";
import type { Statement } from "../statements.js";
import * as js from "../statements.js";
import { UserCodeWriter } from "../user-code.js";
import { recoveryOf } from "./invocations.js";
import {
  deliver,
  eitherExit,
  intoSlot,
  isWanted,
  taking,
  variableFor,
  type Destination,
  type Place,
  type Slot,
  type Writer,
} from "./place.js";

/** A label that is not directly in the sequence that keeps it. */
export function writeBind(
  writer: Writer,
  bind: TermOf<"bind">,
  destination: Destination,
  place: Place,
): Statement[] {
  const slot = place.slots.get(bind.name);
  if (!slot) return writer.write(bind.body, destination, place);
  const target = intoSlot(slot);
  if (!isWanted(destination))
    return [...writer.write(bind.body, target, place), ...deliver(destination, "")];
  const value = variableFor(writer, bind.body, destination, place);
  return [
    ...writer.write(bind.body, value, place),
    ...deliver(target, value.name),
    ...deliver(destination, value.name),
  ];
}

export function userCodeAt(
  writer: Writer,
  term: Term,
  place: Place,
  before: Statement[],
): UserCodeWriter {
  const labels = new Map<string, Slot>();
  for (const [name, { owner }] of writer.context.analysis.visibleLabels.get(term) ?? []) {
    const slot = writer.slotsOf.get(owner)?.get(name);
    if (slot) labels.set(name, slot);
  }
  const start = place.sequenceStart ?? place.here ?? "this.pos";
  return new UserCodeWriter(writer.context, { start, locals: place.locals, labels }, before);
}

/** What saves and restores the labels that a failing attempt may already have bound. */
export function labelRollback(
  writer: Writer,
  terms: Term[],
  place: Place,
): { save: Statement[]; restore: Statement[] } {
  const { canFail } = writer.context.analysis;
  const items = terms.flatMap((term) =>
    term.kind === "sequence" && !term.ownsLabels ? term.items : [term],
  );
  const lastFailing = items.findLastIndex(canFail);
  const early = items.filter(
    (item, index) => index < lastFailing || (index === lastFailing && item.kind !== "bind"),
  );
  const slots = [
    ...new Set(early.flatMap(handedUp).flatMap(({ name }) => place.slots.get(name) ?? [])),
  ];
  const rollback = { save: [] as Statement[], restore: [] as Statement[] };
  for (const { variable, many, optional } of slots) {
    if (!many && optional) rollback.restore.push(js.assign(variable, "null"));
    if (!many) continue;
    const count = place.locals.claim(`${variable}Count`);
    rollback.save.push(js.ifNeeded(count, `${variable}.length`));
    rollback.restore.push(js.assign(`${variable}.length`, count));
  }
  return rollback;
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
  const filled = slots.flatMap((slot) => deliver(intoSlot(slot), `${outcome} as never`));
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
