// Tells whether two texts are one program, laid out in two ways. They may differ as formatters
// make them differ: in space, quotes, semicolons, commas, brackets and the spelling of numbers.

import type { ts as TS } from "ts-morph";
import { loadCompiler } from "../analysis/code/compiler.js";
import { spellingOf } from "./spelling.js";

interface Comment {
  words: string;
  /** How many statements and members begin before it. */
  place: number;
}

interface Outline {
  /** The syntax tree in order: the kind of each node, the text of each token, and END. */
  parts: (string | number)[];
  comments: Comment[];
}

const END = -1;

/** `path` tells JavaScript from TypeScript. */
export function isSameCode(one: string, other: string, path: string): boolean {
  // Most changes show here, which saves loading the compiler.
  if (letterCounts(one) !== letterCounts(other)) return false;
  const [a, b] = [outlineOf(one, path), outlineOf(other, path)];
  return (
    a !== null &&
    b !== null &&
    isSameList(a.parts, b.parts, (x, y) => x === y) &&
    // A formatter moves the comment of "if (a /* why */) b;" past at most the start of "b".
    isSameList(a.comments, b.comments, (x, y) => x.words === y.words && near(x.place, y.place))
  );
}

const near = (a: number, b: number): boolean => Math.abs(a - b) <= 1;

function isSameList<T>(a: T[], b: T[], isSame: (x: T, y: T) => boolean): boolean {
  return a.length === b.length && a.every((item, index) => isSame(item, b[index] as T));
}

/** Of what no formatter adds or drops. "e" and "0" are left out, since 1.0e0 becomes 1. */
function letterCounts(text: string): string {
  const counts = new Uint32Array(128);
  const lower = text.toLowerCase();
  for (let index = 0; index < lower.length; index++) {
    const code = lower.charCodeAt(index);
    if (code < counts.length) counts[code] = (counts[code] ?? 0) + 1;
  }
  return counts.filter((_, code) => /[a-df-z1-9]/.test(String.fromCharCode(code))).join();
}

/** Null for a text that does not parse. */
function outlineOf(source: string, path: string): Outline | null {
  const { ts } = loadCompiler();
  const text = source.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  const name = /\.[cm]?js$/.test(path) ? "code.js" : "code.ts";
  const file = ts.createSourceFile(
    name,
    text,
    { languageVersion: ts.ScriptTarget.ESNext, jsDocParsingMode: ts.JSDocParsingMode.ParseNone },
    true,
  );
  if ((file as unknown as { parseDiagnostics: unknown[] }).parseDiagnostics.length > 0) return null;

  const outline: Outline = { parts: [], comments: [] };
  let place = 0;
  // No recursion, since a choice of thousands of keywords is a tree of that depth.
  const pending: (TS.Node | typeof END)[] = [file];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (node === END) {
      outline.parts.push(END);
    } else if (ts.isToken(node)) {
      const start = node.getStart(file);
      for (const words of commentsIn(text.slice(node.pos, start)))
        outline.comments.push({ words, place });
      if (!isOptional(node)) outline.parts.push(spellingOf(node, text.slice(start, node.end)));
    } else {
      if (!isOnlyWrapper(node)) {
        outline.parts.push(ts.isOptionalChain(node) ? `?${node.kind}` : node.kind);
        pending.push(END);
        if (isItem(node)) place++;
      }
      for (const child of node.getChildren(file).toReversed()) pending.push(child);
    }
  }
  return outline;
}

/** Each comment in the gap between two tokens, without its indentation and the stars of its margin. */
function commentsIn(gap: string): string[] {
  const comments = gap.match(/\/\/.*|#!.*|\/\*[^]*?\*\//g) ?? [];
  return comments.map((comment) =>
    comment
      .replace(/^\/\/+|^\/\*+|\*\/$/g, " $& ")
      .replace(/\n\s*\*(?!\/)/g, " ")
      .replace(/\s+/g, " "),
  );
}

function isItem(node: TS.Node): boolean {
  const { ts } = loadCompiler();
  return (ts.isStatement(node) && !ts.isBlock(node)) || ts.isClassElement(node);
}

/** A token that says nothing beyond what the shape of the tree says. */
function isOptional({ kind, parent }: TS.Node): boolean {
  const { ts } = loadCompiler();
  switch (kind) {
    case ts.SyntaxKind.OpenParenToken:
    case ts.SyntaxKind.CloseParenToken:
    case ts.SyntaxKind.CommaToken:
      return true;
    case ts.SyntaxKind.SemicolonToken:
      return !ts.isForStatement(parent);
    case ts.SyntaxKind.BarToken:
    case ts.SyntaxKind.AmpersandToken:
      return ts.isTypeNode(parent);
    default:
      return false;
  }
}

/** A node that a formatter may add or take away around its children. */
function isOnlyWrapper(node: TS.Node): boolean {
  const { ts } = loadCompiler();
  const { SyntaxList, EmptyStatement, SemicolonClassElement } = ts.SyntaxKind;
  // Where an empty statement is needed, as in "if (a);", its absence changes the tree anyway.
  if ([SyntaxList, EmptyStatement, SemicolonClassElement].includes(node.kind)) return true;
  if (isBracketed(node)) return true;
  if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node))
    return node.types.length === 1 || holderOf(node).kind === node.kind;
  // "a && (b && c)" becomes "a && b && c".
  const operator = logicalOperatorOf(node);
  return operator !== null && operator === logicalOperatorOf(holderOf(node));
}

function logicalOperatorOf(node: TS.Node): TS.SyntaxKind | null {
  const { ts } = loadCompiler();
  if (!ts.isBinaryExpression(node)) return null;
  const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;
  const { kind } = node.operatorToken;
  return [AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken].includes(kind) ? kind : null;
}

function isBracketed(node: TS.Node): boolean {
  const { ts } = loadCompiler();
  return ts.isParenthesizedExpression(node) || ts.isParenthesizedTypeNode(node);
}

function holderOf({ parent }: TS.Node): TS.Node {
  return isBracketed(parent) ? holderOf(parent) : parent;
}
