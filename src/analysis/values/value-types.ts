// Types of values, as data.

import type { Rule, Sequence, Term } from "../terms/ir.js";

export type ValueType =
  | { kind: "string" }
  | { kind: "literal"; text: string }
  | { kind: "null" }
  | { kind: "array"; item: ValueType }
  | { kind: "tuple"; items: ValueType[] }
  | { kind: "record"; fields: Field[] }
  /** With no members, it is `never`. */
  | { kind: "union"; members: ValueType[] }
  /** Its type arguments are `args`, or else those of the `sequence` that builds it. */
  | { kind: "node"; name: string; sequence?: Sequence; args?: ValueType[] }
  | Variable
  | { kind: "rule"; rule: Rule }
  /** What the user code of this term gives. */
  | { kind: "code"; term: Term };

/** A parameter, in the types that `Generics` gives. `terms` are the arguments that it stands for. */
export interface Variable {
  kind: "variable";
  name: string;
  terms: Term[];
}

export interface Field {
  name: string;
  type: ValueType;
}

export const STRING: ValueType = { kind: "string" };
export const NULL: ValueType = { kind: "null" };

export function membersOf(type: ValueType): ValueType[] {
  return type.kind === "union" ? type.members : [type];
}

/** The types that a type is put together from; none for a node or a rule, which it only names. */
export function partsOf(type: ValueType): ValueType[] {
  switch (type.kind) {
    case "array":
      return [type.item];
    case "tuple":
      return type.items;
    case "record":
      return type.fields.map((field) => field.type);
    case "union":
      return type.members;
    default:
      return [];
  }
}

export function unionOf(types: ValueType[]): ValueType {
  const members = types.flatMap(membersOf);
  return members.length === 1 ? (members[0] as ValueType) : { kind: "union", members };
}
