// TypeScript for the values of rules, nodes and labels.

import { membersOf } from "../../analysis/values/value-types.js";
import type { Analysis } from "../../analysis/analyse.js";
import { cycles, inverseOf, memoize, reachable } from "../../analysis/terms/graph.js";
import { ordinary, type Rule, type Term } from "../../analysis/terms/ir.js";
import type { NodeShape, ValueType } from "../../analysis/values/values.js";
import { UNRESOLVED } from "../../grammar/model.js";
import type { ModuleNames, NameSet } from "../names/names.js";
import { RESERVED_TYPE_NAMES } from "../names/reserved.js";
import { isNodeKey } from "../../analysis/terms/shapes.js";
import { pascalCase } from "../../analysis/terms/words.js";
import { docComment, stringLiteral } from "../code/text.js";
import { arrayOf, splitUnion, unionText } from "./type-text.js";

/** The type that a term's user code gives. */
export type CodeTypes = (term: Term) => string;

const MAX_COMPARED = 8;

export class TypeWriter {
  private readonly analysis: Analysis;
  private readonly names: ModuleNames;
  private readonly codeTypes: CodeTypes;
  /** An alias cannot name itself outside an array or an interface. */
  private readonly aliasCycles: Map<Rule, Set<Rule>>;
  private readonly rulesByName: Map<string, Rule>;
  private variables: NameSet | undefined;

  constructor(analysis: Analysis, names: ModuleNames, codeTypes: CodeTypes) {
    this.analysis = analysis;
    this.names = names;
    this.codeTypes = codeTypes;
    this.rulesByName = new Map(
      ordinary(analysis.program.rules).map((rule) => [rule.definition.name.text, rule]),
    );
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

  /** The name of a parameter's type variable, which hides no type of the module. */
  readonly variable = memoize((parameter: string): string => {
    const name = pascalCase(parameter).replace(/^(?![A-Z])/, "T");
    this.variables ??= this.names.values.inner();
    const candidates = [name, `T${name}`].filter((own) => !RESERVED_TYPE_NAMES.has(own));
    return this.variables.claim(...candidates);
  });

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
      case "union": {
        // Linters refuse a member that adds nothing, as `Name` does not in `Name | AnyName`.
        const plain = type.members.map((member) => this.plainMembersOf(member));
        const covers = (index: number, other: number): boolean =>
          plain[other]?.every(
            (own) =>
              plain[index]?.includes(own) || (own[0] === '"' && plain[index]?.includes("string")),
          ) ?? false;
        const isSpare = (index: number): boolean =>
          type.members.some(
            ({ kind }, other) =>
              other !== index &&
              (kind === "rule" || type.members[index]?.kind === "rule") &&
              covers(other, index) &&
              (other < index || !covers(index, other)),
          );
        const isFew = type.members.length <= MAX_COMPARED;
        const members = type.members.filter((_, index) => !isFew || !isSpare(index));
        return unionText(members.map((member) => this.text(member)));
      }
      case "node": {
        const { generics } = this.analysis.values;
        const args = type.args ?? (type.sequence ? generics.argumentsOf(type.sequence) : []);
        const texts = args.map((own) => this.text(own));
        // Linters refuse an argument that is the default anyway.
        const shape = texts.length > 0 ? this.analysis.values.nodes.get(type.name) : undefined;
        const variables = (shape && generics.nodeOf(shape)?.variables) ?? [];
        const isDefault = variables.every(
          (own, index) => !this.holdsNode(own.type) && this.text(own.type) === texts[index],
        );
        return this.names.typeOfNode(type.name) + angled(shape && isDefault ? [] : texts);
      }
      case "variable":
        return this.variable(type.name);
      case "rule":
        return this.names.typeOfRule(type.rule);
      case "code":
        return this.codeTypes(type.term);
    }
  }

  /** The text of such a default might lead back to the node that it belongs to. */
  private holdsNode(type: ValueType): boolean {
    return !membersOf(type).every(({ kind }) => kind === "rule" || kind === "string");
  }

  private isGeneric(name: string): boolean {
    const { nodes, generics } = this.analysis.values;
    const shape = nodes.get(name);
    return shape !== undefined && (generics.nodeOf(shape)?.variables.length ?? 0) > 0;
  }

  /** The nodes and strings that a type consists of; null if there is anything else in it. */
  private plainMembersOf(type: ValueType): string[] | null {
    if (type.kind === "rule" && (type.rule.definition.returns || this.aliasCycles.has(type.rule)))
      return null;
    const given = this.analysis.values.outermost(type);
    const isPlain = (own: ValueType): boolean =>
      ["string", "literal"].includes(own.kind) ||
      (own.kind === "node" && !this.isGeneric(own.name));
    return given.length > 0 && given.every(isPlain) ? given.map((own) => this.text(own)) : null;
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
        `${commentOn(rule)}export type ${alias} = ${returnsOf(rule) ?? this.inferredFor(rule)};`,
        ...interfaces,
      ];
    });
  }

  private interfaceOf(shape: NodeShape): string {
    const { name } = shape;
    const { tag } = this.analysis.program.grammar;
    const { fields, variables } = this.analysis.values.generics.nodeOf(shape) ?? {
      ...shape,
      variables: [],
    };
    const head = angled(
      variables.map((own) => `${this.variable(own.name)} = ${this.text(own.type)}`),
    );
    // A rule with an alias has its comment there.
    const owner = this.rulesByName.get(name);
    const isShared = owner && (owner.name !== name || this.names.aliasOf(owner) === null);
    // A field with a name that every node has is refused, and the compiler need not say so again.
    const lines = [
      `${tag}: ${stringLiteral(name)};`,
      ...fields
        .filter(({ name: own }) => !isNodeKey(own, tag))
        .map((field) => `${field.name}: ${this.text(field.type)};`),
    ];
    return `${isShared ? commentOn(owner) : ""}export interface ${this.names.typeOfNode(name)}${head} extends Span {\n${lines.join("\n")}\n}`;
  }
}

function angled(types: string[]): string {
  return types.length > 0 ? `<${types.join(", ")}>` : "";
}

function commentOn({ definition: { comment } }: Rule): string {
  if (comment === "") return "";
  // The compiler would take "@ts-ignore" as meant for the generated code.
  const lines = comment.replace(/@(?=ts-)/g, "\\@").split("\n");
  return `${docComment(lines.map((line) => line.replace(/^ /, "").trimEnd()))}\n`;
}
