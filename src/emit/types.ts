// TypeScript for the values of rules, nodes and labels.

import type { Analysis } from "../analysis/analyse.js";
import { cycles, reachable } from "../analysis/graph.js";
import type { Rule, Term } from "../analysis/ir.js";
import type { NodeShape, ValueType } from "../analysis/values.js";
import { UNRESOLVED } from "../grammar/model.js";
import type { ModuleNames } from "./names.js";
import { stringLiteral } from "./text.js";

/** The type that a term's user code gives. */
export type CodeTypes = (term: Term) => string;

export class TypeWriter {
  private readonly analysis: Analysis;
  private readonly names: ModuleNames;
  private readonly codeTypes: CodeTypes;
  /** An alias cannot name itself outside an array or an interface. */
  private readonly aliasCycles: Map<Rule, Set<Rule>>;

  constructor(analysis: Analysis, names: ModuleNames, codeTypes: CodeTypes) {
    this.analysis = analysis;
    this.names = names;
    this.codeTypes = codeTypes;
    const inferred = analysis.program.rules.filter(
      (rule) => !rule.isToken && !rule.definition.returns,
    );
    this.aliasCycles = cycles(inferred, (rule) =>
      rule.definition.returns
        ? []
        : this.membersOf(rule).flatMap((type) => (type.kind === "rule" ? [type.rule] : [])),
    );
  }

  ofTerm(term: Term): string {
    return this.text(this.analysis.values.typeOf(term));
  }

  /** Whether user code may give null or undefined, as far as its type plainly says. */
  mayBeNullish(term: Term): boolean {
    return !splitUnion(this.codeTypes(term)).every((member) =>
      /^(string|number|boolean|bigint|".*"|\{[^]*\}|[^]*\])$/.test(member),
    );
  }

  text(type: ValueType): string {
    switch (type.kind) {
      case "string":
      case "null":
        return type.kind;
      case "literal":
        // Only the compiler sees this, since a grammar with such a fault gives no module.
        return type.text.startsWith(UNRESOLVED) ? "any" : stringLiteral(type.text);
      case "array":
        return arrayOf(this.text(type.item));
      case "tuple":
        return `[${type.items.map((item) => this.text(item)).join(", ")}]`;
      case "record":
        return `{ ${type.fields.map(({ name, type: field }) => `${name}: ${this.text(field)}`).join("; ")} }`;
      case "union":
        return unionText(type.members.map((member) => this.text(member)));
      case "node":
        return this.names.typeOfNode(type.name);
      case "rule":
        return this.names.typeOfRule(type.rule);
      case "code":
        return this.codeTypes(type.term);
    }
  }

  /** What a rule's alternatives give, whatever it declares with `returns`. */
  inferredFor(rule: Rule): string {
    const cycle = this.aliasCycles.get(rule);
    const isInCycle = (type: ValueType): boolean =>
      type.kind === "rule" && (type.rule === rule || cycle?.has(type.rule) === true);
    const members = reachable(this.membersOf(rule), (type) =>
      type.kind === "rule" && isInCycle(type) ? this.membersOf(type.rule) : [],
    );
    return this.text({ kind: "union", members: [...members].filter((type) => !isInCycle(type)) });
  }

  /** Each rule's type, followed by the interfaces of the nodes that it is first to make. */
  declarations(returnsOf: (rule: Rule) => string | undefined): string[] {
    const shapes = new Map<Rule, NodeShape[]>();
    for (const shape of this.analysis.values.nodes.values())
      shapes.set(shape.rule, [...(shapes.get(shape.rule) ?? []), shape]);
    return this.analysis.program.rules.flatMap((rule) => {
      const alias = this.names.aliasOf(rule);
      const interfaces = (shapes.get(rule) ?? []).map((shape) => this.interfaceOf(shape));
      if (alias === null || this.names.exported.has(alias)) return interfaces;
      if (this.names.declared.has(alias)) return [`export type { ${alias} };`, ...interfaces];
      return [
        `export type ${alias} = ${returnsOf(rule) ?? this.inferredFor(rule)};`,
        ...interfaces,
      ];
    });
  }

  private interfaceOf({ name, fields }: NodeShape): string {
    const lines = [
      `type: ${stringLiteral(name)};`,
      ...fields.map((field) => `${field.name}: ${this.text(field.type)};`),
    ];
    return `export interface ${this.names.typeOfNode(name)} extends Span {\n${lines.join("\n")}\n}`;
  }

  private membersOf(rule: Rule): ValueType[] {
    const type = this.analysis.values.typeOf(rule.body);
    return type.kind === "union" ? type.members : [type];
  }
}

export function arrayOf(item: string): string {
  return /^[\w.]+(\[\])*$/.test(item) ? `${item}[]` : `(${item})[]`;
}

export function unionText(members: string[]): string {
  const parts = new Set(members.flatMap(splitUnion).filter((member) => member !== "never"));
  const distinct = new Set(
    [...parts].map((part) => (parts.size > 1 && isFunction(part) ? `(${part})` : part)),
  );
  if (distinct.has("unknown")) return "unknown";
  if (distinct.has("true") && distinct.has("false")) distinct.add("boolean");
  const needed = [...distinct].filter(
    (member) =>
      !(distinct.has("string") && /^"(\\.|[^"\\])*"$/.test(member)) &&
      !(distinct.has("boolean") && /^(true|false)$/.test(member)),
  );
  const ordered = needed.toSorted((a, b) => Number(a === "null") - Number(b === "null"));
  return ordered.join(" | ") || "never";
}

/** A function type swallows a `|` after it. */
function isFunction(type: string): boolean {
  return offsetsOutsideBrackets(type, "=>").length > 0;
}

export function splitUnion(type: string): string[] {
  if (isFunction(type)) return [type];
  const bars = offsetsOutsideBrackets(type, "|");
  return [-1, ...bars].map((bar, index) => type.slice(bar + 1, bars[index]).trim());
}

function offsetsOutsideBrackets(type: string, symbol: string): number[] {
  const offsets: number[] = [];
  let depth = 0;
  for (const { 0: part, index } of type.matchAll(/"(?:\\.|[^"\\])*"|=>|[^]/g)) {
    if ("([{<".includes(part)) depth++;
    else if (")]}>".includes(part)) depth--;
    else if (part === symbol && depth === 0) offsets.push(index);
  }
  return offsets;
}
