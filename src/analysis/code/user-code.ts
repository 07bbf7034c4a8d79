// What a piece of user code refers to, declares and assigns. The code is parsed, never run.

import type { ts as TS } from "ts-morph";
import { LIMITS } from "../../grammar/limits.js";
import type { Code, Grammar, Name } from "../../grammar/model.js";
import { neverFallsThrough } from "./code-flow.js";
import {
  declarationsIn,
  isAssigned,
  isReference,
  namesExportedBy,
  useOf,
  type Declaration,
  type Use,
} from "./code-names.js";
import { loadCompiler, syntaxTreeOf } from "./compiler.js";

/** What user code can use without declaring it. */
export const HELPERS = new Set(["text", "location", "error", "input", "options", "state"]);

/** What this grammar's code can use without declaring it. */
export function helpersOf({ state, scanner }: Grammar): string[] {
  const always = [...HELPERS].filter((name) => name !== "state" || state);
  return scanner ? [...always, "token"] : always;
}

export interface SyntaxFault {
  message: string;
  start: number;
  length: number;
  fix?: string;
}

export interface CodeFacts {
  isExpression: boolean;
  /** An expression that needs parentheses wherever something binds to it. */
  isCompound: boolean;
  uses: Use[];
  /** What its outermost scope declares. */
  declarations: Declaration[];
  /** Every name that it declares, at any depth. */
  bound: Set<string>;
  /** Every name that it assigns, declared here or not. */
  assigned: Set<string>;
  /** The names that it exports. */
  exports: Set<string>;
  /** Every path through it gives a value or throws. */
  alwaysReturns: boolean;
  /** The ranges of its outermost statements that can only stand in a module. */
  moduleStatements: { start: number; end: number; isImport: boolean }[];
  syntaxError: SyntaxFault | null;
}

const known = new WeakMap<Code, CodeFacts>();

/** `asModule` is for %code and %setup, which hold declarations. */
export function factsOf(code: Code, asModule = false): CodeFacts {
  const facts = known.get(code) ?? examine(code.text, asModule);
  known.set(code, facts);
  return facts;
}

/** Code that only reads a label. It needs no compiler, and the label may be a reserved word. */
export function codeReading({ text: name, at }: Name): Code {
  const code = { text: name, at };
  const place = { start: 0, argumentsStart: null, isShorthand: false, hasOwnThis: false };
  known.set(code, {
    isExpression: true,
    isCompound: false,
    uses: [{ name, ...place, isAssigned: false }],
    declarations: [],
    bound: new Set(),
    assigned: new Set(),
    exports: new Set(),
    alwaysReturns: true,
    moduleStatements: [],
    syntaxError: null,
  });
  return code;
}

export function mentions(code: Code, name: string): boolean {
  return factsOf(code).uses.some((use) => use.name === name);
}

/** Whether it declares this name with `var`. */
export function hoists(code: Code, name: string): boolean {
  return factsOf(code).declarations.some((own) => own.name === name && own.isHoisted);
}

export function typeSyntaxError({ text }: Code): SyntaxFault | null {
  const opening = "type T = ";
  const { file, errors } = parse(opening + text);
  const [error] = errors;
  if (error) return { ...error, start: Math.max(error.start - opening.length, 0) };
  const extra = file.statements[1];
  if (!extra) return null;
  return {
    message: "This is more than a type",
    start: extra.getStart() - opening.length,
    length: 1,
  };
}

function parse(source: string): { file: TS.SourceFile; errors: SyntaxFault[] } {
  const { ts } = loadCompiler();
  const isTooDeep = (node: TS.Node, depth: number): boolean =>
    depth > LIMITS.codeNesting ||
    ts.forEachChild(node, (child) => isTooDeep(child, depth + 1)) === true;
  try {
    const file = syntaxTreeOf(source);
    const { parseDiagnostics } = file as unknown as {
      parseDiagnostics: TS.DiagnosticWithLocation[];
    };
    const errors = parseDiagnostics.map(({ messageText, start, length }) => ({
      message: ts.flattenDiagnosticMessageText(messageText, " "),
      start,
      length,
    }));
    if (!isTooDeep(file, 0)) return { file, errors };
  } catch (thrown) {
    if (!(thrown instanceof RangeError)) throw thrown;
  }
  const message = `This code is nested more than ${LIMITS.codeNesting} levels deep`;
  const fix = "split it, or import it from a module of its own";
  return {
    file: syntaxTreeOf(""),
    errors: [{ message, start: source.search(/\S/), length: 1, fix }],
  };
}

function examine(text: string, asModule: boolean): CodeFacts {
  const { ts } = loadCompiler();
  const asStatements = parse(text);
  const asExpression = asModule ? null : parse(`(${text}\n)`);
  const [statement, ...others] =
    asExpression?.errors.length === 0 ? asExpression.file.statements : [];
  const wrapped =
    statement && others.length === 0 && ts.isExpressionStatement(statement) && statement.expression;
  const expression = wrapped && ts.isParenthesizedExpression(wrapped) ? wrapped.expression : null;
  const { file } = expression && asExpression ? asExpression : asStatements;
  const shift = expression ? 1 : 0;
  const [error] = expression ? [] : asStatements.errors;

  const facts: CodeFacts = {
    isExpression: expression !== null,
    isCompound: expression !== null && !ts.isLeftHandSideExpression(expression),
    uses: [],
    declarations: expression ? [] : declarationsIn(file),
    bound: new Set(),
    assigned: new Set(),
    exports: new Set(file.statements.flatMap(namesExportedBy)),
    alwaysReturns: neverFallsThrough(file),
    moduleStatements: file.statements
      .filter(
        (node) =>
          ts.isImportDeclaration(node) ||
          ts.isInterfaceDeclaration(node) ||
          ts.isTypeAliasDeclaration(node),
      )
      .map((node) => ({
        start: node.getStart(),
        end: node.end,
        isImport: ts.isImportDeclaration(node),
      })),
    syntaxError: error ?? null,
  };
  const visit = (node: TS.Node, declared: Set<string>, hasOwnThis: boolean): void => {
    if (ts.isReturnStatement(node) && !node.expression && !ts.findAncestor(node, ts.isFunctionLike))
      facts.alwaysReturns = false;
    if (ts.isIdentifier(node)) {
      if (isReference(node) && isAssigned(node)) facts.assigned.add(node.text);
      if (isReference(node) && !declared.has(node.text))
        facts.uses.push(useOf(node, shift, hasOwnThis));
      return;
    }
    const names = node === file && expression ? [] : declarationsIn(node).map(({ name }) => name);
    for (const name of names) facts.bound.add(name);
    const inner = names.length > 0 ? new Set([...declared, ...names]) : declared;
    const rebinds = ts.isClassLike(node) || (ts.isFunctionLike(node) && !ts.isArrowFunction(node));
    ts.forEachChild(node, (child) => visit(child, inner, hasOwnThis || rebinds));
  };
  visit(file, new Set(), false);
  return facts;
}
