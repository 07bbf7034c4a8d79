// Puts user code in its place, with its labels and helpers bound to what the parser has there.

import type { Use } from "../analysis/code/code-names.js";
import { codeOf, termsIn, type Term } from "../analysis/terms/ir.js";
import { KEYWORDS } from "../analysis/code/keywords.js";
import type { Label } from "../analysis/values/labels.js";
import { factsOf, HELPERS, hoists, mentions } from "../analysis/code/user-code.js";
import { pascalCase } from "../analysis/terms/words.js";
import type { Code } from "../grammar/model.js";
import type { ModuleContext } from "./context.js";
import { NameSet } from "./names/names.js";
import * as js from "./statements.js";
import type { Condition, Statement } from "./statements.js";

export interface CodePlace {
  /** Where the code's sequence starts, and where it has got to if that is not the parser's `end`. */
  start: string;
  end?: string;
  locals: NameSet;
  labels: Map<string, { variable: string }>;
}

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
  private readonly place: CodePlace;
  /** Takes what must run before the code. */
  private readonly before: Statement[];
  private parser: string | null = null;

  constructor(context: ModuleContext, place: CodePlace, before: Statement[]) {
    this.context = context;
    this.place = place;
    this.before = before;
  }

  /** The code's value; that of a broken label instead, where the code would have read one. */
  value(term: Term): string {
    const value = this.guarded(term);
    return this.brokenLabels(term).reduceRight(
      (rest, label) => `${this.isError(label)} ? (${label} as never) : ${rest}`,
      value,
    );
  }

  condition(term: Term & { negated: boolean }): Condition {
    const holds = js.truthy(`(${this.guarded(term)})`);
    const broken = this.brokenLabels(term).map((label) => js.truthy(this.isError(label)));
    return term.negated ? js.all(...broken.map(js.not), holds) : js.any(...broken, holds);
  }

  update(term: Term): Statement {
    const assignment = js.assign("this.state", this.guarded(term));
    return js.when(
      js.all(...this.brokenLabels(term).map((label) => js.not(js.truthy(this.isError(label))))),
      [assignment],
    );
  }

  /** The code as the last statements of a method, if it can stand there as it is. */
  inline(term: Term): Statement | null {
    const code = codeOf(term) as Code;
    const { isExpression, alwaysReturns, declarations } = factsOf(code);
    const labels = this.context.analysis.values.labelsReadBy(term);
    const needsCare =
      labels.some((label) => this.context.analysis.recovery.breakageOf(label).deep) ||
      this.brokenLabels(term).length > 0;
    const redeclares = declarations.some(
      ({ name }) =>
        this.context.analysis.visibleLabels.get(term)?.has(name) || this.place.locals.hasOwn(name),
    );
    if (
      isExpression ||
      !alwaysReturns ||
      needsCare ||
      redeclares ||
      this.needsParameters(term).length > 0
    )
      return null;
    return { kind: "stop", code: `${this.rewritten(code, this.variablesFor(labels, code))}\n;` };
  }

  /** The value of code that has no labels, as that of %state. */
  standalone(code: Code): string {
    return this.asExpression(code, this.rewritten(code, new Map()), new Map());
  }

  setup(code: Code): string {
    return this.rewritten(code, new Map(), true);
  }

  private guarded(term: Term): string {
    const { values, recovery } = this.context.analysis;
    const code = codeOf(term) as Code;
    const labels = values.labelsReadBy(term);
    const parameters = this.needsParameters(term);
    const variables = this.variablesFor([...new Set([...labels, ...parameters])], code);
    const passed = new Map(parameters.map(({ name }) => [name, variables.get(name) ?? name]));
    const direct = new Map(
      [...variables].map(([name, variable]) => [name, passed.has(name) ? name : variable]),
    );
    const expression = this.asExpression(code, this.rewritten(code, direct), passed);
    const deep = labels
      .filter((label) => recovery.breakageOf(label).deep)
      .map(({ name }) => variables.get(name));
    if (deep.length === 0) return expression;
    const isCalledAtOnce = !factsOf(code).isExpression && passed.size === 0;
    const run = isCalledAtOnce ? expression.slice(1, -")()".length) : `() => (${expression})`;
    return `this.guarded([${deep.join(", ")}], ${run})`;
  }

  private asExpression(code: Code, text: string, parameters: Map<string, string>): string {
    const { isExpression, isCompound, alwaysReturns } = factsOf(code);
    const end = code.text.includes("//") ? "\n" : "";
    if (isExpression && parameters.size === 0) return isCompound || end ? `(${text}${end})` : text;
    const body = isExpression
      ? `(${text}${end})`
      : `{\n${text}\n${alwaysReturns ? "" : ";return undefined;\n"}}`;
    return `((${[...parameters.keys()].join(", ")}) => ${body})(${[...parameters.values()].join(", ")})`;
  }

  /** Labels that the code assigns or declares again get a copy of their own. */
  private needsParameters(term: Term): Label[] {
    const code = codeOf(term) as Code;
    const { uses, bound } = factsOf(code);
    const isChanged = (name: string): boolean =>
      uses.some((use) => use.name === name && use.isAssigned) || hoists(code, name);
    const isCaptured = (name: string): boolean => {
      const variable = this.place.labels.get(name)?.variable ?? name;
      return variable !== name && bound.has(variable) && mentions(code, name);
    };
    return [...(this.context.analysis.visibleLabels.get(term)?.values() ?? [])].filter(
      ({ name }) => isChanged(name) || isCaptured(name),
    );
  }

  private variablesFor(labels: Label[], code: Code): Map<string, string> {
    const { recovery } = this.context.analysis;
    return new Map(
      labels.map((label) => {
        const own = this.place.labels.get(label.name)?.variable ?? label.name;
        const isStillGrowing = label.many && label.binds.some(({ at }) => at.end > code.at.start);
        const variable = isStillGrowing ? `${own}.slice()` : own;
        if (!recovery.breakageOf(label).items) return [label.name, variable];
        const intact = this.place.locals.claim(`intact${pascalCase(label.name)}`);
        this.before.push(js.constant(intact, `this.unbroken(${variable})`));
        return [label.name, intact];
      }),
    );
  }

  private brokenLabels(term: Term): string[] {
    const { values, recovery } = this.context.analysis;
    const broken = values.labelsReadBy(term).filter((label) => recovery.breakageOf(label).whole);
    return broken.map(({ name }) => this.place.labels.get(name)?.variable ?? name);
  }

  private isError(variable: string): string {
    return `${this.context.names.support("isErrorNode")}(${variable})`;
  }

  private rewritten(code: Code, labels: Map<string, string>, isSetup = false): string {
    const { verbatim, analysis } = this.context;
    const facts = factsOf(code, isSetup);
    const shared = isSetup ? new Set<string>() : setupNames(this.context);
    const edits = facts.uses.flatMap((use) => {
      const variable =
        labels.get(use.name) ??
        (shared.has(use.name) ? `${this.owner(use)}.scope.${use.name}` : null);
      const edit =
        variable === null ? this.helper(use) : { text: variable, end: use.start + use.name.length };
      const key = use.isShorthand && edit?.text !== use.name ? `${use.name}: ` : "";
      return edit ? [{ start: use.start, end: edit.end, text: key + edit.text }] : [];
    });
    if (isSetup) edits.push(...facts.moduleStatements.map((range) => ({ ...range, text: "" })));
    const setupLooksBack = analysis.program.grammar.setup.some((block) =>
      factsOf(block, true).uses.some(({ name }) => ["text", "location", "error"].includes(name)),
    );
    if (setupLooksBack && facts.uses.some(({ name }) => shared.has(name) && !labels.has(name))) {
      this.before.push(js.assign("this.actionStart", this.place.start));
      if (hasCodeInTokens(this.context))
        this.before.push(js.assign("this.actionEnd", this.place.end ?? "this.end"));
    }
    const parts: string[] = [];
    let copied = code.text.length - code.text.trimStart().length;
    for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
      if (start < copied) continue;
      parts.push(start > copied ? verbatim.hold(code.text.slice(copied, start)) : "", text);
      copied = end;
    }
    return parts.join("") + verbatim.hold(code.text.slice(copied).trimEnd());
  }

  private helper(use: Use): { text: string; end: number } | null {
    const { name, argumentsStart } = use;
    if (!HELPERS.has(name) || this.context.names.declared.has(name)) return null;
    if (name === "state" && this.context.analysis.program.grammar.state === null) return null;
    const parser = this.owner(use);
    const start = this.place.start.replace(/^this\b/, parser);
    const range = this.place.end ? `${start}, ${this.place.end.replace(/^this\b/, parser)}` : start;
    const refuse = `${parser}.${this.place.end ? "refuseScanned" : "refuse"}`;
    const nameEnd = use.start + name.length;
    const opening = {
      text: this.place.end ? `${parser}.source.slice(${range}` : `${parser}.textFrom(${start}`,
      location: `${parser}.locationFrom(${range}`,
      error: `${refuse}(${range}, `,
    }[name];
    if (opening === undefined)
      return { text: `${parser}.${name === "input" ? "source" : name}`, end: nameEnd };
    if (argumentsStart !== null) return { text: opening, end: argumentsStart };
    const asFunction =
      name === "error" ? `${refuse}.bind(${parser}, ${range})` : `(() => ${opening}))`;
    return { text: asFunction, end: nameEnd };
  }

  private owner({ hasOwnThis }: Use): string {
    if (!hasOwnThis) return "this";
    if (this.parser === null) {
      this.parser = this.place.locals.claim("parser", "runningParser");
      this.before.push(js.constant(this.parser, "this", this.context.names.support("Parser")));
    }
    return this.parser;
  }
}

/** A token's predicate runs ahead of the parser, so %setup must be told where it has got to. */
export function hasCodeInTokens({ analysis }: ModuleContext): boolean {
  const { rules, skips, comments } = analysis.program;
  const bodies = [
    ...rules.flatMap(({ isToken, body }) => (isToken ? [body] : [])),
    ...skips,
    ...comments,
  ];
  return bodies.some((body) => termsIn(body).some(codeOf));
}

/** The values that %setup declares. */
export function setupNames({ analysis }: ModuleContext): Set<string> {
  const declarations = analysis.program.grammar.setup.flatMap(
    (code) => factsOf(code, true).declarations,
  );
  return new Set(declarations.filter(({ kind }) => kind !== "type").map(({ name }) => name));
}
