// The type of each term's value, and the fields of each kind of node.

import { memoize, reachable } from "../terms/graph.js";
import {
  codeOf,
  isDoomed,
  termsIn,
  type Program,
  type Rule,
  type Sequence,
  type Term,
} from "../terms/ir.js";
import { isComputed, labelsOf, type Label } from "./labels.js";
import { factsOf } from "../code/user-code.js";

export type ValueType =
  | { kind: "string" }
  | { kind: "literal"; text: string }
  | { kind: "null" }
  | { kind: "array"; item: ValueType }
  | { kind: "tuple"; items: ValueType[] }
  | { kind: "record"; fields: Field[] }
  /** With no members, it is `never`. */
  | { kind: "union"; members: ValueType[] }
  | { kind: "node"; name: string }
  | { kind: "rule"; rule: Rule }
  /** What the user code of this term gives. */
  | { kind: "code"; term: Term };

export interface Field {
  name: string;
  type: ValueType;
}

export interface NodeField extends Field {
  /** What it holds in a node made by an alternative that lacks it. */
  absent: "null" | "[]";
  isComputed: boolean;
}

export interface NodeShape {
  name: string;
  fields: NodeField[];
  sequences: Sequence[];
  /** The first rule that makes one. */
  rule: Rule;
}

const STRING: ValueType = { kind: "string" };
const NULL: ValueType = { kind: "null" };

export class Values {
  readonly typeOf = memoize((term: Term) => this.findType(term));
  readonly nodes = new Map<string, NodeShape>();
  private readonly visibleLabels: Map<Term, Map<string, Label>>;

  constructor({ rules }: Program, visibleLabels: Map<Term, Map<string, Label>>) {
    this.visibleLabels = visibleLabels;
    for (const rule of rules) {
      for (const term of termsIn(rule.body)) {
        if (term.kind !== "sequence" || term.result.kind !== "node" || isDoomed(term)) continue;
        const name = term.result.type;
        const shape = this.nodes.get(name) ?? { name, fields: [], sequences: [], rule };
        shape.sequences.push(term);
        this.nodes.set(name, shape);
      }
    }
    for (const shape of this.nodes.values()) shape.fields = this.sharedFields(shape.sequences);
  }

  labelType(label: Label): ValueType {
    const item = unionOf(label.binds.map(this.typeOf));
    if (label.many) return { kind: "array", item };
    return label.optional ? unionOf([item, NULL]) : item;
  }

  /** The labels that a term's user code reads. */
  labelsReadBy(term: Term): Label[] {
    const code = codeOf(term);
    const names = new Set(code ? factsOf(code).uses.map(({ name }) => name) : []);
    return [...(this.visibleLabels.get(term)?.values() ?? [])].filter(({ name }) =>
      names.has(name),
    );
  }

  /** What a type may be at its top, with the rules in it written out. */
  outermost(type: ValueType): ValueType[] {
    const inner = (part: ValueType): ValueType[] =>
      part.kind === "union"
        ? part.members
        : part.kind === "rule"
          ? [this.typeOf(part.rule.body)]
          : [];
    return [...reachable([type], inner)].filter(({ kind }) => kind !== "union" && kind !== "rule");
  }

  mayBeNull(type: ValueType): boolean {
    return this.outermost(type).some(({ kind }) => kind === "null");
  }

  /** The alternatives of what a rule gives. */
  givenBy(rule: Rule): ValueType[] {
    return membersOf(this.typeOf(rule.body));
  }

  private findType(term: Term): ValueType {
    switch (term.kind) {
      case "literal":
        return term.ignoreCase ? STRING : { kind: "literal", text: term.text };
      case "empty":
        return { kind: "literal", text: "" };
      case "call":
        return term.rule.isToken ? tokenType(term.rule) : { kind: "rule", rule: term.rule };
      case "left":
        return { kind: "rule", rule: term.rule };
      case "sequence":
        return this.resultType(term);
      case "choice":
        return unionOf(term.alternatives.map(this.typeOf));
      case "optional":
        return unionOf([this.typeOf(term.body), NULL]);
      case "repeat":
        return { kind: "array", item: this.typeOf(term.body) };
      case "climb":
        return unionOf([...term.operators.map(({ body }) => body), term.operand].map(this.typeOf));
      case "narrow":
        return unionOf(term.types.map((name) => ({ kind: "node", name })));
      case "compute":
        return { kind: "code", term };
      case "except":
      case "described":
      case "recover":
      case "bind":
      case "skipping":
        return this.typeOf(term.body);
      default:
        return STRING;
    }
  }

  private resultType(sequence: Sequence): ValueType {
    const { result, items } = sequence;
    if (isDoomed(sequence)) return unionOf([]);
    switch (result.kind) {
      case "node":
        return { kind: "node", name: result.type };
      case "action":
        return { kind: "code", term: sequence };
      case "record": {
        const fields = labelsOf(sequence).map((label) => ({
          name: label.name,
          type: this.labelType(label),
        }));
        return { kind: "record", fields };
      }
      case "items": {
        const types = result.indexes.map((index) => this.typeOf(items[index] as Term));
        return types.length === 1 ? unionOf(types) : { kind: "tuple", items: types };
      }
      default:
        return STRING;
    }
  }

  private sharedFields(sequences: Sequence[]): NodeField[] {
    const alternatives = sequences.map(labelsOf);
    const names = new Set(alternatives.flat().map(({ name }) => name));
    return [...names].map((name) => {
      const labels = alternatives.flat().filter((label) => label.name === name);
      const absent = labels.every(({ many }) => many) ? "[]" : "null";
      const types = labels.map((label) => this.labelType(label));
      if (labels.length < alternatives.length && absent === "null") types.push(NULL);
      return { name, type: unionOf(types), absent, isComputed: labels.every(isComputed) };
    });
  }
}

function membersOf(type: ValueType): ValueType[] {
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

function unionOf(types: ValueType[]): ValueType {
  const members = types.flatMap(membersOf);
  return members.length === 1 ? (members[0] as ValueType) : { kind: "union", members };
}

/** A token that only lists literals has their union as its type. */
export function tokenType({ body }: Rule): ValueType {
  const parts = body.kind === "choice" ? body.alternatives : [body];
  const texts = parts.flatMap((part) =>
    part.kind === "literal" && !part.ignoreCase ? [part.text] : [],
  );
  return texts.length === parts.length
    ? unionOf(texts.map((text) => ({ kind: "literal", text })))
    : STRING;
}
