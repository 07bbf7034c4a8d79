import type { Edit } from "./module.js";

/**
 * The edits that turn a text into its formatted form, one for each gap that differs. An editor
 * keeps its cursor and marks through those, which it cannot if all the text is replaced.
 */
export function gapEdits(before: string, after: string): Edit[] {
  const edits: Edit[] = [];
  const blanks = /\s*/y;
  const gapAt = (text: string, offset: number): string => {
    blanks.lastIndex = offset;
    return blanks.exec(text)?.[0] ?? "";
  };
  for (let from = 0, to = 0; from <= before.length; from++, to++) {
    const [old, text] = [gapAt(before, from), gapAt(after, to)];
    if (old !== text) edits.push({ start: from, end: from + old.length, text });
    from += old.length;
    to += text.length;
    // A grammar may skip more than blanks, such as a backslash before a line break.
    if (before[from] !== after[to]) return [{ start: 0, end: before.length, text: after }];
  }
  return edits;
}
