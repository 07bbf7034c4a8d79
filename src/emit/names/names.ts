// Gives everything in a module a name that collides with nothing, and never a number.

import type { Analysis } from "../../analysis/analyse.js";
import { codeOf, ordinary, termsOf, type Rule } from "../../analysis/terms/ir.js";
import { KEYWORDS } from "../../analysis/code/keywords.js";
import { factsOf } from "../../analysis/code/user-code.js";
import { camelCase, pascalCase } from "../../analysis/terms/words.js";
import { API_NAMES, RESERVED_TYPE_NAMES, UTILITY_TYPES } from "./reserved.js";

export class NameSet {
  private readonly taken: Set<string>;
  private readonly outer: NameSet | null;

  constructor(taken: Iterable<string>, outer: NameSet | null = null) {
    this.taken = new Set(taken);
    this.outer = outer;
  }

  has(name: string): boolean {
    return this.taken.has(name) || (this.outer?.has(name) ?? false);
  }

  /** Whether the name was claimed here or further out, rather than ruled out from the start. */
  hasOwn(name: string): boolean {
    return this.outer !== null && (this.taken.has(name) || this.outer.hasOwn(name));
  }

  /** The first free candidate; failing that, the last one, lengthened. */
  claim(...candidates: string[]): string {
    let name = candidates.find((candidate) => !this.has(candidate)) ?? candidates.at(-1) ?? "";
    while (this.has(name)) name += name === name.toUpperCase() ? "_TOO" : "Too";
    this.taken.add(name);
    return name;
  }

  inner(): NameSet {
    return new NameSet([], this);
  }
}

export class ModuleNames {
  readonly values: NameSet;
  /** What %code and %setup declare at the module's level. */
  readonly declared: Set<string>;
  readonly exported: Set<string>;
  /** Support declarations that had to give way to the grammar's own names. */
  private readonly renamed = new Map<string, string>();
  readonly members: NameSet;
  private readonly roles = new Map<string, string>();
  /** The support declarations, which no local variable may hide. */
  readonly supporting: string[];
  private readonly methods = new Map<string, string>();
  private readonly ruleTypes = new Map<Rule, string>();
  private readonly nodeTypes = new Map<string, string>();

  /** `flagExports` keep their names, though a label may have one of them too. */
  constructor(
    { program, values }: Analysis,
    supportNames: string[],
    supportMembers: string[],
    flagExports: string[] = [],
  ) {
    this.members = new NameSet(supportMembers);
    const { rules, grammar } = program;
    const blocks = [...grammar.code, ...grammar.setup].map((code) => factsOf(code, true));
    this.declared = new Set(
      blocks.flatMap(({ declarations }) => declarations.map(({ name }) => name)),
    );

    this.exported = new Set(blocks.flatMap(({ exports }) => [...exports]));

    const types = new NameSet([...RESERVED_TYPE_NAMES, ...this.declared]);
    const claimType = (name: string): string => types.claim(name, `${name}Node`, `${name}NodeNode`);
    const isOwnNode = (rule: Rule): boolean =>
      rule.definition.returns === null &&
      values
        .outermost(values.typeOf(rule.body))
        .every((type) => type.kind === "node" && type.name === rule.name) &&
      values.nodes.has(rule.name);
    // Names that need no change go first, so that no changed name takes one of them.
    const unchangedFirst = <T extends { name: string }>(items: T[]): T[] =>
      items.toSorted((a, b) => Number(types.has(a.name)) - Number(types.has(b.name)));
    const aliases = ordinary(rules).filter((rule) => !isOwnNode(rule));
    for (const owner of unchangedFirst([...aliases, ...values.nodes.values()])) {
      if (!("definition" in owner)) this.nodeTypes.set(owner.name, claimType(owner.name));
      else if (owner.definition.returns?.text === owner.name && this.declared.has(owner.name))
        this.ruleTypes.set(owner, owner.name);
      else this.ruleTypes.set(owner, claimType(owner.name));
    }

    const terms = termsOf(rules);
    const labels = terms.flatMap((term) => (term.kind === "bind" ? [term.name] : []));
    const codes = [...terms.map(codeOf), grammar.state, grammar.scanner].flatMap((code) =>
      code ? [factsOf(code)] : [],
    );
    const used = [...blocks, ...codes].flatMap(({ uses }) => uses.map(({ name }) => name));
    const own = [
      ...this.declared,
      ...this.ruleTypes.values(),
      ...this.nodeTypes.values(),
      ...labels,
      ...used,
    ];
    const ownNames = new Set(own);
    // Local variables are named after rules.
    const locals = rules.map(({ name }) => camelCase(name));
    this.values = new NameSet([...KEYWORDS, ...API_NAMES, ...own, ...locals, ...supportNames]);
    for (const name of supportNames) {
      if (API_NAMES.has(name) || flagExports.includes(name) || !ownNames.has(name)) continue;
      const prefixed =
        name === name.toUpperCase()
          ? `PARSER_${name}`
          : /^[A-Z]/.test(name)
            ? `Parser${name}`
            : `${name}ForParser`;
      this.renamed.set(name, this.values.claim(name === "Parser" ? "GeneratedParser" : prefixed));
    }

    for (const name of UTILITY_TYPES)
      if (types.has(name)) this.renamed.set(name, `globalThis.${name}`);

    this.supporting = supportNames.flatMap((name) =>
      API_NAMES.has(name) ? [] : this.support(name),
    );

    const isPlain = (rule: Rule): boolean => pascalCase(rule.name) === rule.name;
    for (const rule of rules.toSorted((a, b) => Number(isPlain(b)) - Number(isPlain(a)))) {
      const verb = rule.isToken ? "scan" : "parse";
      this.methods.set(
        rule.name,
        this.members.claim(verb + (pascalCase(rule.name) || rule.name), `${verb}_${rule.name}`),
      );
    }
  }

  /** The name under which a support declaration stands in this module. */
  support(name: string): string {
    return this.renamed.get(name) ?? name;
  }

  methodOf(rule: Rule): string {
    return this.methods.get(rule.name) ?? "";
  }

  /** Such as `takeName`, for the verb `take`. */
  tokenMethodOf(rule: Rule, verb: string): string {
    const name = this.methodOf(rule).replace(/^scan/, verb);
    return this.memberFor(rule, verb, name, `${name}Token`);
  }

  /** The member that serves a rule in some `role`. It is claimed when it is first asked for. */
  memberFor(rule: Rule, role: string, ...candidates: string[]): string {
    const key = `${role} ${rule.name}`;
    const name = this.roles.get(key) ?? this.members.claim(...candidates);
    this.roles.set(key, name);
    return name;
  }

  /** Null for a rule that only makes the node of its own name, and so shares its interface. */
  aliasOf(rule: Rule): string | null {
    return this.ruleTypes.get(rule) ?? null;
  }

  typeOfRule(rule: Rule): string {
    return this.aliasOf(rule) ?? this.typeOfNode(rule.name);
  }

  typeOfNode(name: string): string {
    return this.nodeTypes.get(name) ?? name;
  }
}
