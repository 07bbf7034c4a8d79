// Cuts a file of templates/ into declarations, with the compiler's parser.

import type { ts as TS } from "ts-morph";
import { loadCompiler, nodesIn, syntaxTreeOf } from "../../analysis/code/compiler.js";
import { TAG, TAG_AND_VARIABLE, type Code, type Name } from "../code/code.js";
import type { Declaration } from "../code/declarations.js";

export function readPiece(text: string): Declaration[] {
  const { ts } = loadCompiler();
  const file = syntaxTreeOf(text.replaceAll("\r\n", "\n"));
  const shared = namesAtTop(file);
  const declarations: Declaration[] = [];
  const add = (node: TS.Node, name: string, kind: Declaration["kind"], owner?: string): void => {
    const modifiers = (ts.canHaveModifiers(node) && ts.getModifiers(node)) || [];
    const has = (own: TS.SyntaxKind): boolean =>
      modifiers.some((modifier) => modifier.kind === own);
    if (has(ts.SyntaxKind.AbstractKeyword) && owner) return;
    // A `declare` that is not exported is for the module, where it stands in for a library type.
    if (has(ts.SyntaxKind.DeclareKeyword) && (owner || has(ts.SyntaxKind.ExportKeyword))) return;
    const comment =
      /\/\*\*[^]*\*\/\s*$/.exec(file.text.slice(node.pos, node.getStart()))?.[0].trim() ?? "";
    declarations.push({ name, kind, comment, code: codeOf(node, shared), ...(owner && { owner }) });
  };
  for (const node of file.statements) {
    const owner = ownerOf(node);
    if (owner && ts.isClassDeclaration(node)) {
      for (const member of node.members)
        add(
          member,
          member.name?.getText() ?? "constructor",
          ts.isPropertyDeclaration(member) ? "field" : "method",
          owner,
        );
    } else if (ts.isVariableStatement(node)) {
      add(node, node.declarationList.declarations[0]?.name.getText() ?? "", "constant");
    } else if (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) {
      add(node, node.name?.text ?? "", "function");
    } else if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) {
      add(node, node.name.text, "type");
    }
  }
  return declarations;
}

/** "Parser", for `class Verbs extends partOf("Parser", …)`. */
function ownerOf(node: TS.Node): string | undefined {
  const { ts } = loadCompiler();
  const base = ts.isClassDeclaration(node) ? node.heritageClauses?.[0]?.types[0]?.expression : null;
  const [owner] =
    base && ts.isCallExpression(base) && base.expression.getText() === "partOf"
      ? base.arguments
      : [];
  return owner && ts.isStringLiteral(owner) ? owner.text : undefined;
}

/** What a file imports or declares. Any other name in it is a local variable or the runtime's. */
function namesAtTop(file: TS.SourceFile): Set<string> {
  const { ts } = loadCompiler();
  const declaring = file.statements.flatMap((node): readonly TS.Node[] => {
    if (ts.isImportDeclaration(node)) return nodesIn(node).filter(ts.isImportSpecifier);
    return ts.isVariableStatement(node) ? node.declarationList.declarations : [node];
  });
  return new Set(declaring.flatMap((node) => (node as TS.NamedDeclaration).name?.getText() ?? []));
}

function codeOf(declaration: TS.Node, shared: Set<string>): Code {
  const { ts } = loadCompiler();
  const { text } = declaration.getSourceFile();
  const { ExportKeyword, OverrideKeyword } = ts.SyntaxKind;
  const parts: (string | Name)[] = [];
  let copied = declaration.getStart();
  for (const node of nodesIn(declaration)) {
    const isDropped =
      (node.parent === declaration &&
        (node.kind === ExportKeyword || node.kind === OverrideKeyword)) ||
      (ts.isConstructorDeclaration(declaration) &&
        ts.isExpressionStatement(node) &&
        node.getText() === "super();");
    const tag = tagParts(node);
    if (tag) {
      parts.push(text.slice(copied, node.getStart()), ...tag);
      copied = node.end;
      continue;
    }
    const kind = ts.isIdentifier(node) ? kindOf(node, shared) : null;
    if (!isDropped && kind === null) continue;
    parts.push(text.slice(copied, node.getStart()));
    if (kind) parts.push({ kind, name: node.getText() });
    copied = isDropped ? node.end + text.slice(node.end).search(/\S/) : node.end;
  }
  return { parts: [...parts, text.slice(copied, declaration.end)].filter((part) => part !== "") };
}

/** In a template, a property called `type` is the one that holds a node's name, except in `token.type`. */
function tagParts(node: TS.Node): (string | Name)[] | null {
  const { ts } = loadCompiler();
  if (ts.isStringLiteral(node)) return node.text === "type" ? ['"', TAG, '"'] : null;
  if (!ts.isIdentifier(node) || node.text !== "type") return null;
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent) && parent.expression.getText() === "token") return null;
  if (ts.isShorthandPropertyAssignment(parent)) return [TAG_AND_VARIABLE];
  if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent))
    return parent.propertyName === node ? [TAG] : parent.propertyName ? null : [TAG_AND_VARIABLE];
  const isProperty =
    ts.isPropertyAccessExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isTypeElement(parent);
  return isProperty && parent.name === node ? [TAG] : null;
}

function kindOf(name: TS.Identifier, shared: Set<string>): Name["kind"] | null {
  const { ts } = loadCompiler();
  const { parent } = name;
  const kindOfMember = (object: TS.Node | undefined): Name["kind"] | null => {
    const text = object?.getText() ?? "";
    if (text === "this" || text === "super") return "own";
    return /^(this\.)?parser$|^new \w*Parser\(/.test(text) ? "parser" : null;
  };
  if (ts.isPropertyAccessExpression(parent) && parent.name === name)
    return kindOfMember(parent.expression);
  if (ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === name) {
    const holder = parent.parent.parent;
    return ts.isVariableDeclaration(holder) ? kindOfMember(holder.initializer) : null;
  }
  // A grammar's own type may hide one of the language's, such as `Partial<T>`.
  if (ts.isTypeReferenceNode(parent) && parent.typeArguments) return "support";
  const isMember =
    ts.isPropertyAssignment(parent) || ts.isClassElement(parent) || ts.isTypeElement(parent);
  return shared.has(name.text) && !(isMember && parent.name === name) ? "support" : null;
}
