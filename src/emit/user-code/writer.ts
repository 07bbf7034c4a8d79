// Puts user code in its place, with its labels and helpers bound to what the parser has there.

import type { Use } from "../../analysis/code/code-names.js";
import { codeOf, termsIn, type Term } from "../../analysis/terms/ir.js";
import { KEYWORDS } from "../../analysis/code/keywords.js";
import type { Label } from "../../analysis/values/labels.js";
import { factsOf, HELPERS, helpersOf, hoists, mentions } from "../../analysis/code/user-code.js";
import { pascalCase } from "../../analysis/terms/words.js";
import type { Code } from "../../grammar/model.js";
import {
  codeOf as asCode,
  joined,
  js,
  verbatim,
  type Code as Emitted,
  type Insert,
} from "../code/code.js";
import {
  all,
  any,
  attempted,
  conditional,
  not,
  truthy,
  type Condition,
} from "../code/conditions.js";
import { constant, run, when, type Statement } from "../code/statements.js";
import type { ModuleContext } from "../context.js";
import { NameSet } from "../names/names.js";
import { hasCodeInTokens, setupNames } from "./module-code.js";

export interface CodeScope {
  /** Where the code's sequence starts, and where it has got to if that is not the parser's `end`. */
  start: Position;
  end?: Position;
  locals: NameSet;
  labels: Map<string, { variable: string }>;
}

/** A variable or number, or a field of the parser. */
type Position = string | { field: string };

/** The names that a method's own variables must keep clear of. */
export function localNames({ analysis, names }: ModuleContext, body: Term): NameSet {
  const terms = termsIn(body);
  const labels = new Set(terms.flatMap((term) => (term.kind === "bind" ? [term.name] : [])));
  const taken = terms.flatMap((term) => {
    const code = codeOf(term);
    if (!code) return [];
    const { uses, bound } = factsOf(code);
    const isOurs = (name: string): boolean =>
      HELPERS.has(name) || analysis.visibleLabels.get(term)?.has(name) === true;
    return [
      ...uses.map(({ name }) => name).filter((name) => !isOurs(name)),
      ...[...bound].filter((name) => !labels.has(name)),
    ];
  });
  return new NameSet([...KEYWORDS, ...names.supporting, ...taken]);
}

export class UserCodeWriter {
  private readonly context: ModuleContext;
  private readonly scope: CodeScope;
  /** Takes what must run before the code. */
  private readonly before: Statement[];
  private parser: string | null = null;

  constructor(context: ModuleContext, scope: CodeScope, before: Statement[]) {
    this.context = context;
    this.scope = scope;
    this.before = before;
  }

  /** The code's value; that of a broken label instead, where the code would have read one. */
  value(term: Term): Emitted {
    return this.brokenLabels(term).reduceRight(
      (rest, label) => conditional(isError(label), js`(${label} as never)`, rest),
      this.guarded(term),
    );
  }

  condition(term: Term, isNegated: boolean): Condition {
    // To the compiler, `ok || error(…)` is always true, and linters refuse to test that.
    const mayRefuse = factsOf(codeOf(term) as Code).uses.some(({ name }) => name === "error");
    const code = mayRefuse ? js`this.holds(${this.guarded(term)})` : js`(${this.guarded(term)})`;
    const holds = this.context.analysis.openings.codeActs(term) ? attempted(code) : truthy(code);
    return any(...this.brokenLabels(term).map(isError), isNegated ? not(holds) : holds);
  }

  update(term: Term): Statement {
    const isSound = all(...this.brokenLabels(term).map(isError).map(not));
    return when(isSound, [run(js`this.state = ${this.guarded(term)}`)]);
  }

  /** The code as the last statements of a method, if it can stand there as it is. */
  inline(term: Term): Statement | null {
    const { values, recovery, visibleLabels } = this.context.analysis;
    const code = codeOf(term) as Code;
    const { isExpression, alwaysReturns, declarations } = factsOf(code);
    const labels = values.labelsReadBy(term);
    const needsCare =
      labels.some((label) => recovery.breakageOf(label).deep) ||
      this.brokenLabels(term).length + this.needsParameters(term).length > 0;
    const redeclares = declarations.some(
      ({ name }) => visibleLabels.get(term)?.has(name) || this.scope.locals.hasOwn(name),
    );
    if (isExpression || !alwaysReturns || needsCare || redeclares) return null;
    const statements = this.rewritten(code, this.variablesFor(labels, code));
    return { kind: "stop", code: js`${statements}\n`, isStatements: true };
  }

