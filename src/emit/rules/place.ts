// Where a term's code stands: what its failure does, and where its value goes.

import type { Sequence, Term } from "../../analysis/terms/ir.js";
import { camelCase, pascalCase } from "../../analysis/terms/words.js";
import type { ModuleContext } from "../context.js";
import type { NameSet } from "../names/names.js";
import * as js from "../statements.js";
import type { Statement } from "../statements.js";

/** What a failure does; null for throwing. */
export type Exit = Statement[] | null;

export type Destination =
  | { kind: "discard" }
  /** Drops the value and ends the method. */
  | { kind: "finish"; value: string | null }
  | { kind: "return" }
  | { kind: "assign" | "push"; name: string }
  /** With `isScratch`, a list is copied before anything else can hold it. */
  | { kind: "declare"; name: string; type: string; keepsType: boolean; isScratch?: boolean };

/** The variable that takes a label's matches. */
export interface Slot {
  variable: string;
  many: boolean;
  optional: boolean;
}

export interface Exits {
  /** For a failure before anything is consumed, and for one after. */
  start: Exit;
  late: Exit;
  /** `start` restores the position, and so serves for any failure. */
  startRestores: boolean;
}

export interface Place extends Exits {
  locals: NameSet;
  /** A variable that holds the current position, if there is one. */
  here: string | null;
  /** A variable that holds where the sequence that directly holds the term starts. */
  sequenceStart: string | null;
  slots: Map<string, Slot>;
}

/** Writes the terms of one method. The writers of each kind of term call back into it. */
export interface Writer {
  readonly context: ModuleContext;
  /** The name of the rule, from which constants are named. */
  readonly hint: string;
  readonly ruleStart: string;
  readonly hasUserCode: boolean;
  /** The slots of each sequence that keeps its labels in variables of its own. */
  readonly slotsOf: Map<Sequence, Map<string, Slot>>;
  /** The variables that hold where a bracket was opened, under its closer. */
  readonly openings: Map<Term, string>;
  /** The variable that holds the left operand, in a rule with operators. */
  left: string;
  write(term: Term, destination: Destination, place: Place): Statement[];
}

export const DISCARD: Destination = { kind: "discard" };
export const THROWING: Exits = { start: null, late: null, startRestores: false };
const FAIL: Statement = { kind: "stop", code: "this.fail()" };

export function taking(exit: Exit): Statement[] {
  return exit ?? [FAIL];
}

export function isWanted({ kind }: Destination): boolean {
  return kind !== "discard" && kind !== "finish";
}

/** The exit for a failure that may or may not have consumed something since `since`. */
export function eitherExit({ start, late, startRestores }: Place, since: string): Exit {
  if (late !== null || start === null) return late;
  return startRestores ? start : [js.when(js.compare("this.pos", "!==", since), [FAIL]), ...start];
}

/** `hasEffect`: the value's code must run even if nothing takes it. */
export function deliver(destination: Destination, value: string, hasEffect = false): Statement[] {
  const dropped = hasEffect ? [js.run(value)] : [];
  switch (destination.kind) {
    case "discard":
      return dropped;
    case "finish":
      return [...dropped, js.returns(destination.value)];
    case "return":
      return [js.returns(value)];
    case "assign":
      return [js.assign(destination.name, value)];
    case "push":
      return [js.run(`${destination.name}.push(${value})`)];
    case "declare": {
      const { name, type, keepsType } = destination;
      const isLoose = /^[{[]|\uE000/.test(value) && !/^(string|number|boolean)$/.test(type);
      return value === name
        ? []
        : [
            js.constant(
              name,
              value,
              isLoose || (keepsType && !value.startsWith("this.")) ? type : null,
            ),
          ];
    }
  }
}

/** Delivers the value of user code, which runs even if nothing takes it. */
export function deliverCode(destination: Destination, value: string): Statement[] {
  return deliver(destination, isWanted(destination) ? value : `void (${value})`, true);
}

export function intoSlot({ many, variable }: Slot): Destination {
  return { kind: many ? "push" : "assign", name: variable };
}

/** A new variable for a term's value; the destination's own, if it declares one. */
export function variableFor(
  writer: Writer,
  term: Term,
  destination: Destination,
  place: Place,
): Extract<Destination, { kind: "declare" }> {
  if (destination.kind === "declare") return destination;
  const name = place.locals.claim(...namesFor(term, destination));
  return {
    kind: "declare",
    name,
    type: writer.context.types.ofTerm(term),
    keepsType: writer.hasUserCode,
  };
}

/** For a term that delivers its value in several branches: what to write before them. */
export function branching(
  destination: Destination,
  initial: string | null = null,
): [Statement[], Destination] {
  if (destination.kind !== "declare") return [[], destination];
  const { name, type, keepsType } = destination;
  return [
    [{ ...js.variable(name, initial, type), isSetOnce: true, keepsType }],
    { kind: "assign", name },
  ];
}

function namesFor(term: Term, destination: Destination): string[] {
  if (destination.kind === "push" && /[a-z]s$/.test(destination.name))
    return [destination.name.replace(/ies$/, "ys").slice(0, -1), "item"];
  if (term.kind === "call") {
    const name = camelCase(term.rule.name);
    return /^(?!is[A-Z])[a-z]/.test(name) ? [name, `parsed${pascalCase(name)}`] : ["value", "part"];
  }
  if (term.kind === "repeat") return ["items", "list"];
  return "body" in term && term.kind !== "text"
    ? namesFor(term.body, destination)
    : ["value", "part"];
}
