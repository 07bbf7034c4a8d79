// How long and how deep the functions of a module are.

import { ts } from "ts-morph";

export interface FunctionSize {
  name: string;
  /** Without its comment. */
  lines: number;
  /** How many branches and loops stand inside each other. An `else if` is no deeper than its `if`. */
  nesting: number;
}

export function functionSizes(code: string): FunctionSize[] {
  const file = ts.createSourceFile("parser.ts", code, ts.ScriptTarget.Latest, true);
  const lineAt = (pos: number): number => file.getLineAndCharacterOfPosition(pos).line;
  return file.statements
    .flatMap((node): readonly ts.Node[] => (ts.isClassDeclaration(node) ? node.members : [node]))
    .filter(ts.isFunctionLike)
    .map((node) => ({
      name: `${ts.isMethodDeclaration(node) ? "." : ""}${node.name?.getText() ?? "constructor"}`,
      lines: lineAt(node.end) - lineAt(node.getStart()) + 1,
      nesting: nestingOf(node),
    }));
}

function nestingOf(node: ts.Node): number {
  const isElseIf = ts.isIfStatement(node.parent) && node.parent.elseStatement === node;
  const nests =
    (ts.isIfStatement(node) && !isElseIf) ||
    ts.isIterationStatement(node, false) ||
    ts.isSwitchStatement(node) ||
    ts.isTryStatement(node);
  let deepest = 0;
  node.forEachChild((child) => void (deepest = Math.max(deepest, nestingOf(child))));
  return deepest + Number(nests);
}
