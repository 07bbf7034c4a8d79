// Sequences: their items in turn, the variables of their labels, and their value.

import type { BracketPair } from "../../analysis/facts/brackets.js";
import {
  codeOf,
  isDoomed,
  termsIn,
  unwrap,
  type Sequence,
  type Term,
} from "../../analysis/terms/ir.js";
import { handedUp, labelsOf, type Label } from "../../analysis/values/labels.js";
import { sharedMode } from "../../analysis/plan/plan.js";
import { changesParser } from "../../analysis/terms/properties.js";
import { hoists, mentions } from "../../analysis/code/user-code.js";
import { camelCase, pascalCase, subjectOf } from "../../analysis/terms/words.js";
import type { Statement } from "../statements.js";
import * as js from "../statements.js";
import { stringLiteral } from "../code/text.js";
import { userCodeAt } from "./labels.js";
import type { Destination, Exits, Place, Slot, Writer } from "./place.js";
import {
  deliver,
  deliverCode,
  DISCARD,
  eitherExit,
  intoSlot,
  isWanted,
  THROWING,
  variableFor,
} from "./place.js";
import { isPlainLiteral } from "./terminals.js";

export function writeSequence(
  writer: Writer,
  sequence: Sequence,
  destination: Destination,
  place: Place,
): Statement[] {
  return new SequenceWriter(writer, sequence, place).write(destination);
}

function isList(term: Term): boolean {
  return term.kind === "bind" ? isList(term.body) : term.kind === "repeat";
}

function openingNames(opener: Term): string[] {
  return ["opening", camelCase(`${subjectOf(opener)} start`), "innerOpening"];
}

class SequenceWriter {
  private readonly writer: Writer;
  private readonly sequence: Sequence;
  private readonly outer: Place;
  private readonly statements: Statement[] = [];
  private readonly start: string;
  /** The labels that it keeps in variables of its own, because it or its user code needs them. */
  private readonly labels: Label[];
  private readonly ownSlots = new Map<string, Slot>();
  private readonly slots: Map<string, Slot>;
  /** No user code and no outer label can hold on to its arrays. */
  private readonly ownsLists: boolean;
  private isWanted = false;

  constructor(writer: Writer, sequence: Sequence, outer: Place) {
    this.writer = writer;
    this.sequence = sequence;
    this.outer = outer;
    const [first] = sequence.items;
    const known = first && unwrap(first).kind === "left" ? writer.ruleStart : outer.here;
    const names =
      first && this.pairOpenedBy(first) ? openingNames(first) : ["partStart", "innerStart"];
    this.start = known ?? outer.locals.claim(...names);
    if (known === null) this.statements.push(js.ifNeeded(this.start, "this.pos"));
    const hasCode = termsIn(sequence).some(codeOf);
    this.ownsLists = sequence.ownsLabels && !hasCode;
    this.labels = sequence.ownsLabels || hasCode ? labelsOf(sequence) : [];
    this.slots = new Map(outer.slots);
    for (const { name } of this.labels) this.slots.delete(name);
    writer.slotsOf.set(sequence, this.ownSlots);
  }

  write(destination: Destination): Statement[] {
    const { sequence, statements, writer } = this;
    const { items, result } = sequence;
    const { nesting, canFail } = writer.context.analysis;
    this.isWanted = isWanted(destination) && !isDoomed(sequence);
    const nested = nesting.get(sequence);
    const mayFail = (item: Term): boolean =>
      canFail(item) || writer.context.analysis.mayRaise(item) || changesParser(item);
    const cuts = items.filter(
      (item, index) => item.kind === "cut" && items.slice(index + 1).some(mayFail),
    );
    const commits = cuts.length > 0;
    const wanted = result.kind === "items" && this.isWanted ? result.indexes : [];
    const handsOn = !sequence.ownsLabels && this.labels.length > 0;
    const passesOn =
      wanted.length === 1 &&
      wanted[0] === items.length - 1 &&
      !commits &&
      nested?.last !== wanted[0] &&
      !handsOn;
    const values = new Map<number, string>();

    for (const [index, item] of items.entries()) {
      const place = this.placeOf(index);
      if (index === nested?.first) statements.push(js.run(`this.enter(${this.start})`));
      if (cuts.includes(item)) statements.push(js.run("this.commit()"));
      const pair = this.pairOpenedBy(item);
      if (pair) {
        const opening = place.here ?? place.locals.claim(...openingNames(item));
        if (place.here === null) statements.push(js.ifNeeded(opening, "this.pos"));
        writer.openings.set(pair.closer, opening);
      }
      if (passesOn && index === wanted[0] && handedUp(item).length === 0)
        return [...statements, ...writer.write(item, destination, place)];
      const value = this.writeItem(item, wanted.includes(index), place);
      if (value !== null) values.set(index, value);
      if (index === nested?.last) statements.push(js.run("this.leave()"));
    }
    statements.push(...cuts.map(() => js.run("this.release()")));
    if (handsOn) this.handUp();
    return [
      ...statements,
      ...this.result(
        destination,
        wanted.map((index) => this.kept(values.get(index) ?? "", isList(items[index] as Term))),
      ),
    ];
  }

