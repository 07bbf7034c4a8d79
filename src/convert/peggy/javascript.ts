// Looks into a Peggy grammar's JavaScript, which is parsed and never run.

import type { ts as TS } from "ts-morph";
import { loadCompiler, nodesIn, syntaxTreeOf } from "../../analysis/code/compiler.js";
import { applyEdits, type Edit } from "../../grammar/edits.js";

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

/**
 * Whether one of these helpers may be called after the code has run: it is handed on as a value, or
 * stands in a function that is no callback of a method such as `map`.
 */
export function mayOutlive(text: string, starts: number[]): boolean {
  if (starts.length === 0) return false;
  const { ts } = loadCompiler();
  const isCallback = ({ parent }: TS.Node): boolean =>
    ts.isCallExpression(parent) &&
    ts.isPropertyAccessExpression(parent.expression) &&
    /^(map|flatMap|filter|forEach|reduce|reduceRight|some|every|find|replace|sort)$/.test(
      parent.expression.name.text,
    );
  return nodesIn(syntaxTreeOf(text)).some((node) => {
    if (!ts.isIdentifier(node) || !starts.includes(node.getStart())) return false;
    return (
      !isUsedAtOnce(node) ||
      ts.findAncestor(node, (own) => ts.isFunctionLike(own) && !isCallback(own)) !== undefined
    );
  });
}

/**
 * An initializer as the top level of a module: its functions as they are, and the rest in a function
 * that gives its variables their first values again. `opening` begins that function.
 */
export function asRestartable(text: string, opening: string): string {
  const { ts } = loadCompiler();
  const file = syntaxTreeOf(text);
  const variables = new Set<string>();
  const edits: Edit[] = [];
  const declare = (name: TS.BindingName): void => {
    if (ts.isIdentifier(name)) variables.add(name.text);
    else
      for (const element of name.elements) if (ts.isBindingElement(element)) declare(element.name);
  };
  const replace = (node: TS.Node, replacement: string): unknown =>
    edits.push({ start: node.getStart(), end: node.end, text: replacement });
  const visit = (node: TS.Node): void => {
    const isShared =
      ts.isVariableDeclarationList(node) &&
      ((node.parent.parent === file && ts.isVariableStatement(node.parent)) ||
        !(node.flags & ts.NodeFlags.BlockScoped));
    if (isShared) {
      for (const { name } of node.declarations) declare(name);
      const own = node.declarations.map((one) => one.getText()).join(", ");
      const needsBrackets = ts.isVariableStatement(node.parent) && /^[[{]/.test(own);
      replace(node, needsBrackets ? `void (${own})` : own);
    } else if (ts.isClassDeclaration(node) && node.name && node.parent === file) {
      variables.add(node.name.text);
      replace(node, `${node.name.text} = ${node.getText()};`);
    } else if (!ts.isFunctionLike(node)) ts.forEachChild(node, visit);
  };
  visit(file);
  const functions = file.statements.filter((node) => ts.isFunctionDeclaration(node));
  edits.push(...functions.map(({ pos, end }) => ({ start: pos, end, text: "" })));
  const names = [...variables];
  return [
    names.length > 0 ? `\n  let ${names.join(", ")};` : "",
    ...functions.map((node) => node.getFullText()),
    `\n  ${opening}`,
    names.length > 0 ? `\n    ${names.join(" = ")} = undefined;\n` : "\n",
    applyEdits(text, edits)
      .replace(/^\s*\n/, "")
      .trimEnd(),
    "\n    return null;\n  }\n",
  ].join("");
}

export function functionsIn(text: string): string[] {
  const { ts } = loadCompiler();
  return syntaxTreeOf(text).statements.flatMap((node) =>
    ts.isFunctionDeclaration(node) && node.name ? [node.name.text] : [],
  );
}

/** Whether a function of one of these names is handed on, and not just called. */
export function usesAsValue(text: string, names: string[]): boolean {
  const { ts } = loadCompiler();
  return nodesIn(syntaxTreeOf(text)).some((node) => {
    if (!ts.isIdentifier(node) || !names.includes(node.text) || isUsedAtOnce(node)) return false;
    return !ts.isFunctionDeclaration(node.parent) && inPlaceOf(node, node.text) !== null;
  });
}

function isUsedAtOnce(node: TS.Identifier): boolean {
  const { parent } = node;
  const isCalled =
    loadCompiler().ts.isCallExpression(parent) && parent.getStart() === node.getStart();
  return isCalled || node.text.startsWith("peg$");
}
