// Looks into a Peggy grammar's JavaScript, which is parsed and never run.

import type { ts as TS } from "ts-morph";
import { loadCompiler, nodesIn, syntaxTreeOf } from "../../analysis/code/compiler.js";
import type { Edit } from "../../grammar/edits.js";

/** Renames every variable of these names, in whichever scope; properties keep theirs. */
export function renamingEdits(text: string, newNames: Map<string, string>): Edit[] {
  if (newNames.size === 0) return [];
  const { ts } = loadCompiler();
  return nodesIn(syntaxTreeOf(text)).flatMap((node) => {
    const name = ts.isIdentifier(node) && newNames.get(node.text);
    const renamed = name && inPlaceOf(node, name);
    return renamed ? [{ start: node.getStart(), end: node.end, text: renamed }] : [];
  });
}

/** Null if the identifier is no variable. */
function inPlaceOf(node: TS.Identifier, name: string): string | null {
  const { ts } = loadCompiler();
  const parent = node.parent as TS.Node & Partial<Record<"name" | "propertyName", TS.Node>>;
  if (ts.isExportSpecifier(parent)) {
    if (parent.parent.parent.moduleSpecifier) return null;
    if (parent.propertyName) return parent.propertyName === node ? name : null;
    return `${name} as ${node.text}`;
  }
  if (parent.propertyName === node) return null;
  if (parent.name !== node) return name;
  if (ts.isImportSpecifier(parent) && !parent.propertyName) return `${node.text} as ${name}`;
  const isShorthand = ts.isBindingElement(parent)
    ? ts.isObjectBindingPattern(parent.parent) && !parent.propertyName && !parent.dotDotDotToken
    : ts.isShorthandPropertyAssignment(parent);
  if (isShorthand) return `${node.text}: ${name}`;
  const isProperty =
    ts.isPropertyAccessExpression(parent) ||
    ts.isMetaProperty(parent) ||
    ts.isObjectLiteralElement(parent) ||
    ts.isClassElement(parent);
  return isProperty ? null : name;
}

/** Where `a < b > (c)` stands: two comparisons to JavaScript, and a call to TypeScript. */
export function callsWithTypeArguments(text: string): number[] {
  if (!/>\s*\(/.test(text)) return [];
  const { ts } = loadCompiler();
  return nodesIn(syntaxTreeOf(text))
    .filter((node) => ts.isCallExpression(node) && node.typeArguments && node.arguments.length > 0)
    .map((node) => node.getStart());
}
