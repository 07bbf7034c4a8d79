// One spelling for each token that formatters spell in several ways.

import type { ts as TS } from "ts-morph";
import { loadCompiler } from "../analysis/code/compiler.js";

export function spellingOf(token: TS.Node, text: string): string {
  const { ts } = loadCompiler();
  switch (token.kind) {
    case ts.SyntaxKind.StringLiteral: {
      // Of the escapes, only those of quotes come and go.
      const content = text
        .slice(1, -1)
        .replace(/\\(["'])|\\[^]/g, (all, quote?: string) => quote ?? all);
      return isKey(token) ? content : `"${content}`;
    }
    case ts.SyntaxKind.NumericLiteral:
    case ts.SyntaxKind.BigIntLiteral:
      return plainNumber(text.toLowerCase());
    case ts.SyntaxKind.RegularExpressionLiteral:
      return text.replace(/(?<=\/)[a-z]+$/, (flags) => [...flags].toSorted().join(""));
    default:
      return text;
  }
}

/** In { "a": 1 }, the quotes can be left out. */
function isKey(token: TS.Node): boolean {
  const { ts } = loadCompiler();
  const { parent } = token;
  if (ts.isBindingElement(parent)) return parent.propertyName === token;
  const isMember =
    ts.isObjectLiteralElement(parent) ||
    ts.isClassElement(parent) ||
    ts.isTypeElement(parent) ||
    ts.isEnumMember(parent) ||
    ts.isImportAttribute(parent);
  return isMember && parent.name === token;
}

/** ".50e+03" becomes "0.5e3". */
function plainNumber(text: string): string {
  if (text.startsWith("0x")) return text;
  return text
    .replace(/^\./, "0.")
    .replace(/e\+?(-?)0*(?=\d)/, "e$1")
    .replace(/e-?0$/, "")
    .replace(/(\.\d*?)0*(?=e|$)/, "$1")
    .replace(/\.(?=e|$)/, "");
}