  private pairOpenedBy(item: Term): BracketPair | undefined {
    const { brackets } = this.writer.context.analysis;
    return this.sequence.items
      .map((own) => brackets.get(own))
      .find((pair) => pair?.opener === item);
  }

  private placeOf(index: number): Place {
    const { outer, sequence, start } = this;
    const before = sequence.items.slice(0, index);
    const hasMoved = before.some((item) => changesParser(item) || unwrap(item).kind === "left");
    return {
      ...outer,
      ...this.exitsOf(index),
      here: hasMoved ? null : start,
      sequenceStart: start,
      slots: this.slots,
    };
  }

  private exitsOf(index: number): Exits {
    const { outer, sequence, writer } = this;
    const { plan, canBeEmpty } = writer.context.analysis;
    const { items } = sequence;
    if (items.slice(0, index).some(({ kind }) => kind === "cut")) return THROWING;
    const commitPoint = plan.commitPoints.get(sequence) ?? 0;
    const hasChanged = items.slice(0, index).some(changesParser);
    if (index < commitPoint) {
      const late = sharedMode(items[index] as Term) === "start" ? null : outer.late;
      return { start: hasChanged ? outer.late : outer.start, late, startRestores: hasChanged };
    }
    const hasConsumed = !items.slice(commitPoint, index).every(canBeEmpty);
    if (commitPoint > 0)
      return hasConsumed ? THROWING : { start: outer.late, late: null, startRestores: true };
    if (!hasChanged) return outer;
    const start = hasConsumed ? outer.late : eitherExit(outer, this.start);
    return { start, late: outer.late, startRestores: outer.startRestores };
  }

  /** Gives the variable that holds the item's value, if that is wanted. */
  private writeItem(item: Term, isValueWanted: boolean, place: Place): string | null {
    const { writer, statements } = this;
    let direct: Label | undefined;
    for (const { name } of handedUp(item)) {
      const label = this.labels.find((own) => own.name === name);
      if (!label || this.ownSlots.has(name) || !this.isNeeded(label)) continue;
      if (item === label.binds[0] && !label.many) direct = label;
      else this.declare(label);
    }
    if (direct && item.kind === "bind") {
      const isRead = this.isReadByCode(direct);
      const isAlias = item.body.kind === "left" && !isRead;
      const name = isAlias ? writer.left : this.claim(direct);
      const type = writer.context.types.ofTerm(item);
      if (!isAlias)
        statements.push(
          ...writer.write(
            item.body,
            {
              kind: "declare",
              name,
              type,
              keepsType: isRead,
              isScratch: this.ownsLists && isList(item),
            },
            place,
          ),
        );
      this.ownSlots.set(direct.name, { variable: name, many: false, optional: false });
      return name;
    }
    if (isPlainLiteral(item)) {
      statements.push(...writer.write(item, DISCARD, place));
      return stringLiteral(item.text);
    }
    const value = isValueWanted ? variableFor(writer, item, DISCARD, place) : null;
    const target = value ? { ...value, isScratch: this.ownsLists && isList(item) } : DISCARD;
    statements.push(...writer.write(item, target, place));
    return value?.name ?? null;
  }

  private declare(label: Label): void {
    const { analysis, types } = this.writer.context;
    const { name, many, optional } = label;
    const variable = this.claim(label);
    const type = types.text(analysis.values.labelType(label));
    // TypeScript does not follow an assignment into a closure.
    const isInClosure = termsIn(this.sequence).some(
      (term) => term.kind === "recover" && handedUp(term).some((inner) => inner.name === name),
    );
    if (many)
      this.statements.push(
        js.constant(variable, this.ownsLists ? "this.scratchList()" : "[]", type),
      );
    else if (isInClosure) this.statements.push(js.variable(variable, `null as unknown as ${type}`));
    else
      this.statements.push({
        ...js.variable(variable, optional ? "null" : null, type),
        isSetOnce: true,
        keepsType: this.isReadByCode(label),
      });
    this.ownSlots.set(name, { variable, many, optional });
    this.slots.set(name, { variable, many, optional });
  }

