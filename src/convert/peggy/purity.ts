// Whether code plainly does nothing but compute a value. Any doubt counts against it.

import type { ts as TS } from "ts-morph";
import { loadCompiler } from "../../analysis/compiler.js";
import { factsOf } from "../../analysis/user-code.js";
import type { Script } from "./scopes.js";

const words = (list: string): Set<string> => new Set(list.split(" "));

const GLOBALS = words(
  "undefined NaN Infinity input text parseInt parseFloat Number String Boolean",
);
const METHODS = words(
  "at charAt charCodeAt codePointAt concat endsWith every filter find flat flatMap fromCharCode " +
    "fromCodePoint includes indexOf join map reduce reduceRight repeat replace replaceAll slice " +
    "some split startsWith substring toLowerCase toString toUpperCase trim",
);

export function isPure({ code, free }: Script): boolean {
  if (![...free].every((name) => GLOBALS.has(name))) return false;
  if (factsOf(code).uses.some(({ name, isAssigned }) => isAssigned && free.has(name))) return false;
  const { ts } = loadCompiler();
  const { SyntaxKind } = ts;
  const acts = (node: TS.Node): boolean => {
    if (ts.isCallExpression(node)) {
      const callee = node.expression;
      if (ts.isIdentifier(callee)) return !free.has(callee.text);
      return !ts.isPropertyAccessExpression(callee) || !METHODS.has(callee.name.text);
    }
    if (ts.isBinaryExpression(node)) {
      const { kind } = node.operatorToken;
      const assigns = kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment;
      return assigns && !ts.isIdentifier(node.left);
    }
    if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) {
      const steps = [SyntaxKind.PlusPlusToken, SyntaxKind.MinusMinusToken].includes(node.operator);
      return steps && !ts.isIdentifier(node.operand);
    }
    if (ts.isForInStatement(node) || ts.isForOfStatement(node))
      return !ts.isVariableDeclarationList(node.initializer);
    return (
      ts.isDeleteExpression(node) ||
      ts.isThrowStatement(node) ||
      ts.isNewExpression(node) ||
      ts.isTaggedTemplateExpression(node)
    );
  };
  const actsWithin = (node: TS.Node): boolean =>
    acts(node) || ts.forEachChild(node, actsWithin) === true;
  return !actsWithin(ts.createSourceFile("code.ts", code.text, ts.ScriptTarget.ESNext));
}
