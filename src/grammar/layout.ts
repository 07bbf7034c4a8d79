// Where the format cares about layout.

import { INSIDE_RULES } from "./keywords.js";

/** Whether only blanks and comments stand between `offset` and a line's start or a `;`. */
export function beginsLine(text: string, offset: number): boolean {
  let before = offset - 1;
  for (;;) {
    while (text[before] === " " || text[before] === "\t") before--;
    if (before < 3 || !text.startsWith("*/", before - 1)) break;
    const opening = text.lastIndexOf("/*", before - 3);
    if (opening < 0) break;
    if (text.slice(opening, before).includes("\n")) return true;
    before = opening - 1;
  }
  return before < 0 || text[before] === "\n" || text[before] === ";";
}

export function touchesPrevious(text: string, offset: number): boolean {
  return !/[\s/]/.test(text.charAt(offset - 1));
}

/** Where the first token at or after `offset` starts. */
export function afterGap(text: string, offset: number): number {
  const gap = /[ \t\n]+|\/\/[^\n]*|\/\*[^]*?\*\//y;
  let end = (gap.lastIndex = offset);
  while (gap.test(text)) end = gap.lastIndex;
  return end;
}

/** Loose on purpose, since the head after a broken definition may be broken in the same way. */
const HEAD = new RegExp(
  String.raw`%(?!(?:${INSIDE_RULES.join("|")})\b)\w|(?:token +)?[A-Za-z_][\w-]*(?:<[\w, ]*>)?\s*(?:(?:"[^"\n]*"|'[^'\n]*')\s*)?(?:returns\b|skipping\b|=|<-|::?=|->|:\s)`,
  "y",
);

/** Whether a definition must have ended by `offset`. */
export function beginsDefinition(text: string, offset: number): boolean {
  if (offset >= text.length || text[offset] === ";") return true;
  HEAD.lastIndex = offset;
  return beginsLine(text, offset) && HEAD.test(text);
}

/**
 * The first line from `offset` on that looks like a definition. One that is indented further than
 * the definition at `start` may well be user code inside it.
 */
export function nextDefinition(text: string, start: number, offset: number): number {
  const indentation = /[ \t]*/y;
  const widthAt = (lineStart: number): number => {
    indentation.lastIndex = lineStart;
    return indentation.exec(text)?.[0].length ?? 0;
  };
  const own = widthAt(text.lastIndexOf("\n", start) + 1);
  for (let end = text.indexOf("\n", offset - 1); end >= 0; end = text.indexOf("\n", end + 1)) {
    const width = widthAt(end + 1);
    HEAD.lastIndex = end + 1 + width;
    if (width <= own && HEAD.test(text)) return end + 1;
  }
  return text.length;
}
