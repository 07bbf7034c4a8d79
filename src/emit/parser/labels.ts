// The variables of labels, as the terms and the user code inside their sequence use them.

import { written, type Term, type TermOf } from "../../analysis/terms/ir.js";
import { handedUp } from "../../analysis/values/labels.js";
import { js } from "../code/code.js";
import { assign, ifNeeded, run, type Statement } from "../code/statements.js";
import { UserCodeWriter } from "../user-code/writer.js";
import { deliver, intoSlot, isWanted, variableFor } from "./scope.js";
import type { Destination, Scope, Slot, Writer } from "./scope.js";

/** A label that is not directly in the sequence that keeps it. */
export function writeBind(
  writer: Writer,
  bind: TermOf<"bind">,
  destination: Destination,
  scope: Scope,
): Statement[] {
  const slot = scope.slots.get(bind.name);
  if (!slot) return writer.write(bind.body, destination, scope);
  if (!isWanted(destination))
    return [...writer.write(bind.body, intoSlot(slot), scope), ...deliver(destination, "")];
  const value = variableFor(writer, bind.body, scope);
  return [
    ...writer.write(bind.body, value, scope),
    ...deliver(intoSlot(slot), value.name),
    ...deliver(destination, value.name),
  ];
}

/** The variables of the labels that a term's user code can see. */
export function visibleSlots({ context, variables }: Writer, term: Term): Map<string, Slot> {
  const labels = new Map<string, Slot>();
  for (const [name, { owner }] of context.analysis.visibleLabels.get(written(term)) ?? []) {
    const slot = variables.slotsOf.get(owner)?.get(name);
    if (slot) labels.set(name, slot);
  }
  return labels;
}

export function userCodeAt(
  writer: Writer,
  term: Term,
  scope: Scope,
  before: Statement[],
): UserCodeWriter {
  const start = scope.sequenceStart ?? scope.here ?? { field: "pos" };
  return new UserCodeWriter(
    writer.context,
    { start, locals: scope.locals, labels: visibleSlots(writer, term) },
    before,
  );
}

/** The variables that the labels in a term go to. */
export function slotsFilledBy(term: Term, scope: Scope): Slot[] {
  return [...new Set(handedUp(term).flatMap(({ name }) => scope.slots.get(name) ?? []))];
}

/** What saves and restores the labels that a failed attempt has filled. */
export function labelRollback(
  term: Term,
  scope: Scope,
): { save: Statement[]; restore: Statement[] } {
  const rollback = { save: [] as Statement[], restore: [] as Statement[] };
  for (const { variable, many, optional } of slotsFilledBy(term, scope)) {
    if (!many && optional) rollback.restore.push(assign(variable, js`null`));
    if (!many) continue;
    const count = scope.locals.claim(`${variable}Count`);
    rollback.save.push(ifNeeded(count, js`${variable}.length`));
    rollback.restore.push(run(js`${variable}.length = ${count}`));
  }
  return rollback;
}
