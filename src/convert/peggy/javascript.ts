// Looks into a Peggy grammar's JavaScript, which is parsed and never run.

import type { ts as TS } from "ts-morph";
import { loadCompiler } from "../../analysis/compiler.js";

export interface Edit {
  start: number;
  end: number;
  text: string;
}

export function syntaxTreeOf(text: string): TS.SourceFile {
  const { ts } = loadCompiler();
  return ts.createSourceFile("code.ts", text, ts.ScriptTarget.ESNext, true);
}

export function nodesIn(node: TS.Node, found: TS.Node[] = []): TS.Node[] {
  found.push(node);
  node.forEachChild((child) => void nodesIn(child, found));
  return found;
}

export function applyEdits(text: string, edits: Edit[]): string {
  let result = "";
  let copied = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(copied, edit.start) + edit.text;
    copied = edit.end;
  }
  return result + text.slice(copied);
}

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
