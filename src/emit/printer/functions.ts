// The names of a module's print functions, and the pieces that all of them are built from.

import { isNodeSequence } from "../../analysis/layout/kinds.js";
import type { Printing } from "../../analysis/layout/printing.js";
import { memoize } from "../../analysis/terms/graph.js";
import { ordinary, termsIn } from "../../analysis/terms/ir.js";
import type { Rule, Sequence, SkipMode, Term } from "../../analysis/terms/ir.js";
import { pascalCase, wordsFor } from "../../analysis/terms/words.js";
import { labelsOf } from "../../analysis/values/labels.js";
import {
  codeOf,
  joined,
  js,
  namesIn,
  soleName,
  variablesIn,
  verbatim,
  type Code,
  type Insert,
} from "../code/code.js";
import { render } from "../code/render.js";
import { run, type Statement } from "../code/statements.js";
import { stringLiteral } from "../code/text.js";
import { tidy } from "../code/tidy.js";
import type { ModuleNames } from "../names/names.js";
import { skipModeName } from "../tokens/skipping.js";

export const OUT = js`out`;

export class PrintNames {
  readonly printerOf = memoize((rule: Rule) => this.claim("print", rule));
  readonly fillerOf = memoize((rule: Rule) => this.claim("write", rule));
  readonly nodePrinterOf = memoize((sequence: Sequence) => this.claimNode(sequence));
  readonly module: ModuleNames;
  private readonly printing: Printing;

  constructor(printing: Printing, module: ModuleNames) {
    const { used } = printing.analysis;
    this.printing = printing;
    this.module = module;
    for (const rule of [...ordinary(used), ...used]) this.printerOf(rule);
  }

  /** Named after its node, and where its rule has several of those, after what sets this one apart. */
  private claimNode(sequence: Sequence): string {
    const rule = this.printing.analysis.follow.ruleOf(sequence) as Rule;
    if (soleNodeOf(rule) === sequence) return this.printerOf(rule);
    const type = sequence.result.kind === "node" ? sequence.result.type : "";
    const others = termsIn(rule.body)
      .filter(isNodeSequence)
      .filter((other) => other !== sequence && other.result.type === type);
    const taken = new Set(others.flatMap(marksOf));
    const marks = marksOf(sequence).toSorted((a, b) => Number(taken.has(a)) - Number(taken.has(b)));
    const plain = `print${pascalCase(type) || type}`;
    return this.module.values.claim(
      ...(others.length === 0 ? [plain] : marks.map((mark) => plain + pascalCase(mark))),
      ...(type === rule.name ? [`${plain}Node`] : []),
      `${plain}In${pascalCase(rule.name)}`,
    );
  }

  private claim(verb: string, { name }: Rule): string {
    const own = verb + (pascalCase(name) || name);
    return this.module.values.claim(own, /^[a-z]/.test(name) ? `${own}Token` : `${own}Rule`);
  }
}

/** Null unless the rule's whole body makes one node. */
export function soleNodeOf(rule: Rule): Sequence | null {
  const body = rule.body.kind === "described" ? rule.body.body : rule.body;
  return isNodeSequence(body) ? body : null;
}

/** Words that may tell one alternative from another. */
function marksOf(sequence: Sequence): string[] {
  const literals = termsIn(sequence).flatMap((term) => (term.kind === "literal" ? term.text : []));
  return [
    ...literals.map((text) => wordsFor(text).slice(0, 30)),
    ...labelsOf(sequence).map(({ name }) => `with ${name}`),
  ];
}

export function quoted(text: string | null): Code {
  return verbatim(text === null ? "null" : stringLiteral(text));
}

export function arrayOf(items: Insert[]): Code {
  return js`[${joined(items)}]`;
}

/** A call, kept in parts so that a function which does nothing else can be left out. */
export interface Call {
  callee: Code;
  args: Code[];
}

const calls = new WeakMap<Statement, Call>();

export function calling(callee: Insert, ...given: (Insert | null)[]): Statement {
  const args = given.flatMap((arg) => (arg === null ? [] : codeOf(arg)));
  const statement = run(js`${callee}(${joined(args)})`);
  calls.set(statement, { callee: codeOf(callee), args });
  return statement;
}

export function soleCall([only, ...others]: Statement[]): Call | undefined {
  return only && others.length === 0 ? calls.get(only) : undefined;
}

/** A function for these statements, which call its second argument `parameter` if they use that. */
export function functionFor(statements: Statement[], parameter?: Code, isItem = false): Code {
  const { callee, args = [] } = soleCall(statements) ?? {};
  const wanted = parameter ? [OUT, parameter] : [OUT];
  const isOwn = callee && namesIn(callee)[0]?.kind === "given";
  if (isOwn && args.length <= wanted.length && args.every((arg, index) => arg === wanted[index]))
    return callee;
  const body = render(tidy(statements));
  const isUsed = isItem && parameter && variablesIn(body).includes(soleName(parameter) ?? "");
  return js`(${isUsed ? js`_, ${parameter}` : ""}) => {\n${body}\n}`;
}

/** The argument that stands for text without fields: a literal, or a function. */
export function fillFor(statements: Statement[]): Code {
  const { callee, args = [] } = soleCall(statements) ?? {};
  if (statements.length === 0) return quoted("");
  return (callee && soleName(callee) === "put" && args[1]) || functionFor(statements);
}

export function inMode(mode: SkipMode, statements: Statement[]): Statement[] {
  if (statements.length === 0) return [];
  const body = js`() => {\n${render(tidy(statements))}\n}`;
  return [calling(js`putSkipping`, OUT, quoted(skipModeName(mode)), body)];
}

/** `{ min: 1, separator: "," }`, or null if it would be empty. */
export function settingsOf(settings: Record<string, Insert | null>): Code | null {
  const entries = Object.entries(settings).flatMap(([key, value]) =>
    value === null ? [] : js`${verbatim(key)}: ${value}`,
  );
  return entries.length > 0 ? js`{ ${joined(entries)} }` : null;
}

export function countsOf({ min, max }: Term & { kind: "repeat" }): Record<string, number | null> {
  return { min: min > 0 ? min : null, max: max < Infinity ? max : null };
}
