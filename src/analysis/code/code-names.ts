// What the names in user code are: declared, exported, read or assigned.

import type { ts as TS } from "ts-morph";
import { loadCompiler } from "./compiler.js";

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

/** The names whose scope is `scope`. */
export function declarationsIn(scope: TS.Node): Declaration[] {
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

export function namesExportedBy(statement: TS.Statement): string[] {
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

export function useOf(node: TS.Identifier, shift: number, hasOwnThis: boolean): Use {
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

export function isAssigned(node: TS.Node): boolean {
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
export function isReference(node: TS.Identifier): boolean {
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
