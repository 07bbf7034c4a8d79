// Folding, selection and the outline of a document, from its nodes and its tokens. Brackets count
// too, so that a grammar whose actions leave no nodes still has a structure.

import type { TextDocument } from "vscode-languageserver-textdocument";
import {
  SymbolKind,
  type DocumentSymbol,
  type FoldingRange,
  type SelectionRange,
} from "vscode-languageserver/node";
import { rangeIn } from "../session.js";
import type { Highlight, Span, TreeFacts } from "./module.js";
import { isNode, outerFirst, partsOf, type Node } from "./nodes.js";

export interface Reading {
  document: TextDocument;
  nodes: Node[];
  highlights: Highlight[];
}

/** Clients and JSON itself follow nested answers by recursion. */
const MAX_DEPTH = 100;
const NAME_FIELDS = ["name", "id", "key", "identifier", "ident"];
const CLOSERS = new Map(Object.entries({ "(": ")", "[": "]", "{": "}" }));

const SYMBOL_KINDS: [RegExp, SymbolKind][] = [
  [/field|member|pair|propert|entry|setting|option|attribute|column/i, SymbolKind.Property],
  [/func|^fn|^def|proc|lambda/i, SymbolKind.Function],
  [/method|rpc/i, SymbolKind.Method],
  [/const|enum.*value/i, SymbolKind.Constant],
  [/enum/i, SymbolKind.Enum],
  [/class/i, SymbolKind.Class],
  [/interface|service|trait/i, SymbolKind.Interface],
  [/struct|message|record|table|type/i, SymbolKind.Struct],
  [/module|namespace|package|section/i, SymbolKind.Namespace],
];

export function foldsOf(reading: Reading): FoldingRange[] {
  const { document, nodes, highlights } = reading;
  const lineAt = (offset: number): number => document.positionAt(offset).line;
  const folds = new Map<number, FoldingRange>();
  const whole = { start: highlights.find(isCode)?.start, end: highlights.findLast(isCode)?.end };
  const isWhole = ({ start, end }: Span): boolean => start === whole.start && end === whole.end;
  // The root of a file is no fold, but a single declaration that fills the file is.
  const inner = nodes.filter((node, index) => index > 0 || !isWhole(node));
  // Of those that begin on one line, the innermost that has lines to hide wins.
  for (const span of [...inner, ...bracketsIn(highlights)].sort(outerFirst)) {
    const startLine = lineAt(span.start);
    if (lineAt(span.end - 1) === startLine) continue;
    const last = tokenAt(highlights, span.end - 1);
    const endLine = lineAt(span.end - 1) - Number(endsWithOwnLine(last));
    const outer = folds.get(startLine);
    if (endLine > startLine && (!outer || isBlock(last)))
      folds.set(startLine, { startLine, endLine });
  }
  for (const { start, end } of commentRuns()) {
    const [startLine, endLine] = [lineAt(start), lineAt(end - 1)];
    if (endLine > startLine && !folds.has(startLine))
      folds.set(startLine, { startLine, endLine, kind: "comment" });
  }
  return [...folds.values()].sort((a, b) => a.startLine - b.startLine);

  function isBlock(last: number): boolean {
    const { kind, name } = highlights[last] ?? {};
    return kind === "keyword" || /^[)\]}]$/.test(name ?? "");
  }

  /** A last line of nothing but closers, such as `});` or `end`, stays in view. */
  function endsWithOwnLine(last: number): boolean {
    const line = lineAt((highlights[last]?.end ?? 1) - 1);
    for (let index = last; index >= 0; index--) {
      const token = highlights[index] as Highlight;
      if (lineAt(token.end - 1) < line) return index < last;
      if (!/^[)\]};,]$/.test(token.name) && !(token.kind === "keyword" && index === last)) break;
    }
    return false;
  }

  function commentRuns(): Span[] {
    const runs: Span[] = [];
    for (const [index, { kind, start, end }] of highlights.entries()) {
      const [before, run] = [highlights[index - 1], runs.at(-1)];
      if (kind !== "comment") continue;
      const gap = before ? lineAt(start) - lineAt(before.end - 1) : Infinity;
      if (run && run.end === before?.end && gap <= 1) run.end = end;
      else if (gap > 0) runs.push({ start, end });
    }
    return runs;
  }
}

