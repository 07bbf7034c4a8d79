// What a piece of user code refers to, declares and assigns. The code is parsed, never run.

import type { ts as TS } from "ts-morph";
import { LIMITS } from "../grammar/limits.js";
import type { Code } from "../grammar/model.js";
import { loadCompiler } from "./compiler.js";

/** What user code can use without declaring it. */
export const HELPERS = new Set(["text", "location", "error", "input", "options", "state"]);

/** A name that the code uses without declaring it. Offsets are into the code's text. */
export interface Use {
  name: string;
  start: number;
  /** Where the arguments begin, if it is called. */
  argumentsStart: number | null;
  /** Written as `{ name }`. */
  isShorthand: boolean;
  /** Inside a function or class that has a `this` of its own. */
  hasOwnThis: boolean;
  isAssigned: boolean;
}

export interface Declaration {
  name: string;
  kind: "constant" | "variable" | "type";
  /** Declared with `var`, which keeps the value of a label of the same name. */
  isHoisted: boolean;
  isImported: boolean;
  /** Names a type, whether or not it names a value too. */
  isType: boolean;
  start: number;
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
  moduleStatements: { start: number; end: number }[];
  syntaxError: SyntaxFault | null;
}

const known = new WeakMap<Code, CodeFacts>();

/** `asModule` is for %code and %setup, which hold declarations. */
export function factsOf(code: Code, asModule = false): CodeFacts {
  const facts = known.get(code) ?? examine(code.text, asModule);
  known.set(code, facts);
  return facts;
}

export function mentions(code: Code, name: string): boolean {
  return factsOf(code).uses.some((use) => use.name === name);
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
  const fileOf = (text: string): TS.SourceFile =>
    ts.createSourceFile("code.ts", text, ts.ScriptTarget.ESNext, true);
  const isTooDeep = (node: TS.Node, depth: number): boolean =>
    depth > LIMITS.codeNesting ||
    ts.forEachChild(node, (child) => isTooDeep(child, depth + 1)) === true;
  try {
    const file = fileOf(source);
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
  return { file: fileOf(""), errors: [{ message, start: source.search(/\S/), length: 1, fix }] };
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
      .map((node) => ({ start: node.getStart(), end: node.end })),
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

function neverFallsThrough(node: TS.Node | undefined): boolean {
  const { ts } = loadCompiler();
  if (!node) return false;
  if (ts.isSourceFile(node) || ts.isBlock(node) || ts.isCaseOrDefaultClause(node))
    return neverFallsThrough(
      node.statements.findLast(
        (own) => !ts.isFunctionDeclaration(own) && !ts.isEmptyStatement(own),
      ),
    );
  if (ts.isIfStatement(node))
    return [node.thenStatement, node.elseStatement].every(neverFallsThrough);
  if (ts.isTryStatement(node))
    return [node.tryBlock, node.catchClause?.block ?? node.tryBlock].every(neverFallsThrough);
  if (ts.isSwitchStatement(node)) {
    const { clauses } = node.caseBlock;
    return (
      clauses.some(ts.isDefaultClause) &&
      neverFallsThrough(clauses.at(-1)) &&
      !mayBreak(node.caseBlock)
    );
  }
  if (ts.isForStatement(node)) return !node.condition && !mayBreak(node.statement);
  if (ts.isWhileStatement(node))
    return node.expression.kind === ts.SyntaxKind.TrueKeyword && !mayBreak(node.statement);
  if (ts.isExpressionStatement(node))
    return ts.isCallExpression(node.expression) && node.expression.expression.getText() === "error";
  return ts.isReturnStatement(node) || ts.isThrowStatement(node);
}

function mayBreak(node: TS.Node): boolean {
  const { ts } = loadCompiler();
  return ts.isBreakStatement(node) || ts.forEachChild(node, mayBreak) === true;
}

function namesExportedBy(statement: TS.Statement): string[] {
  const { ts } = loadCompiler();
  if (ts.isExportDeclaration(statement)) {
    const clause = statement.exportClause;
    return clause && ts.isNamedExports(clause) ? clause.elements.map(({ name }) => name.text) : [];
  }
  if (statement.getFirstToken()?.kind !== ts.SyntaxKind.ExportKeyword) return [];
  const parts = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations
    : [statement];
  return parts.flatMap((part) => (part as { name?: TS.Node }).name?.getText() ?? []);
}

function useOf(node: TS.Identifier, shift: number, hasOwnThis: boolean): Use {
  const { ts } = loadCompiler();
  const { parent } = node;
  const isCalled =
    ts.isCallExpression(parent) && parent.expression === node && !parent.questionDotToken;
  return {
    name: node.text,
    start: node.getStart() - shift,
    argumentsStart: isCalled ? parent.arguments.pos - shift : null,
    isShorthand: ts.isShorthandPropertyAssignment(parent) && parent.name === node,
    hasOwnThis,
    isAssigned: isAssigned(node),
  };
}

function isAssigned(node: TS.Node): boolean {
  const { ts } = loadCompiler();
  const { SyntaxKind } = ts;
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return (
      parent.left === node &&
      kind >= SyntaxKind.FirstAssignment &&
      kind <= SyntaxKind.LastAssignment
    );
  }
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return (
      parent.operator === SyntaxKind.PlusPlusToken || parent.operator === SyntaxKind.MinusMinusToken
    );
  }
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent))
    return parent.initializer === node;
  const patterns = [
    SyntaxKind.ParenthesizedExpression,
    SyntaxKind.ArrayLiteralExpression,
    SyntaxKind.ObjectLiteralExpression,
    SyntaxKind.PropertyAssignment,
    SyntaxKind.ShorthandPropertyAssignment,
    SyntaxKind.SpreadElement,
    SyntaxKind.SpreadAssignment,
  ];
  return patterns.includes(parent.kind) && isAssigned(parent);
}

