// The comments with which an author explains a rule.

import type { Place } from "./source.js";

/** The comment on the lines just before a rule, with no blank line between. */
export function commentAbove({ file: { text }, start }: Place): string {
  const lineStart = (offset: number): number =>
    offset > 0 ? text.lastIndexOf("\n", offset - 1) + 1 : 0;
  const end = lineStart(start);
  if (text.slice(end, start).trim() !== "") return "";
  const lineBefore = (offset: number): string => text.slice(lineStart(offset - 1), offset).trim();
  let from = end;
  while (from > 0 && lineBefore(from).startsWith("//")) from = lineStart(from - 1);
  if (from === end && lineBefore(end).endsWith("*/")) {
    const opening = text.lastIndexOf("/*", end - 1);
    if (text.slice(lineStart(opening), opening).trim() === "") from = opening;
  }
  return text.slice(from, end);
}

/** A comment without its slashes and stars. */
export function proseOf(comment: string): string {
  const isBlock = comment.trimStart().startsWith("/*");
  const bare = isBlock
    ? comment
        .trim()
        .slice(2, -2)
        .replace(/^[ \t]*\*+/gm, "")
    : comment.replace(/^[ \t]*\/\/+/gm, "");
  return bare.trim();
}
