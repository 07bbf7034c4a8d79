// The variables of labels, as the terms and the user code inside their sequence use them.

import { textKeyOf } from "../../analysis/values/echoes.js";
import { written, type Term, type TermOf } from "../../analysis/terms/ir.js";
import { handedUp } from "../../analysis/values/labels.js";
import { call, js } from "../code/code.js";
import { assign, constant, ifNeeded, run, type Statement } from "../code/statements.js";
import { UserCodeWriter } from "../user-code/writer.js";
import { deliver, DISCARD, intoSlot, isWanted, variableFor } from "./scope.js";
import type { Destination, Scope, Slot, Writer } from "./scope.js";

/** A label that is not directly in the sequence that keeps it. */
export function writeBind(
  writer: Writer,
  bind: TermOf<"bind">,
  destination: Destination,
  scope: Scope,
): Statement[] {
  const text = scope.slots.get(textKeyOf(bind.name));
  if (!text) return writeValue(writer, bind, destination, scope);
  const known = bind.body.kind === "left" ? scope.begun : scope.here;
  const start = known ?? scope.locals.claim(`${bind.name}Start`);
  writer.variables.types.set(start, "number");
  const value = isWanted(destination) ? variableFor(writer, bind.body, scope) : null;
  return [
    ...(known ? [] : [constant(start, js`this.pos`)]),
    ...writeValue(writer, bind, value ?? DISCARD, scope),
    assign(text.variable, js`this.textFrom(${start})`),
    ...deliver(destination, value?.name ?? ""),
  ];
}

function writeValue(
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

export function writeSame(
  writer: Writer,
  same: TermOf<"same">,
  destination: Destination,
): Statement[] {
  const { label, source, isWord } = same;
  const text = visibleSlots(writer, same).get(source?.isText ? label : textKeyOf(label));
  const expecting = call(isWord ? "expectSameWord" : "expectSame", text?.variable ?? '""');
  return [run(expecting), ...deliver(destination, '""')];
}

/** The variables of the labels that a term's user code can see. */
export function visibleSlots({ context, variables }: Writer, term: Term): Map<string, Slot> {
  const labels = new Map<string, Slot>();
  for (const [name, { owner }] of context.analysis.visibleLabels.get(written(term)) ?? []) {
    for (const key of [name, textKeyOf(name)]) {
      const slot = variables.slotsOf.get(owner)?.get(key);
      if (slot) labels.set(key, slot);
    }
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
  const keys = handedUp(term).flatMap(({ name }) => [name, textKeyOf(name)]);
  return [...new Set(keys.flatMap((key) => scope.slots.get(key) ?? []))];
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