export function selectionsAt(reading: Reading, offsets: number[]): SelectionRange[] {
  const { document, nodes, highlights } = reading;
  const brackets = bracketsIn(highlights);
  return offsets.map((offset) => {
    const token = highlights[tokenAt(highlights, offset)];
    const core = token && offset <= token.end ? token : { start: offset, end: offset };
    const around = [...nodes, ...brackets, core]
      .filter(({ start, end }) => start <= core.start && core.end <= end)
      .sort(outerFirst)
      .slice(-MAX_DEPTH);
    let outer: Span = { start: 0, end: document.getText().length };
    let selection: SelectionRange = { range: rangeIn(document, outer) };
    for (const span of around) {
      if (span.end > outer.end || span.end - span.start === outer.end - outer.start) continue;
      selection = { range: rangeIn(document, span), parent: selection };
      outer = span;
    }
    return selection;
  });
}

export function outlineOf(reading: Reading, { tag, operations }: TreeFacts): DocumentSymbol[] {
  const { document, nodes } = reading;
  const top: DocumentSymbol[] = [];
  const open: { end: number; children: DocumentSymbol[] }[] = [];
  for (const node of nodes) {
    const type = String(node[tag] ?? "");
    const name = operations.includes(type) ? null : nameOf(node, tag, reading);
    // A node that is only a name uses it.
    if (!name || (name.start === node.start && name.end === node.end)) continue;
    while ((open.at(-1)?.end ?? Infinity) < node.end) open.pop();
    const children: DocumentSymbol[] = [];
    (open.at(-1)?.children ?? top).push({
      name: name.text.replace(/\s+/g, " "),
      detail: type,
      kind: SYMBOL_KINDS.find(([pattern]) => pattern.test(type))?.[1] ?? SymbolKind.Variable,
      range: rangeIn(document, node),
      selectionRange: rangeIn(document, name),
      children,
    });
    if (open.length < MAX_DEPTH) open.push({ end: node.end, children });
  }
  return top;
}

function nameOf(node: Node, tag: string, reading: Reading): (Span & { text: string }) | null {
  const field = NAME_FIELDS.find((own) => own !== tag && node[own] !== undefined);
  const value = field === undefined ? undefined : node[field];
  const source = reading.document.getText();
  if (typeof value === "string") {
    if (value.trim() === "") return null;
    const span = tokenIn(node, value, field, reading);
    return { ...span, text: value };
  }
  const isLeaf = isNode(value) && !partsOf(value).some(([, part]) => isNode(part));
  if (!isLeaf || value[tag] === "Error" || value.start < node.start || value.end > node.end)
    return null;
  const text = source.slice(value.start, value.end);
  return text.trim() === "" ? null : { start: value.start, end: value.end, text };
}

/** Where a node has the text of one of its fields; failing that, its beginning. */
function tokenIn(node: Node, text: string, field: string | undefined, reading: Reading): Span {
  const { highlights, document } = reading;
  const source = document.getText();
  for (let index = tokenAt(highlights, node.start); ; index++) {
    const token = highlights[Math.max(index, 0)];
    if (!token || token.start + text.length > node.end) break;
    const isOwn = token.context?.field === field && token.start >= node.start;
    if (isOwn && source.startsWith(text, token.start))
      return { start: token.start, end: token.start + text.length };
  }
  const start = node.start + source.slice(node.start, node.end).indexOf(text);
  return start < node.start
    ? { start: node.start, end: node.start }
    : { start, end: start + text.length };
}

function isCode({ kind }: Highlight): boolean {
  return kind !== "comment";
}

/** The index of the last token that starts at or before `offset`, or -1. */
function tokenAt(highlights: Highlight[], offset: number): number {
  let [low, high] = [0, highlights.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((highlights[middle] as Highlight).start <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

function bracketsIn(highlights: Highlight[]): Span[] {
  const pairs: Span[] = [];
  const open: Highlight[] = [];
  for (const token of highlights) {
    const opener = open.at(-1);
    if (token.kind !== "punctuation") continue;
    if (CLOSERS.has(token.name)) open.push(token);
    else if (opener && CLOSERS.get(opener.name) === token.name) {
      pairs.push({ start: opener.start, end: token.end });
      open.pop();
    }
  }
  return pairs;
}