  /** The value of code that has no labels, as that of %state. */
  standalone(code: Code): Emitted {
    return asExpression(code, this.rewritten(code, new Map()), new Map());
  }

  setup(code: Code): Emitted {
    return this.rewritten(code, new Map(), true);
  }

  private guarded(term: Term): Emitted {
    const { values, recovery } = this.context.analysis;
    const code = codeOf(term) as Code;
    const labels = values.labelsReadBy(term);
    const parameters = this.needsParameters(term);
    const variables = this.variablesFor([...new Set([...labels, ...parameters])], code);
    const passed = new Map(parameters.map(({ name }) => [name, variables.get(name) ?? name]));
    const direct = new Map(
      [...variables].map(([name, own]) => [name, passed.has(name) ? verbatim(name) : own]),
    );
    const text = this.rewritten(code, direct);
    const deep = labels.filter((label) => recovery.breakageOf(label).deep);
    if (deep.length === 0) return asExpression(code, text, passed);
    const body = passed.size === 0 ? asFunctionBody(code, text) : asExpression(code, text, passed);
    return js`this.guarded([${joined(deep.map(({ name }) => variables.get(name) ?? name))}], () => ${body})`;
  }

  /** Labels that the code assigns or declares again get a copy of their own. */
  private needsParameters(term: Term): Label[] {
    const code = codeOf(term) as Code;
    const { uses, bound } = factsOf(code);
    const isChanged = (name: string): boolean =>
      uses.some((use) => use.name === name && use.isAssigned) || hoists(code, name);
    const isCaptured = (name: string): boolean => {
      const variable = this.scope.labels.get(name)?.variable ?? name;
      return variable !== name && bound.has(variable) && mentions(code, name);
    };
    return [...(this.context.analysis.visibleLabels.get(term)?.values() ?? [])].filter(
      ({ name }) => isChanged(name) || isCaptured(name),
    );
  }

  private variablesFor(labels: Label[], code: Code): Map<string, Insert> {
    const { recovery } = this.context.analysis;
    return new Map(
      labels.map((label): [string, Insert] => {
        const own = this.scope.labels.get(label.name)?.variable ?? label.name;
        const isStillGrowing = label.many && label.binds.some(({ at }) => at.end > code.at.start);
        const variable = isStillGrowing ? js`${own}.slice()` : own;
        if (!recovery.breakageOf(label).items) return [label.name, variable];
        const intact = this.scope.locals.claim(`intact${pascalCase(label.name)}`);
        this.before.push(constant(intact, js`this.unbroken(${variable})`));
        return [label.name, intact];
      }),
    );
  }

  private brokenLabels(term: Term): string[] {
    const { values, recovery } = this.context.analysis;
    const broken = values.labelsReadBy(term).filter((label) => recovery.breakageOf(label).whole);
    return broken.map(({ name }) => this.scope.labels.get(name)?.variable ?? name);
  }