  private claim({ name, many }: Label): string {
    const isItem = !many && this.outer.slots.get(name)?.many && /[a-z]s$/.test(name);
    return this.outer.locals.claim(
      name,
      ...(isItem ? [name.slice(0, -1)] : []),
      `${name}Value`,
      `own${pascalCase(name)}`,
    );
  }

  private isNeeded(label: Label): boolean {
    const { result, ownsLabels } = this.sequence;
    const isField = ownsLabels
      ? this.isWanted && (result.kind === "node" || result.kind === "record")
      : this.outer.slots.has(label.name);
    return isField || this.isReadByCode(label);
  }

  private isReadByCode({ name }: Label): boolean {
    return termsIn(this.sequence).some((term) => {
      const code = codeOf(term);
      if (
        !code ||
        this.writer.context.analysis.visibleLabels.get(term)?.get(name)?.owner !== this.sequence
      )
        return false;
      return mentions(code, name) || hoists(code, name);
    });
  }

  private handUp(): void {
    for (const [name, own] of this.ownSlots) {
      const slot = this.outer.slots.get(name);
      if (!slot) continue;
      const target = intoSlot(slot);
      if (own.many) {
        const item = this.outer.locals.inner().claim("item", "match");
        this.statements.push(
          js.loop(() => deliver(target, item), `const ${item} of ${own.variable}`),
        );
      } else {
        const isBound = own.optional ? js.compare(own.variable, "!==", "null") : js.ALWAYS;
        this.statements.push(js.when(isBound, deliver(target, own.variable)));
      }
    }
  }

  private result(destination: Destination, values: string[]): Statement[] {
    const { sequence, writer } = this;
    const { result } = sequence;
    if (result.kind === "action") {
      const before: Statement[] = [];
      const code = userCodeAt(writer, sequence, this.placeOf(sequence.items.length), before);
      const inline = destination.kind === "return" ? code.inline(sequence) : null;
      const delivery = inline ? [inline] : deliverCode(destination, code.value(sequence));
      return [...before, ...delivery];
    }
    if (!isWanted(destination)) return deliver(destination, "");
    switch (result.kind) {
      case "items":
        return deliver(
          destination,
          values.length === 1 ? values.join("") : `[${values.join(", ")}]`,
        );
      case "record":
        return deliver(
          destination,
          this.unlessBroken(
            `{ ${this.labels.map(({ name }) => this.property(name, "null")).join(", ")} }`,
          ),
        );
      case "node":
        return deliver(destination, this.unlessBroken(this.node(result.type)));
      default:
        return deliver(
          destination,
          sequence.items.some(changesParser) ? `this.textFrom(${this.start})` : '""',
        );
    }
  }

  private node(type: string): string {
    const { values, canBeEmpty } = this.writer.context.analysis;
    const fields = (values.nodes.get(type)?.fields ?? []).map(({ name, absent }) =>
      this.property(name, absent),
    );
    const hasLeft = this.sequence.items.some((item) => unwrap(item).kind === "left");
    const start =
      canBeEmpty(this.sequence) && !hasLeft ? `this.startOf(${this.start})` : this.start;
    return `{ ${[`type: ${stringLiteral(type)}`, ...fields, start === "start" ? start : `start: ${start}`, "end: this.end"].join(", ")} }`;
  }

  private property(name: string, absent: string): string {
    const variable = this.ownSlots.get(name)?.variable;
    const label = this.labels.find((own) => own.name === name);
    const value =
      variable && label
        ? this.kept(variable, label.many || (!label.optional && label.binds.every(isList)))
        : absent;
    return value === name ? name : `${name}: ${value}`;
  }

  /** An array that becomes part of the result sheds its spare room. */
  private kept(variable: string, isArray: boolean): string {
    const copy = this.ownsLists ? "this.keep" : this.writer.context.names.support("trimmed");
    return isArray ? `${copy}(${variable})` : variable;
  }

  /** A field whose code was not run, for want of a label's value, breaks the whole node. */
  private unlessBroken(value: string): string {
    const { analysis, names } = this.writer.context;
    const broken = this.labels.filter(
      ({ many, binds }) =>
        !many &&
        binds.some(({ body }) => body.kind === "compute" && analysis.recovery.mayBeError(body)),
    );
    const variables = broken.flatMap(({ name }) => this.ownSlots.get(name)?.variable ?? []);
    return variables.reduceRight(
      (rest, variable) =>
        `${names.support("isErrorNode")}(${variable}) ? (${variable} as never) : ${rest}`,
      value,
    );
  }
}
