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
import { Generics } from "./generics.js";
import { membersOf, NULL, STRING, unionOf, type Field, type ValueType } from "./value-types.js";

export { partsOf, type Field, type ValueType } from "./value-types.js";

type TypeOf = (term: Term) => ValueType;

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

export class Values {
  readonly typeOf: TypeOf = memoize((term) => this.typeFrom(term, this.typeOf));
  readonly generics: Generics;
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
    this.generics = new Generics(rules, this);
  }

  /** The kind of node that a sequence builds, if it builds one. */
  shapeOf(sequence: Sequence): NodeShape | undefined {
    const { result } = sequence;
    return result.kind === "node" && !isDoomed(sequence) ? this.nodes.get(result.type) : undefined;
  }

  labelType(label: Label, typeOf = this.typeOf): ValueType {
    const item = unionOf(label.binds.map((bind) => typeOf(bind)));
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

  /** A term's type, given those of its parts. */
  typeFrom(term: Term, typeOf: TypeOf): ValueType {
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
        return this.resultType(term, typeOf);
      case "choice":
        return unionOf(term.alternatives.map(typeOf));
      case "optional":
        return unionOf([typeOf(term.body), NULL]);
      case "repeat":
        return { kind: "array", item: typeOf(term.body) };
      case "climb":
        return unionOf([...term.operators.map(({ body }) => body), term.operand].map(typeOf));
      case "narrow":
        return unionOf(term.types.map((name) => ({ kind: "node", name })));
      case "compute":
        return { kind: "code", term };
      case "except":
      case "described":
      case "recover":
      case "bind":
      case "skipping":
      case "noted":
        return typeOf(term.body);
      default:
        return STRING;
    }
  }

  private resultType(sequence: Sequence, typeOf: TypeOf): ValueType {
    const { result, items } = sequence;
    if (isDoomed(sequence)) return unionOf([]);
    switch (result.kind) {
      case "node":
        return { kind: "node", name: result.type, sequence };
      case "action":
        return { kind: "code", term: sequence };
      case "record": {
        const fields = labelsOf(sequence).map((label) => ({
          name: label.name,
          type: this.labelType(label, typeOf),
        }));
        return { kind: "record", fields };
      }
      case "items": {
        const types = result.indexes.map((index) => typeOf(items[index] as Term));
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