/** Whether an identifier stands for a value, as opposed to a property, a type or a new name. */
function isReference(node: TS.Identifier): boolean {
  const { ts } = loadCompiler();
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent) || ts.isTypeQueryNode(parent)) return true;
  if (
    ts.isQualifiedName(parent) ||
    (ts.isTypeNode(parent) && !ts.isExpressionWithTypeArguments(parent))
  )
    return false;
  const roles = parent as TS.Node & { name?: TS.Node; propertyName?: TS.Node; label?: TS.Node };
  return roles.name !== node && roles.propertyName !== node && roles.label !== node;
}

/** The names whose scope is `scope`. */
function declarationsIn(scope: TS.Node): Declaration[] {
  const { ts } = loadCompiler();
  const found: Declaration[] = [];
  const add = (name: TS.Node | undefined, kind: Declaration["kind"], isHoisted = false): void => {
    if (!name) return;
    if (ts.isIdentifier(name))
      found.push({
        name: name.text,
        kind,
        isHoisted,
        isType: kind === "type" || ts.isClassLike(name.parent) || ts.isEnumDeclaration(name.parent),
        isImported: ts.findAncestor(name, ts.isImportDeclaration) !== undefined,
        start: name.getStart(),
      });
    else if (ts.isBindingElement(name)) add(name.name, kind, isHoisted);
    else ts.forEachChild(name, (part) => add(part, kind, isHoisted));
  };
  const addList = (list: TS.VariableDeclarationList): void => {
    const kind = list.flags & ts.NodeFlags.Const ? "constant" : "variable";
    for (const { name } of list.declarations) add(name, kind, isVar(list));
  };
  const isVar = (list: TS.VariableDeclarationList): boolean =>
    (list.flags & ts.NodeFlags.BlockScoped) === 0;
  const addHoisted = (node: TS.Node): void => {
    if (ts.isVariableDeclarationList(node) && isVar(node)) addList(node);
    if (!ts.isFunctionLike(node)) ts.forEachChild(node, addHoisted);
  };
  const addDirect = (node: TS.Node): void => {
    const list = ts.isVariableStatement(node) ? node.declarationList : node;
    if (ts.isVariableDeclarationList(list) && !isVar(list)) addList(list);
    else if (
      ts.isFunctionDeclaration(node) ||
      ts.isClassDeclaration(node) ||
      ts.isEnumDeclaration(node)
    )
      add(node.name, "constant");
    else if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node))
      add(node.name, "type");
    else if (ts.isCaseOrDefaultClause(node)) node.statements.forEach(addDirect);
    else if (ts.isImportDeclaration(node) && node.importClause) {
      const { name, namedBindings } = node.importClause;
      const bindings =
        namedBindings && ts.isNamedImports(namedBindings)
          ? namedBindings.elements
          : [namedBindings];
      for (const imported of [name, ...bindings.map((binding) => binding?.name)])
        add(imported, "type");
    }
  };

  if (ts.isFunctionLike(scope)) for (const { name } of scope.parameters) add(name, "variable");
  if (ts.isFunctionExpression(scope) || ts.isClassExpression(scope)) add(scope.name, "constant");
  if (ts.isCatchClause(scope)) add(scope.variableDeclaration?.name, "variable");
  if (ts.isFunctionLike(scope) || ts.isSourceFile(scope)) ts.forEachChild(scope, addHoisted);
  if (
    ts.isSourceFile(scope) ||
    ts.isBlock(scope) ||
    ts.isCaseBlock(scope) ||
    ts.isIterationStatement(scope, false)
  ) {
    ts.forEachChild(scope, addDirect);
  }
  return found;
}
