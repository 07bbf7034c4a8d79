// Whether code plainly does nothing but compute a value. Any doubt counts against it.

import type { ts as TS } from "ts-morph";
import { loadCompiler, nodesIn, syntaxTreeOf } from "../../analysis/code/compiler.js";
import { words } from "../../analysis/code/keywords.js";
import { factsOf } from "../../analysis/code/user-code.js";
import type { Script } from "./scopes.js";

const GLOBALS = words(
  "undefined NaN Infinity parseInt parseFloat BigInt Number String Boolean " +
    "Array JSON Math Object",
);
/** They tell of the parse, or end it. */
const HELPERS = words(
  "text location offset range error expected input options peg$savedPos peg$currPos",
);
const READING_METHODS = words(
  "at charAt charCodeAt codePointAt concat endsWith every filter find flat flatMap forEach " +
    "fromCharCode fromCodePoint includes indexOf join map reduce reduceRight repeat replace " +
    "replaceAll slice some split startsWith substr substring toLowerCase toString toUpperCase trim " +
    "abs ceil entries floor fromEntries isArray keys lastIndexOf match max min padEnd padStart pow round stringify trimEnd trimStart values",
);
const CHANGING_METHODS = words("pop push reverse shift unshift");

/** Holds if the initializers declare only pure functions, and all other code is pure too. */
export function isAllPure(scripts: Script[]): boolean {
  if (scripts.some(({ code, isInitializer }) => factsOf(code, isInitializer).syntaxError))
    return false;
  const { ts } = loadCompiler();
  const initializers = scripts.filter(({ isInitializer }) => isInitializer);
  const functions = new Set(
    initializers.flatMap(({ code }) => factsOf(code, true).declarations.map(({ name }) => name)),
  );
  return scripts.every((script) => {
    const { code, free, labels, isInitializer } = script;
    const { assigned } = factsOf(code, isInitializer);
    const isKnown = (name: string): boolean =>
      GLOBALS.has(name) ||
      functions.has(name) ||
      (HELPERS.has(name) && (!isInitializer || script.isPerParse));
    if (![...free].every(isKnown)) return false;
    if ([...assigned].some((name) => free.has(name) || functions.has(name))) return false;
    const file = syntaxTreeOf(code.text);
    const isCallable = (name: string): boolean =>
      free.has(name) || (isInitializer && functions.has(name));
    const isPure = (scope: TS.Node): boolean =>
      computes(nodesIn(scope), isCallable, (name) => labels.has(name) || free.has(name));
    if (!isInitializer) return isPure(file);
    return file.statements.every(
      (node) => isConstant(node, scripts) || (ts.isFunctionDeclaration(node) && isPure(node)),
    );
  });
}

/** Whether it runs nothing itself, and only declares functions and plain values. */
export function declaresOnly(text: string): boolean {
  const { ts } = loadCompiler();
  const runs = (node: TS.Node): boolean =>
    ts.isCallExpression(node) ||
    ts.isBinaryExpression(node) ||
    (!ts.isFunctionLike(node) && ts.forEachChild(node, runs) === true);
  const file = syntaxTreeOf(text);
  // A function that is called by its name stays inside the initializer.
  const handsOn = (node: TS.Node): boolean =>
    (ts.isArrowFunction(node) ||
      (ts.isFunctionDeclaration(node) && node.parent !== file) ||
      ts.isFunctionExpression(node) ||
      ts.isMethodDeclaration(node) ||
      ts.isAccessor(node)) &&
    !ts.isCallExpression(node.parent);
  return (
    file.statements.every(
      (node) => ts.isFunctionDeclaration(node) || (ts.isVariableStatement(node) && !runs(node)),
    ) && !nodesIn(file).some(handsOn)
  );
}

