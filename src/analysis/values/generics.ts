// The types of rules with parameters, with each parameter left as a type variable.
//
//   List<X> = "[" items:X* "]"
//
// makes one interface, `List<X> { items: X[] }`, and the use `List<A>` has the type `List<A>`.
// A field that cannot be written in terms of the parameters, such as `first:{ items[0] }`, gets a
// variable of its own.

import { groupsOf, memoize, reachable } from "../terms/graph.js";
import { childrenOf, termsIn } from "../terms/ir.js";
import type { Rule, Sequence, Term, TermOf } from "../terms/ir.js";
import { labelsOf } from "./labels.js";
import {
  NULL,
  partsOf,
  unionOf,
  type Field,
  type ValueType,
  type Variable,
} from "./value-types.js";
import type { NodeShape, Values } from "./values.js";

export interface GenericNode {
  /** Each with the union of what it stands for in all uses. */
  variables: Field[];
  fields: Field[];
}

/** The variable that a parameter stands for: undefined if its type is known, null if it has none. */
type Meaning = (parameter: string) => string | null | undefined;

/** The sequences with which one use of a rule builds one kind of node. */
interface Use {
  shape: NodeShape;
  sequences: Sequence[];
  /** The arguments whose values end up in the node, by parameter. */
  given: Map<string, Set<Term>>;
}

/** Stands where a type cannot be written with variables. */
const UNWRITABLE: Variable = { kind: "variable", name: "", terms: [] };
const AS_WRITTEN: Meaning = (parameter) => parameter;
const KNOWN: Meaning = () => undefined;

export class Generics {
  private readonly values: Values;
  private uses = new Map<Sequence, Use>();
  private readonly usesOf: Map<NodeShape, Use[]>;
  /** The fields of each node that cannot be written in terms of parameters. */
  private readonly opaque = new Map<NodeShape, Set<string>>();
  private readonly entered = new Set<Rule>();

  constructor(rules: Rule[], values: Values) {
    this.values = values;
    for (const rule of rules) this.findUses(rule.body, new Map());
    const uses = [...new Set(this.uses.values())].filter((use) => use.sequences.some(isOpen));
    this.usesOf = groupsOf(uses.map((use) => [use.shape, use]));
    this.uses = new Map(uses.flatMap((use) => use.sequences.map((sequence) => [sequence, use])));
    while (this.settle(uses));
  }

  /** What a use of a rule gives, in terms of its parameters; null where that cannot be said. */
  ofRule(rule: Rule): ValueType | null {
    return rule.definition.returns ? { kind: "rule", rule } : this.ofTerm(rule.body);
  }

  /** The same for a term inside such a rule. */
  ofTerm(term: Term): ValueType | null {
    const type = this.generic(term, AS_WRITTEN);
    return variablesIn(type).includes(UNWRITABLE) ? null : type;
  }

  /** Null for a node that is the same in every use. */
  readonly nodeOf = memoize((shape: NodeShape): GenericNode | null => {
    const uses = this.usesOf.get(shape) ?? [];
    const names = this.variablesOf(shape);
    if (names.length === 0) return null;
    const variables = names.map((name) => ({
      name,
      type: unionOf(uses.map((use) => this.argumentFor(use, name))),
    }));
    const fields = shape.fields.map(({ name, type }): Field => {
      if (!this.opaque.get(shape)?.has(name))
        return { name, type: unionOf(shape.sequences.map((own) => this.fieldOf(own, name))) };
      if (!names.includes(ownVariable(name))) return { name, type };
      const plain = shape.sequences.filter((sequence) => !this.uses.has(sequence));
      const variable: ValueType = { kind: "variable", name: ownVariable(name), terms: [] };
      return { name, type: unionOf([variable, ...plain.map((own) => this.fieldOf(own, name))]) };
    });
    return { variables, fields };
  });

  /** The type arguments of the node that a sequence builds. */
  argumentsOf(sequence: Sequence): ValueType[] {
    const use = this.uses.get(sequence);
    const shape = this.values.shapeOf(sequence);
    const names = shape ? this.variablesOf(shape) : [];
    return names.map((name) => (use ? this.argumentFor(use, name) : unionOf([])));
  }

  private findUses(term: Term, outer: Map<string, Use>): void {
    // An argument belongs to the rule that it is written in, and so is another use.
    const uses = term.parameter === undefined ? outer : new Map<string, Use>();
    const shape = term.kind === "sequence" && this.values.shapeOf(term);
    if (shape) {
      const use: Use = uses.get(shape.name) ?? { shape, sequences: [], given: new Map() };
      use.sequences.push(term);
      uses.set(shape.name, use);
      this.uses.set(term, use);
    }
    for (const child of childrenOf(term)) this.findUses(child, uses);
  }

