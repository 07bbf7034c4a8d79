// Whether user code can run off its end.

import type { ts as TS } from "ts-morph";
import { loadCompiler } from "./compiler.js";

export function neverFallsThrough(node: TS.Node | undefined): boolean {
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