/** `const limit = 3`, or a table of such values that code only looks things up in. */
function isConstant(statement: TS.Statement, scripts: Script[]): boolean {
  const { ts } = loadCompiler();
  const isPlain = (node: TS.Node): boolean =>
    ts.isStringLiteral(node) ||
    ts.isNumericLiteral(node) ||
    /^(true|false|null)$/.test(node.getText());
  const isLookedUp = (name: string): boolean =>
    scripts.every(
      ({ code }) =>
        !new RegExp(
          `(?<![\\w$.])${name.replaceAll("$", "\\$")}(?![\\w$]|\\s*(\\[|\\.|=\\s*[[{]))`,
        ).test(code.text),
    );
  return (
    ts.isVariableStatement(statement) &&
    statement.declarationList.declarations.every(({ name, initializer: value }) => {
      if (!value || !ts.isIdentifier(name)) return false;
      const isTable =
        (ts.isArrayLiteralExpression(value) && value.elements.every(isPlain)) ||
        (ts.isObjectLiteralExpression(value) &&
          value.properties.every(
            (own) => ts.isPropertyAssignment(own) && isPlain(own.initializer),
          ));
      return isPlain(value) || (isTable && isLookedUp(name.text));
    })
  );
}

function computes(
  nodes: TS.Node[],
  isCallable: (name: string) => boolean,
  isOuter: (name: string) => boolean,
): boolean {
  const { ts } = loadCompiler();
  const { SyntaxKind } = ts;
  const targets = nodes.flatMap((node): TS.Node[] => {
    if (ts.isBinaryExpression(node)) {
      const { kind } = node.operatorToken;
      const assigns = kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment;
      return assigns ? [node.left] : [];
    }
    if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) {
      const steps = [SyntaxKind.PlusPlusToken, SyntaxKind.MinusMinusToken].includes(node.operator);
      return steps ? [node.operand] : [];
    }
    const isLoop = ts.isForInStatement(node) || ts.isForOfStatement(node);
    return isLoop && !ts.isVariableDeclarationList(node.initializer) ? [node.initializer] : [];
  });
  const variables = nodes.filter(
    (node) => ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node),
  );
  const isNamed = (node: TS.Node, name: string): boolean =>
    ts.isIdentifier(node) && node.text === name;
  const declarationsOf = (name: string): typeof variables =>
    variables.filter((variable) => isNamed(variable.name, name));
  /** A variable that only ever holds an array or object which this code has just made. */
  const isFresh = (node: TS.Node): boolean => {
    if (!ts.isIdentifier(node) || isOuter(node.text)) return false;
    const declarations = declarationsOf(node.text);
    const isMade = (variable: TS.Node): boolean =>
      ts.isVariableDeclaration(variable) &&
      variable.initializer !== undefined &&
      (ts.isArrayLiteralExpression(variable.initializer) ||
        ts.isObjectLiteralExpression(variable.initializer));
    const isAssigned = targets.some((target) => isNamed(target, node.text));
    return declarations.length > 0 && declarations.every(isMade) && !isAssigned;
  };
  const isOwn = (target: TS.Node): boolean =>
    ts.isIdentifier(target) ||
    ((ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target)) &&
      isFresh(target.expression));
  const isHarmless = ({ expression: callee }: TS.CallExpression): boolean => {
    if (ts.isIdentifier(callee))
      return isCallable(callee.text) && declarationsOf(callee.text).length === 0;
    if (!ts.isPropertyAccessExpression(callee)) return false;
    const method = callee.name.text;
    return (
      READING_METHODS.has(method) || (CHANGING_METHODS.has(method) && isFresh(callee.expression))
    );
  };
  const acts = (node: TS.Node): boolean =>
    (ts.isCallExpression(node) && !isHarmless(node)) ||
    ts.isDeleteExpression(node) ||
    ts.isThrowStatement(node) ||
    ts.isNewExpression(node) ||
    ts.isTaggedTemplateExpression(node);
  return targets.every(isOwn) && !nodes.some(acts);
}
