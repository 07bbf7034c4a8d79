// Finds the rule or alternative that each comment is about.

import type { Source } from "./notations.js";

export interface Remarks {
  /** Lines above a rule, by the offset of its name; a blank one is "". */
  above: Map<number, string[]>;
  atEnd: string[];
}

/** Those beside an alternative become its `notes`. */
export function placeComments({ file: { text }, comments, definitions }: Source): Remarks {
  const remarks: Remarks = { above: new Map(), atEnd: [] };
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
      if (owner) (owner.body.notes ??= []).push(...lines);
      attachedUpTo = comment.end;
    } else if (next) {
      const standsApart = /^[ \t]*\n[ \t]*\n/.test(text.slice(comment.end, comment.end + 200));
      const above = remarks.above.get(next.at.start) ?? [];
      above.push(...lines, ...(standsApart ? [""] : []));
      remarks.above.set(next.at.start, above);
    } else remarks.atEnd.push(...lines);
  }
  return remarks;
}

function linesOf(comment: string): string[] {
  const inner = /^[/(]\*/.test(comment)
    ? comment.slice(2, -2)
    : comment.replace(/^(;+|#+|\/\/)/, "");
  return inner
    .trim()
    .split(/[\n\u2028\u2029]/)
    .map((line) => `// ${line.trim()}`.trimEnd());
}
