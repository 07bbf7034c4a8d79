// The methods for all the ordinary rules of a class, and the guards that they share.

import type { Start } from "../../analysis/facts/starts.js";
import { keyOf, matchKey } from "../../analysis/facts/terminals.js";
import type { Test } from "../../analysis/facts/tests.js";
import { ownTerms } from "../../analysis/plan/uses.js";
import { groupsOf, memoize } from "../../analysis/terms/graph.js";
import { ordinary, type Rule, type Term } from "../../analysis/terms/ir.js";
import { leftCallees } from "../../analysis/terms/properties.js";
import { pascalCase, subjectOf } from "../../analysis/terms/words.js";
import type { RuleDefinition } from "../../grammar/model.js";
import { codeOf, isSameCode, js, type Code } from "../code/code.js";
import { conditionCode } from "../code/conditions.js";
import { method, type Declaration } from "../code/declarations.js";
import { returns } from "../code/statements.js";
import { stringLiteral } from "../code/text.js";
import type { ModuleContext } from "../context.js";
import { closureOf } from "./closures.js";
import { genericMethodOf, NotGeneric, type Argument, type GenericMethod } from "./generics.js";
import { ruleMethods } from "./rule-methods.js";
import type { Ruleset } from "./ruleset.js";
import type { Scope, Writer } from "./scope.js";
import { notingCondition, startCondition } from "./tests.js";
import { MethodWriter } from "./writer.js";

export class Rules implements Ruleset {
  readonly context: ModuleContext;
  readonly owner: string;
  readonly verb: string;
  readonly testedTokens = new Set<Rule>();
  private readonly names = new Map<string, string>();
  private readonly guards = new Map<string, Declaration | null>();
  private readonly usesOf: Map<RuleDefinition, Rule[]>;
  /** Undefined while one is being written. */
  private readonly generics = new Map<RuleDefinition, GenericMethod | null | undefined>();
  private count = 0;
  readonly numberOf = memoize((_term: Term) => this.count++);
  private ruleByStart: Map<string, Rule> | undefined;

  constructor(context: ModuleContext, owner = "Parser", verb = "parse") {
    this.context = context;
    this.owner = owner;
    this.verb = verb;
    const uses = ordinary(context.plan.used).filter(
      ({ definition }) => definition.parameters.length > 0,
    );
    this.usesOf = groupsOf(uses.map((rule) => [rule.definition, rule]));
  }

  /** Each rule's method and those of its parts, in grammar order, and then the guards. */
  methods(): Declaration[] {
    const methods = ordinary(this.context.plan.used).flatMap((rule) => {
      const generic = this.genericOf(rule);
      if (generic) return generic.uses.keys().next().value === rule ? generic.declarations : [];
      return ruleMethods(
        this,
        { rule, name: rule.name, parts: new Map(), generic: null },
        this.methodOf(rule),
      );
    });
    const guards = [...this.guards.values()].filter((guard) => guard !== null);
    return [...methods, ...guards.toSorted((a, b) => (a.name < b.name ? -1 : 1))];
  }

  methodOf(rule: Rule): string {
    const name = this.context.names.methodOf(rule);
    return this.verb === "parse"
      ? name
      : this.nameFor(`rule ${rule.name}`, () => [name.replace(/^parse/, this.verb)]);
  }

  nameFor(key: string, candidates: () => string[]): string {
    const name = this.names.get(key) ?? this.context.names.members.claim(...candidates());
    this.names.set(key, name);
    return name;
  }

  callOf(rule: Rule, caller: Writer, scope: Scope): { name: string; args: Code[] } {
    const generic = this.genericOf(rule);
    if (!generic) return { name: this.methodOf(rule), args: [] };
    const own = ownTerms(caller.rule.body).filter((term) => caller.parameterOf(term));
    const args = (generic.uses.get(rule) ?? []).map((argument) => {
      const code = this.argumentCode(argument, caller.rule, scope);
      // A rule that only hands its own argument on passes the variable.
      const same = own.find((term) =>
        isSameCode(code, this.argumentCode({ ...argument, term }, caller.rule, scope)),
      );
      const parameter = same && caller.parameterOf(same);
      if (!parameter || parameter.isLiteral !== (argument.kind === "literal")) return code;
      return codeOf(
        argument.kind === "guard" ? parameter.guard() : parameter.use(argument.isWanted),
      );
    });
    return { name: generic.name, args };
  }

