// Finds the rule or alternative that each comment is about.

import type { Comment } from "../read.js";
import type { Definition, Expression } from "./model.js";

export interface Notes {
  /** Lines above a rule, by the offset of its name; a blank one is "". */
  above: Map<number, string[]>;
  beside: Map<Expression, string[]>;
  atEnd: string[];
}

export function placeComments(text: string, comments: Comment[], definitions: Definition[]): Notes {
  const notes: Notes = { above: new Map(), beside: new Map(), atEnd: [] };
  const columnOf = (offset: number): number => offset - text.lastIndexOf("\n", offset - 1);
  let index = -1;
  let attachedUpTo = 0;
  for (const comment of comments) {
    while ((definitions[index + 1]?.at.start ?? Infinity) < comment.start) index++;
    const [current, next] = [definitions[index], definitions[index + 1]];
    const lines = linesOf(comment.text);
    const gap = current ? text.slice(Math.max(current.end, attachedUpTo), comment.start) : "";
    const isIndented = current && columnOf(comment.start) > columnOf(current.at.start);
    if (current && (!gap.includes("\n") || (isIndented && /^[ \t]*\n[ \t]*$/.test(gap)))) {
      const { alternatives } = current;
      const owner = alternatives.findLast(({ at }) => at.start < comment.start) ?? alternatives[0];
      if (owner) append(notes.beside, owner.body, lines);
      attachedUpTo = comment.end;
    } else if (next) {
      const standsApart = /^[ \t]*\n[ \t]*\n/.test(text.slice(comment.end, comment.end + 200));
      append(notes.above, next.at.start, standsApart ? [...lines, ""] : lines);
    } else notes.atEnd.push(...lines);
  }
  return notes;
}

function append<Key>(lists: Map<Key, string[]>, key: Key, lines: string[]): void {
  if (!lists.get(key)?.push(...lines)) lists.set(key, lines);
}

function linesOf(comment: string): string[] {
  const inner = comment.startsWith(";")
    ? comment.slice(1)
    : comment.startsWith("[")
      ? comment
      : comment.slice(2, -2);
  return inner
    .trim()
    .split("\n")
    .map((line) => `// ${line.trim()}`.trimEnd());
}
