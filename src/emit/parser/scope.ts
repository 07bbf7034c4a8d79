// What the writers of a rule's methods pass to each other.

import type { Rule, Term } from "../../analysis/terms/ir.js";
import type { ValueType } from "../../analysis/values/values.js";
import { camelCase, subjectOf } from "../../analysis/terms/words.js";
import { codeOf, print, type Code, type Insert } from "../code/code.js";
import type { Condition } from "../code/conditions.js";
import {
  assign,
  constant,
  push,
  returns,
  run,
  variable,
  type Statement,
} from "../code/statements.js";
import type { ModuleContext } from "../context.js";
import type { NameSet } from "../names/names.js";
import type { Start } from "../../analysis/facts/starts.js";

/** What becomes of a term's value. */
export type Destination =
  | { kind: "discard" }
  | { kind: "return" }
  /** The method ends, and gives `value` and not the term's own. */
  | { kind: "finish"; value: Code | null }
  /** `keepsType`: user code reads it, and must see its exact type. */
  | { kind: "declare"; name: string; type: string; keepsType?: boolean }
  | { kind: "assign" | "push"; name: string };

export const DISCARD: Destination = { kind: "discard" };
export const RETURN: Destination = { kind: "return" };

/** The variable of a label. */
export interface Slot {
  variable: string;
  many: boolean;
  optional: boolean;
}

export interface Scope {
  locals: NameSet;
  /** A variable that holds the parser's position, if it has not moved since. */
  here: string | null;
  /** Variables that hold where these began: the enclosing sequence, operand or shared beginning, and list. */
  sequenceStart: string | null;
  begun: string | null;
  listStart: string | null;
  /** Where the labels go that a term hands up. */
  slots: Map<string, Slot>;
  /** What the condition of an enclosing `if` has already tested or consumed. */
  done: ReadonlySet<Term>;
}

/** The variables of one method, which its terms find each other's values in. */
export interface Variables {
  /** The operand that an operator extends, and the loosest level of operator that may follow. */
  left: string | null;
  level: string | null;
  /** The entry of the operator that was taken from a table. */
  operator: string | null;
  /** For a sequence as it is written, its labels. */
  slotsOf: Map<Term, Map<string, Slot>>;
  /** The values of a shared beginning, and the positions of opening brackets. */
  held: Map<Term, string>;
  openings: Map<Term, string>;
  types: Map<string, string>;
}

/** An argument of a rule with parameters, inside the method that serves for all of the rule's uses. */
export interface Parameter {
  isLiteral: boolean;
  /** The literal, or the function that parses the argument. */
  use(isWanted: boolean): string;
  /** The function that tells whether the argument begins here. */
  guard(): string;
}

export interface Writer {
  readonly context: ModuleContext;
  readonly rule: Rule;
  /** What its constants are named after. */
  readonly hint: string;
  readonly variables: Variables;
  write(term: Term, destination: Destination, scope: Scope): Statement[];
  /** Whether a term gets a method of its own. */
  isOutlined(term: Term): boolean;
  typeOf(term: Term): string;
  typeText(type: (typeOf: (term: Term) => ValueType) => ValueType): string;
  parameterOf(term: Term): Parameter | undefined;
  /** A call of the method for a rule, with any arguments. */
  callOf(rule: Rule, scope: Scope): { name: string; args: Code[] };
  /** A call of a method that tells whether something begins here, and notes it if not. */
  guardOf(start: Start, subject: string | null): Condition;
  /** A call of a method that tries `head`, tests `then`, and goes back. */
  peekOf(term: Term, head: Term[], then: (writer: Writer) => Condition): Condition;
  /** Notes that a token is tested before it is taken. */
  noteTested(token: Rule): void;
}

export function isWanted({ kind }: Destination): boolean {
  return kind !== "discard" && kind !== "finish";
}

export function endsMethod({ kind }: Destination): boolean {
  return kind === "return" || kind === "finish";
}

/** Delivers a value that has no effects. */
export function deliver(destination: Destination, value: Insert): Statement[] {
  switch (destination.kind) {
    case "discard":
      return [];
    case "finish":
      return [returns(destination.value)];
    case "return":
      return [returns(value)];
    case "declare":
      return [
        constant(
          destination.name,
          value,
          // `const a = "x"` has the type "x" by itself, but `{ a: "x" }` would widen.
          destination.type === print(codeOf(value)) && !/^[[{]/.test(destination.type)
            ? null
            : destination.type,
        ),
      ];
    case "assign":
      return [assign(destination.name, value)];
    case "push":
      return [push(destination.name, value)];
  }
}

/** Delivers the value of a call, which must be made even if nothing wants its value. */
export function deliverCall(
  destination: Destination,
  call: Insert,
  hasOwnType = true,
): Statement[] {
  if (!isWanted(destination)) return [run(codeOf(call)), ...deliver(destination, "")];
  if (destination.kind !== "declare") return deliver(destination, call);
  const type = hasOwnType && !destination.keepsType ? null : destination.type;
  return [{ ...constant(destination.name, call, type), isDispensable: hasOwnType }];
}

/** For code with branches: a variable that they can each assign is declared before them. */
export function branching(
  destination: Destination,
  initial: Insert | null = null,
): [Statement[], Destination] {
  if (destination.kind !== "declare") return [[], destination];
  const { name, type, keepsType = false } = destination;
  return [
    [{ ...variable(name, initial, type), isSetOnce: true, keepsType }],
    { kind: "assign", name },
  ];
}

export function intoSlot({ variable: name, many }: Slot): Destination {
  return { kind: many ? "push" : "assign", name };
}

/** A new variable for a term's value. */
export function variableFor(
  writer: Writer,
  term: Term,
  scope: Scope,
  ...preferred: string[]
): Destination & { kind: "declare" } {
  const result = term.kind === "sequence" ? term.result : null;
  const picked =
    term.kind === "sequence" && result?.kind === "items"
      ? term.items[result.indexes[0] ?? 0]
      : null;
  const subject = result?.kind === "node" ? result.type : subjectOf(picked ?? term);
  const isNamed =
    subject !== null &&
    /^(?!(constructor|toString|valueOf|hasOwnProperty)$)[a-z]/i.test(subject) &&
    term.kind !== "literal" &&
    !writer.parameterOf(picked ?? term);
  const own =
    term.kind === "repeat"
      ? ["items", "innerItems"]
      : [...(isNamed ? [camelCase(subject)] : []), "value", "innerValue"];
  const [name, type] = [scope.locals.claim(...preferred, ...own), writer.typeOf(term)];
  writer.variables.types.set(name, type);
  return { kind: "declare", name, type };
}

export function nestedScope(scope: Scope): Scope {
  return { ...scope, locals: scope.locals.inner() };
}
