// TypeScript for the values of rules, nodes and labels.

import type { Analysis } from "../../analysis/analyse.js";
import { cycles, inverseOf, reachable } from "../../analysis/terms/graph.js";
import type { Rule, Term } from "../../analysis/terms/ir.js";
import type { NodeShape, ValueType } from "../../analysis/values/values.js";
import { UNRESOLVED } from "../../grammar/model.js";
import type { ModuleNames } from "../names/names.js";
import { stringLiteral } from "../code/text.js";
import { arrayOf, splitUnion, unionText } from "./type-text.js";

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
        : analysis.values
            .givenBy(rule)
            .flatMap((type) => (type.kind === "rule" ? [type.rule] : [])),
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
    const { values } = this.analysis;
    const cycle = this.aliasCycles.get(rule);
    const isInCycle = (type: ValueType): boolean =>
      type.kind === "rule" && (type.rule === rule || cycle?.has(type.rule) === true);
    const members = reachable(values.givenBy(rule), (type) =>
      type.kind === "rule" && isInCycle(type) ? values.givenBy(type.rule) : [],
    );
    return this.text({ kind: "union", members: [...members].filter((type) => !isInCycle(type)) });
  }

  /** Each rule's type, followed by the interfaces of the nodes that it is first to make. */
  declarations(returnsOf: (rule: Rule) => string | undefined): string[] {
    const shapesOf = inverseOf([...this.analysis.values.nodes.values()], ({ rule }) => [rule]);
    return this.analysis.program.rules.flatMap((rule) => {
      const alias = this.names.aliasOf(rule);
      const interfaces = shapesOf(rule).map((shape) => this.interfaceOf(shape));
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
}
