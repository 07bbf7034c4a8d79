// The variables that a sequence keeps for its labels.

import { hoists, mentions } from "../../analysis/code/user-code.js";
import { textKeyOf } from "../../analysis/values/echoes.js";
import { codeOf, termsIn, written, type Sequence, type Term } from "../../analysis/terms/ir.js";
import { pascalCase } from "../../analysis/terms/words.js";
import { handedUp, labelsOf, type Label } from "../../analysis/values/labels.js";
import { js, verbatim } from "../code/code.js";
import { ALWAYS, compare } from "../code/conditions.js";
import { constant, run, variable, when, type Statement } from "../code/statements.js";
import {
  deliver,
  intoSlot,
  type Destination,
  type Scope,
  type Slot,
  type Writer,
} from "./scope.js";

export class SequenceLabels {
  /** The labels that it keeps in variables of its own, because it or its user code needs them. */
  readonly labels: Label[];
  readonly own = new Map<string, Slot>();
  /** Where the labels inside its items go. */
  readonly slots: Map<string, Slot>;
  private readonly writer: Writer;
  private readonly sequence: Sequence;
  private readonly outer: Scope;
  private readonly isWanted: boolean;

  constructor(writer: Writer, sequence: Sequence, outer: Scope, isWanted: boolean) {
    this.writer = writer;
    this.sequence = sequence;
    this.outer = outer;
    this.isWanted = isWanted;
    const original = written(sequence);
    const keeps =
      original.kind === "sequence" &&
      sequence.origin !== undefined &&
      (sequence.ownsLabels || termsIn(original).some(codeOf));
    this.labels = keeps ? labelsOf(original) : [];
    this.slots = new Map(outer.slots);
    for (const { name } of this.labels)
      for (const key of [name, textKeyOf(name)]) this.slots.delete(key);
    if (keeps) writer.variables.slotsOf.set(original, this.own);
  }

  /** Declares the variables that an item fills. Gives the label that is the item's own value, if any. */
  prepare(item: Term, statements: Statement[]): Label | undefined {
    let direct: Label | undefined;
    for (const { name } of handedUp(item)) {
      const label = this.labels.find((own) => own.name === name);
      const isEchoed = label !== undefined && this.needsText(label);
      if (isEchoed && !this.own.has(textKeyOf(name))) statements.push(this.declareText(label));
      if (!label || this.own.has(name) || !this.isNeeded(label)) continue;
      if (written(item) === label.binds[0] && !label.many && !isEchoed) direct = label;
      else statements.push(this.declare(label));
    }
    return direct;
  }

  /** The variable for a label that is directly in the sequence. */
  destinationFor(label: Label, item: Term): Destination & { kind: "declare" } {
    const [name, type] = [this.claim(label), this.writer.typeOf(item)];
    this.writer.variables.types.set(name, type);
    return {
      kind: "declare",
      name,
      type,
      keepsType: this.isReadByCode(label) && type !== "string" && !isCall(item),
    };
  }

  bind({ name }: Label, variable: string): void {
    this.own.set(name, { variable, many: false, optional: false });
  }

  /** Passes its labels on, if they belong to a sequence further out. */
  handUp(): Statement[] {
    return [...(this.sequence.ownsLabels ? [] : this.own)].flatMap(([name, own]): Statement[] => {
      const slot = this.outer.slots.get(name);
      if (!slot) return [];
      if (own.many)
        return [run(js`for (const item of ${own.variable}) ${slot.variable}.push(item)`)];
      return [
        when(
          own.optional ? compare(own.variable, "!==", js`null`) : ALWAYS,
          deliver(intoSlot(slot), own.variable),
        ),
      ];
    });
  }

  isReadByCode({ name }: Label): boolean {
    const original = written(this.sequence);
    return termsIn(original).some((term) => {
      const code = term.kind === "same" && !term.source?.isText ? null : codeOf(term);
      const owner = code && this.writer.context.analysis.visibleLabels.get(term)?.get(name)?.owner;
      return code !== null && owner === original && (mentions(code, name) || hoists(code, name));
    });
  }

  /** Whether a %same, here or further out, needs the text of a label whose value is something else. */
  private needsText({ name }: Label): boolean {
    if (!this.sequence.ownsLabels && this.outer.slots.has(textKeyOf(name))) return true;
    const original = written(this.sequence);
    const { visibleLabels } = this.writer.context.analysis;
    return termsIn(original).some(
      (term) =>
        term.kind === "same" &&
        term.label === name &&
        !term.source?.isText &&
        visibleLabels.get(term)?.get(name)?.owner === original,
    );
  }

  private declareText({ name }: Label): Statement {
    const slot = { variable: this.outer.locals.claim(`${name}Text`), many: false, optional: true };
    this.writer.variables.types.set(slot.variable, "string | null");
    this.own.set(textKeyOf(name), slot);
    this.slots.set(textKeyOf(name), slot);
    return { ...variable(slot.variable, js`null`, "string | null"), isSetOnce: true };
  }

  private declare(label: Label): Statement {
    const { name, many, optional } = label;
    const { values } = this.writer.context.analysis;
    const slot = { variable: this.claim(label), many, optional };
    const type = this.writer.typeText((typeOf) => values.labelType(label, typeOf));
    this.writer.variables.types.set(slot.variable, type);
    this.own.set(name, slot);
    this.slots.set(name, slot);
    if (many) return constant(slot.variable, "[]", type);
    // TypeScript does not follow an assignment into a closure.
    const isInClosure = termsIn(this.sequence).some(
      (term) => term.kind === "recover" && handedUp(term).some((inner) => inner.name === name),
    );
    if (isInClosure) return variable(slot.variable, verbatim(`null as unknown as ${type}`));
    return {
      ...variable(slot.variable, optional ? js`null` : null, type),
      isSetOnce: true,
      keepsType: this.isReadByCode(label),
    };
  }

  private claim({ name, many }: Label): string {
    const isItem = !many && this.outer.slots.get(name)?.many && /[a-z]s$/.test(name);
    const singular = isItem ? [name.slice(0, -1)] : [];
    return this.outer.locals.claim(name, ...singular, `${name}Value`, `own${pascalCase(name)}`);
  }

  private isNeeded(label: Label): boolean {
    const { result, ownsLabels } = this.sequence;
    const isField = ownsLabels
      ? this.isWanted && (result.kind === "node" || result.kind === "record")
      : this.outer.slots.has(label.name);
    return isField || this.isReadByCode(label);
  }
}

function isCall(item: Term): boolean {
  return item.kind === "bind" && item.body.kind === "call";
}
