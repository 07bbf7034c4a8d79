// What stands in a gap besides whitespace: comments, and whatever else the grammar skips.

import type { LayoutParser } from "./generated.js";

export interface Note {
  text: string;
  /** How many line breaks stand before it. */
  breaks: number;
  /** One skipped character, such as a comma in a Lisp. It stays with what comes before it. */
  isSign: boolean;
}

export function isLineBreak(code: number): boolean {
  return code === 10 || code === 13;
}

/** How many line breaks there are from `pos` to `end`; -1 if there is more than whitespace. */
export function breaksIn(source: string, pos: number, end: number): number {
  let breaks = 0;
  for (; pos < end; pos++) {
    const code = source.charCodeAt(pos);
    if (code === 32) continue;
    if (code === 10 || (code === 13 && source.charCodeAt(pos + 1) !== 10)) breaks++;
    else if (code !== 9 && !/\s/.test(source.charAt(pos))) return -1;
  }
  return breaks;
}

/** The last one has no text, and stands for the token after the gap. */
export function notesIn(parser: LayoutParser, source: string, pos: number, end: number): Note[] {
  const notes: Note[] = [];
  for (let from = pos; ; from = pos) {
    while (pos < end && breaksIn(source, pos, pos + 1) >= 0) pos++;
    const breaks = breaksIn(source, from, pos);
    if (pos === end) {
      notes.push({ text: "", breaks, isSign: false });
      return notes;
    }
    let stop = Math.min(parser.endOfRemark(pos), end);
    const isSign = stop <= pos;
    if (isSign) stop = pos + ((source.codePointAt(pos) ?? 0) > 0xffff ? 2 : 1);
    // A comment may take its line break along.
    while (isLineBreak(source.charCodeAt(stop - 1))) stop--;
    notes.push({ text: source.slice(pos, stop), breaks, isSign });
    pos = stop;
  }
}

/** Whether a comment begins or ends a line, which it then goes on doing. */
export function holdsBreak(notes: Note[]): boolean {
  const isComment = (note: Note | undefined) => !!note?.text && !note.isSign;
  return notes.some(
    (note, index) => note.breaks > 0 && (isComment(note) || isComment(notes[index - 1])),
  );
}
