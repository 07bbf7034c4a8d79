// What can be typed at a place in a grammar. The playground uses this too, so it reads no file.

import { DIRECTIVES, INSIDE_RULES } from "../../grammar/keywords.js";
import { beginsLine } from "../../grammar/layout.js";
import type { Name } from "../../grammar/model.js";
import { piecesOf } from "../../grammar/outline.js";
import { textAt } from "../../grammar/source.js";
import type { Contents, Entry } from "./contents.js";
import { MEANINGS } from "./meanings.js";

export interface Suggestion {
  text: string;
  kind: "rule" | "token" | "parameter" | "label" | "node" | "keyword";
  detail: string;
}

export interface Suggestions {
  /** The word being typed, with its % if it has one. */
  start: number;
  end: number;
  suggestions: Suggestion[];
}

/** `visible` holds the files whose rules can be used. */
export function suggestionsAt(own: Contents, offset: number, visible: Contents[]): Suggestions {
  const { text } = own.file;
  const start =
    offset - (/%?\w*$/.exec(text.slice(Math.max(0, offset - 200), offset))?.[0].length ?? 0);
  const end = offset + (/^\w*/.exec(text.slice(offset, offset + 200))?.[0].length ?? 0);
  const entry = own.entries.findLast(({ at }) => at.start < start);
  const from = entry?.at.start ?? 0;
  const pieces = piecesOf({ file: own.file, start: from, end: start });
  const entries = visible.flatMap((contents) => contents.entries);
  const found = isInText(text, from, start, pieces) ? [] : candidates();
  return { start, end, suggestions: [...new Map(found.map((one) => [one.text, one])).values()] };

  function candidates(): Suggestion[] {
    const before = pieces.at(-1)?.text ?? "";
    const rules = entries.flatMap(ruleSuggestion);
    const tokens = rules.filter(({ kind }) => kind === "token");
    const mayBegin = beginsLine(text, start);
    const keywords = [...(mayBegin ? DIRECTIVES : []), ...(entry ? INSIDE_RULES : [])].map((word) =>
      keyword(`%${word}`),
    );
    if (text[start] === "%") return keywords;
    if (before === "->")
      return named(
        entries.flatMap(({ nodes }) => nodes),
        "node",
        start,
      );
    if (before === "%same") return named(entry?.labels ?? [], "label", start);
    if (before === "skipping") return [...tokens, keyword("nothing")];
    if (/^%(override|extend)$/.test(before)) return rules;
    if (/^%(as|error|import|word|tag)$/.test(before)) return [];
    const takesTokens = entry?.isToken || /^%(skip|comment)$/.test(pieces[0]?.text ?? "");
    return [
      ...(takesTokens ? tokens : rules),
      ...named(entry?.parameters ?? [], "parameter", start),
      ...(before === "%recover" ? [keyword("until")] : []),
      ...(mayBegin ? [keyword("token")] : []),
      ...keywords,
    ];
  }
}

/** Whether `offset` lies in code, a comment, or a string or class that is still open there. */
function isInText(text: string, from: number, offset: number, pieces: Name[]): boolean {
  const count = (wanted: string): number => pieces.filter((piece) => piece.text === wanted).length;
  if (count("{") > count("}") || text[offset - 1] === "\\") return true;
  const lineStart = text.lastIndexOf("\n", offset - 1) + 1;
  const isOpening = ({ text: own, at }: Name): boolean =>
    text.startsWith("/*", at.start) || (at.start >= lineStart && /^["'[]$/.test(own));
  const gap = text.slice(Math.max(pieces.at(-1)?.at.end ?? from, lineStart), offset);
  return pieces.some(isOpening) || gap.replace(/\/\*.*?\*\//g, "").includes("//");
}

function ruleSuggestion({ name, isToken, at }: Entry): Suggestion[] {
  if (!name) return [];
  const source = textAt({ ...at, end: Math.min(at.end, at.start + 200) }).replace(/\s+/g, " ");
  const detail = source.length > 60 ? `${source.slice(0, 60)}…` : source;
  return [{ text: name.text, kind: isToken ? "token" : "rule", detail }];
}

/** The word being typed, at `start`, is no suggestion. */
function named(names: Name[], kind: Suggestion["kind"], start: number): Suggestion[] {
  return names.flatMap(({ text, at }) => (at.start === start ? [] : { text, kind, detail: kind }));
}

function keyword(text: string): Suggestion {
  return { text, kind: "keyword", detail: MEANINGS.get(text) ?? "" };
}
