// One method for all uses of a rule with parameters: `List<"(", Expr, ")">` becomes
// `this.parseList("(", () => this.parseExpr(), ")")`. Each use is planned by itself, so this is
// done for those uses whose code comes out the same.

import { ownTerms } from "../../analysis/plan/uses.js";
import { groupsOf } from "../../analysis/terms/graph.js";
import { codeOf, termsIn, written, type Rule, type Term } from "../../analysis/terms/ir.js";
import { camelCase, pascalCase } from "../../analysis/terms/words.js";
import { variablesIn } from "../../analysis/values/generics.js";
import type { ValueType } from "../../analysis/values/values.js";
import { print } from "../code/code.js";
import type { Declaration } from "../code/declarations.js";
import { variablesUsed } from "../code/statements.js";
import type { ModuleContext } from "../context.js";
import { localNames } from "../user-code/writer.js";
import { ruleMethods } from "./rule-methods.js";
import type { Generic, Ruleset } from "./ruleset.js";
import type { Parameter } from "./scope.js";

/** What a caller passes for a parameter. */
export interface Argument {
  kind: "literal" | "parser" | "guard";
  term: Term;
  isWanted: boolean;
}

export interface GenericMethod {
  name: string;
  declarations: Declaration[];
  /** The uses that it serves, each with its arguments. */
  uses: Map<Rule, Argument[]>;
}

/** Thrown where the code for a use cannot do without knowing its arguments. */
export class NotGeneric extends Error {}

export function genericMethodOf(ruleset: Ruleset, uses: Rule[]): GenericMethod | null {
  const own = uses[0]?.definition.name.text ?? "";
  const name = ruleset.nameFor(`generic ${own}`, () => [
    ruleset.verb + pascalCase(own),
    `${ruleset.verb}Any${pascalCase(own)}`,
  ]);
  const drafts = uses.flatMap((rule) => {
    try {
      const generic = new GenericUse(ruleset.context, rule);
      const declarations = ruleMethods(
        ruleset,
        { rule, name: own, parts: new Map(), generic },
        name,
        (body) => generic.signature(variablesUsed(body)),
      );
      const text = declarations
        .flatMap(({ kind, code }) => (kind === "field" ? [] : print(code)))
        .join();
      return [{ text, rule, declarations, args: generic.args }];
    } catch (thrown) {
      if (thrown instanceof NotGeneric) return [];
      throw thrown;
    }
  });
  const [alike] = [...groupsOf(drafts.map((draft) => [draft.text, draft])).values()].toSorted(
    (a, b) => b.length - a.length,
  );
  return alike
    ? {
        name,
        declarations: alike[0].declarations,
        uses: new Map(alike.map(({ rule, args }) => [rule, args])),
      }
    : null;
}

interface Variable extends Argument {
  parameter: string;
  name: string;
}

class GenericUse implements Generic {
  args: Argument[] = [];
  private readonly context: ModuleContext;
  private readonly rule: Rule;
  private readonly parameters = new Map<Term, Parameter>();
  private readonly all: Variable[] = [];

  constructor(context: ModuleContext, rule: Rule) {
    this.context = context;
    this.rule = rule;
    const { plan, analysis } = context;
    const terms = ownTerms(rule.body);
    const roots = terms.filter(({ parameter }) => parameter !== undefined);
    const readsLabels = terms.some(
      (term) => !roots.includes(term) && analysis.values.labelsReadBy(written(term)).length > 0,
    );
    const isRecursive = rule.grows || rule.body.kind === "climb" || plan.remembered.has(rule);
    if (readsLabels || isRecursive || rule.definition.returns) throw new NotGeneric();
    const locals = localNames(context, written(rule.body)).inner();
    const labels = termsIn(rule.body).flatMap((term) => (term.kind === "bind" ? term.name : []));
    for (const name of ["start", "mark", "items", ...labels])
      if (!locals.has(name)) locals.claim(name);
    for (const { text: parameter } of rule.definition.parameters) {
      const copies = roots.filter((term) => term.parameter === parameter);
      const [term] = copies;
      if (!term) continue;
      if (new Set(copies.map((own) => this.planOf(own))).size > 1) throw new NotGeneric();
      const isLiteral = plan.lexicon.has(term) && !term.silent && !term.ignoreCase;
      const base = camelCase(parameter) || "argument";
      const name = locals.claim(base, isLiteral ? `${base}Text` : `parse${pascalCase(base)}`);
      const value: Variable = {
        kind: isLiteral ? "literal" : "parser",
        term,
        isWanted: false,
        parameter,
        name,
      };
      const guard: Variable = {
        ...value,
        kind: "guard",
        name: locals.claim(`at${pascalCase(base)}`),
      };
      this.all.push(value, guard);
      const use = (isWanted: boolean): string => ((value.isWanted ||= isWanted), name);
      for (const own of copies)
        this.parameters.set(own, { isLiteral, use, guard: () => this.guardName(guard) });
    }
  }

  private guardName({ term, name }: Variable): string {
    const { plan } = this.context;
    const hasConditions = plan.decisions.get(term)?.conditions.length;
    if (hasConditions || !plan.starts.of(term)?.notes) throw new NotGeneric();
    return name;
  }

  /** Equal for copies of an argument that are parsed in the same way. */
  private planOf(argument: Term): string {
    const { decisions, unwinding } = this.context.plan;
    const steps = termsIn(argument).map((term) => [
      term !== argument && decisions.get(term)?.way.kind,
      codeOf(term) && unwinding.terms.has(term),
      "silent" in term && term.silent,
    ]);
    return JSON.stringify(steps);
  }

  parameterOf(term: Term): Parameter | undefined {
    return this.parameters.get(term);
  }

  variables(): Map<string, string> {
    return new Map(this.all.map((own) => [own.name, this.typeOfVariable(own)]));
  }

  private typeOfVariable({ kind, parameter, isWanted }: Variable): string {
    if (kind === "guard") return "() => boolean";
    const type = isWanted ? this.context.types.variable(parameter) : null;
    return kind === "literal" ? (type ?? "string") : `() => ${type ?? "unknown"}`;
  }

  typeParameters(signature: string[]): string {
    const words = new Set(signature.flatMap((text) => text.match(/\w+/g) ?? []));
    const used = this.all.filter(
      ({ kind, parameter }) =>
        kind !== "guard" && words.has(this.context.types.variable(parameter)),
    );
    const names = used.map(
      ({ kind, parameter }) =>
        this.context.types.variable(parameter) + (kind === "literal" ? " extends string" : ""),
    );
    return names.length > 0 ? `<${names.join(", ")}>` : "";
  }

  typeOf(term: Term): ValueType {
    const type = this.context.analysis.values.generics.ofTerm(term);
    if (
      !type ||
      variablesIn(type).some(({ name }) => !this.all.some(({ parameter }) => parameter === name))
    )
      throw new NotGeneric();
    return type;
  }

  signature(used: Set<string>): { generics: string; parameters: string[]; returns: string } {
    const { types, analysis } = this.context;
    const isValued = analysis.valued.has(this.rule.origin ?? this.rule);
    const returns = isValued ? types.text(this.typeOf(written(this.rule.body))) : "void";
    const given = this.all.filter(({ name }) => used.has(name));
    this.args = given;
    const parameters = given.map((own) => `${own.name}: ${this.typeOfVariable(own)}`);
    return { generics: this.typeParameters([...parameters, returns]), parameters, returns };
  }
}