  /** One node can hold another, so this is repeated for as long as it tells of a change. */
  private settle(uses: Use[]): boolean {
    let hasChanged = false;
    for (const { shape, sequences, given } of uses) {
      const opaque = this.opaque.get(shape) ?? new Set();
      for (const { name } of shape.fields.filter((field) => !opaque.has(field.name))) {
        const variables = sequences.flatMap((own) => variablesIn(this.fieldOf(own, name)));
        if (variables.includes(UNWRITABLE)) {
          this.opaque.set(shape, opaque.add(name));
          for (const use of uses) use.given.clear();
          return true;
        }
        for (const variable of variables) {
          const known = given.get(variable.name);
          const terms = new Set([...(known ?? []), ...variable.terms]);
          hasChanged ||= terms.size !== known?.size;
          given.set(variable.name, terms);
        }
      }
    }
    return hasChanged;
  }

  private variablesOf(shape: NodeShape): string[] {
    const uses = this.usesOf.get(shape) ?? [];
    const order = shape.rule.definition.parameters.map(({ text }) => text);
    const parameters = [...new Set(uses.flatMap(({ given }) => [...given.keys()]))];
    const opaque = shape.fields.filter(({ name }) => this.opaque.get(shape)?.has(name));
    return [
      ...parameters.toSorted((a, b) => order.indexOf(a) - order.indexOf(b)),
      ...(uses.length > 1 ? opaque.map(({ name }) => ownVariable(name)) : []),
    ];
  }

  private argumentFor({ shape, sequences, given }: Use, variable: string): ValueType {
    const field = shape.fields.find(({ name }) => ownVariable(name) === variable);
    if (!field) return unionOf([...(given.get(variable) ?? [])].map(this.values.typeOf));
    return unionOf(sequences.map((own) => this.fieldOf(own, field.name, KNOWN)));
  }

  private fieldOf(sequence: Sequence, name: string, meaning = AS_WRITTEN): ValueType {
    const label = labelsOf(sequence).find((own) => own.name === name);
    if (label) return this.values.labelType(label, (bind) => this.generic(bind, meaning));
    const field = this.values.shapeOf(sequence)?.fields.find((own) => own.name === name);
    return field?.absent === "null" ? NULL : { kind: "array", item: unionOf([]) };
  }

  private generic(term: Term, meaning: Meaning): ValueType {
    if (meaning === KNOWN) return this.values.typeOf(term);
    if (term.parameter !== undefined) return this.variable(term.parameter, [term], meaning);
    if (term.kind === "call" || term.kind === "left") return this.ofCall(term, meaning);
    const type = this.values.typeFrom(term, (part) => this.generic(part, meaning));
    if (type.kind === "code" && type.term === term)
      return this.readsVariable(term, meaning) ? UNWRITABLE : type;
    const use = term.kind === "sequence" && this.uses.get(term);
    if (!use || type.kind !== "node") return type;
    if (this.opaque.has(use.shape)) return UNWRITABLE;
    const args = this.variablesOf(use.shape).map((name) => {
      const terms = use.given.get(name);
      return terms ? this.variable(name, [...terms], meaning) : unionOf([]);
    });
    return { ...type, args };
  }

  private variable(parameter: string, terms: Term[], meaning: Meaning): ValueType {
    const name = meaning(parameter);
    if (name === undefined) return unionOf(terms.map(this.values.typeOf));
    return name === null ? UNWRITABLE : { kind: "variable", name, terms };
  }

  /** No alias is generic, so the type of a rule that is passed a parameter is written out. */
  private ofCall(call: TermOf<"call" | "left">, meaning: Meaning): ValueType {
    const { rule, passed } = call;
    const type = this.values.typeOf(call);
    if (!varies(call, meaning) || rule.definition.returns || type.kind === "string") return type;
    if (rule.isToken || this.entered.has(rule)) return UNWRITABLE;
    this.entered.add(rule);
    const inner = this.generic(rule.body, (parameter) => {
      const own = passed?.get(parameter);
      return own ? meaning(own) : own;
    });
    this.entered.delete(rule);
    return inner;
  }

  private readsVariable(code: Term, meaning: Meaning): boolean {
    const read = reachable([code], (term) =>
      this.values.labelsReadBy(term).flatMap(({ binds }) => binds.flatMap((own) => termsIn(own))),
    );
    return [...read].some((term) => varies(term, meaning));
  }
}

/** Whether a term is an argument, or passes one on, whose type is not known. */
function varies(term: Term, meaning: Meaning): boolean {
  if (term.parameter !== undefined) return meaning(term.parameter) !== undefined;
  const passed = "passed" in term ? [...(term.passed?.values() ?? [])] : [];
  return passed.some((parameter) => parameter === null || meaning(parameter) !== undefined);
}

function isOpen({ items }: Sequence): boolean {
  return items.flatMap((item) => termsIn(item)).some((term) => varies(term, AS_WRITTEN));
}

/** No parameter has a dot in its name. */
function ownVariable(field: string): string {
  return `.${field}`;
}

export function variablesIn(type: ValueType): Variable[] {
  if (type.kind === "variable") return [type];
  return (type.kind === "node" ? (type.args ?? []) : partsOf(type)).flatMap(variablesIn);
}