  private argumentCode({ kind, term, isWanted }: Argument, rule: Rule, outer: Scope): Code {
    if (kind === "literal")
      return js`${term.kind === "literal" ? stringLiteral(term.text) : "null"}`;
    const [writer, scope] = this.detachedWriter(term, rule, rule.name);
    const start = this.context.plan.starts.of(term);
    if (kind === "parser")
      return closureOf(writer, term, isWanted, { ...scope, locals: outer.locals.inner() });
    return start?.notes
      ? js`() => ${conditionCode(startCondition(writer, start, subjectOf(term)))}`
      : js`null`;
  }

  /** A writer for code that needs no variables. The methods for its parts stand with the guards. */
  private detachedWriter(term: Term, rule: Rule, name: string): [MethodWriter, Scope] {
    const writer = new MethodWriter(this, { rule, name, parts: this.guards, generic: null }, term);
    return [writer, writer.open().scope];
  }

  private genericOf(rule: Rule): GenericMethod | null {
    const { definition } = rule;
    const uses = this.usesOf.get(definition);
    if (!uses) return null;
    if (!this.generics.has(definition)) {
      this.generics.set(definition, undefined);
      this.generics.set(definition, genericMethodOf(this, uses));
    }
    const generic = this.generics.get(definition);
    if (generic === undefined) throw new NotGeneric();
    return generic?.uses.has(rule) ? generic : null;
  }

  guardOf(start: Start, subject: string | null, rule: Rule): string {
    const key = startKey(start, this.numberOf);
    this.ruleByStart ??= this.findRulesByStart();
    const known = this.ruleByStart.get(key)?.name;
    const words = known
      ? [known, `${known} start`]
      : [
          ...(subject ? [subject, `${subject} in ${rule.name}`] : []),
          `${rule.name} part`,
          `${rule.name} other part`,
        ];
    const name = this.nameFor(`guard ${key}`, () => words.map((own) => `at${pascalCase(own)}`));
    if (this.guards.has(name)) return name;
    this.guards.set(name, null);
    const [writer, scope] = this.detachedWriter(rule.body, rule, name.slice("at".length));
    const body = [returns(conditionCode(notingCondition(writer, start, scope)))];
    this.guards.set(name, method({ name, returns: "boolean", body }, this.owner));
    return name;
  }

  /** A guard is called after the innermost rule that begins in its way, or the first that has the description. */
  private findRulesByStart(): Map<string, Rule> {
    const { used, starts, canBeEmpty } = this.context.plan;
    const keys = new Map(
      ordinary(used)
        .map((rule) => [rule, starts.of(rule.body)] as const)
        .flatMap(([rule, start]) =>
          start ? [[rule, startKey(start, this.numberOf)] as const] : [],
        ),
    );
    const isInherited = (rule: Rule): boolean =>
      leftCallees(rule.body, canBeEmpty).some((callee) => keys.get(callee) === keys.get(rule));
    const rank = (rule: Rule): number =>
      rule.definition.description !== null ? 0 : isInherited(rule) ? 2 : 1;
    const ranked = [...keys].toSorted(([a], [b]) => rank(a) - rank(b));
    return new Map(ranked.toReversed().map(([rule, key]) => [key, rule]));
  }
}

type Numbering = (term: Term) => number;

/** Equal for starts that one guard can serve. */
function startKey({ test, notes }: Start, numberOf: Numbering): string {
  return JSON.stringify([
    testKey(test, numberOf),
    notes?.map(({ when, names }) => [testKey(when, numberOf), names.toSorted()]),
  ]);
}

function testKey(test: Test, numberOf: Numbering): unknown {
  switch (test.kind) {
    case "terminal":
      return keyOf(test.terminal);
    case "ahead":
      return ["ahead", matchKey(test.body) ?? numberOf(test.body)];
    case "not":
      return ["not", testKey(test.test, numberOf)];
    case "all":
    case "any":
      return [test.kind, test.parts.map((part) => testKey(part, numberOf))];
    default:
      return test.kind === "chars" ? test.chars : test.kind;
  }
}