  private rewritten(code: Code, labels: Map<string, Insert>, isSetup = false): Emitted {
    const facts = factsOf(code, isSetup);
    const shared = isSetup ? new Set<string>() : setupNames(this.context);
    const edits = facts.uses.flatMap((use) => {
      const { name, start, isShorthand } = use;
      const variable =
        labels.get(name) ??
        (shared.has(name) ? js`${this.member(use, "scope")}.${verbatim(name)}` : null);
      const edit =
        variable === null ? this.helper(use) : { code: asCode(variable), end: start + name.length };
      if (!edit) return [];
      const key = isShorthand && variable !== name ? `${name}: ` : "";
      return [{ start, end: edit.end, code: js`${verbatim(key)}${edit.code}` }];
    });
    if (isSetup) edits.push(...facts.moduleStatements.map((range) => ({ ...range, code: js`` })));
    if (facts.uses.some(({ name }) => shared.has(name) && !labels.has(name))) this.tellSetup();
    const parts: Emitted[] = [];
    let copied = code.text.length - code.text.trimStart().length;
    for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
      if (edit.start < copied) continue;
      parts.push(verbatim(code.text.slice(copied, edit.start)), edit.code);
      copied = edit.end;
    }
    return joined([...parts, verbatim(code.text.slice(copied).trimEnd())], "");
  }

  /** A function of %setup that calls `text()` must know which sequence it is called for. */
  private tellSetup(): void {
    const looksBack = this.context.analysis.program.grammar.setup.some((block) =>
      factsOf(block, true).uses.some(({ name }) => ["text", "location", "error"].includes(name)),
    );
    if (!looksBack) return;
    const { start, end = { field: "end" } } = this.scope;
    this.before.push(run(js`this.actionStart = ${this.position(start)}`));
    if (hasCodeInTokens(this.context))
      this.before.push(run(js`this.actionEnd = ${this.position(end)}`));
  }

  private helper(use: Use): { code: Emitted; end: number } | null {
    const { name, argumentsStart } = use;
    const { grammar } = this.context.analysis.program;
    if (!helpersOf(grammar).includes(name) || this.context.names.declared.has(name)) return null;
    const nameEnd = use.start + name.length;
    if (name === "token") {
      const lastToken = this.member(use, "lastToken");
      return {
        code: argumentsStart === null ? js`(() => ${lastToken}())` : lastToken,
        end: nameEnd,
      };
    }
    if (name === "input" && grammar.scanner)
      return { code: js`${this.member(use, "stream")}.input`, end: nameEnd };
    if (!["text", "location", "error"].includes(name))
      return { code: this.member(use, name === "input" ? "source" : name), end: nameEnd };
    const { start, end } = this.scope;
    const range = joined([this.position(start, use), end ? this.position(end, use) : null]);
    const textOf = (): Emitted =>
      end ? js`${this.member(use, "source")}.slice` : this.member(use, "textFrom");
    const method =
      name === "text"
        ? textOf()
        : this.member(use, name === "location" ? "locationFrom" : end ? "refuseScanned" : "refuse");
    if (argumentsStart !== null)
      return { code: js`${method}(${range}${name === "error" ? ", " : ""}`, end: argumentsStart };
    const parser = use.hasOwnThis ? this.parserVariable() : js`this`;
    const code =
      name === "error" ? js`${method}.bind(${parser}, ${range})` : js`(() => ${method}(${range}))`;
    return { code, end: nameEnd };
  }

  private position(position: Position, use?: Use): Insert {
    return typeof position === "string" ? position : this.member(use, position.field);
  }

  /** A member of the parser, also from inside a function that has a `this` of its own. */
  private member(use: Use | undefined, name: string): Emitted {
    if (!use?.hasOwnThis) return js`this.${name}`;
    return js`${this.parserVariable()}.${{ parts: [{ kind: "own", name }] }}`;
  }

  private parserVariable(): string {
    if (this.parser === null) {
      this.parser = this.scope.locals.claim("parser", "runningParser");
      this.before.push(constant(this.parser, js`this`, this.context.names.support("Parser")));
    }
    return this.parser;
  }
}

function isError(variable: string): Condition {
  return truthy(js`isErrorNode(${variable})`);
}

export function asFunctionBody(code: Code, text: Emitted): Emitted {
  const { isExpression, alwaysReturns } = factsOf(code);
  if (isExpression) return js`(${text}${code.text.includes("//") ? "\n" : ""})`;
  return js`{\n${text}\n${alwaysReturns ? "" : ";return undefined;\n"}}`;
}

function asExpression(code: Code, text: Emitted, parameters: Map<string, Insert>): Emitted {
  const { isExpression, isCompound } = factsOf(code);
  const body = asFunctionBody(code, text);
  if (isExpression && parameters.size === 0)
    return isCompound || code.text.includes("//") ? body : text;
  return js`((${verbatim([...parameters.keys()].join(", "))}) => ${body})(${joined([...parameters.values()])})`;
}
