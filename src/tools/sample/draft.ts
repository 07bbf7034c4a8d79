// A guess at a valid input, kept as a tree so that a part which the parser refuses can be redrawn.

import type { SkipMode, Term } from "../../analysis/terms/ir.js";

export interface Draft {
  term: Term;
  parent: Draft | null;
  /** What may be skipped between its parts. */
  skipping: SkipMode;
  /** Its index in the route that the sample must take; -1 off that route. */
  step: number;
  hints: string[];
  text: string;
  parts: Draft[];
  /** Skipped text before it, written only if there is text of its parent on both sides. */
  gap: Gap | null;
}

export interface Gap {
  text: string;
  /** Runs to the end of its line, so it can only stand before a line break. */
  isOpen: boolean;
  /** Used instead where `text` would join two words or swallow the next. */
  plain: string;
}

export interface Written {
  text: string;
  /** The drafts that have text of their own, in order, and where each ends. */
  leaves: { draft: Draft; end: number }[];
}

const WORD_END = /[\p{L}\p{N}_]$/u;
const WORD_START = /^[\p{L}\p{N}_]/u;

export function write(root: Draft): Written {
  const leaves: Written["leaves"] = [];
  const pieces: string[] = [];
  let length = 0;
  let gap: Gap | null = null;
  // A loop, since a grammar may chain thousands of rules.
  const open = [{ draft: root, next: 0, start: 0 }];
  for (let frame = open.at(-1); frame; frame = open.at(-1)) {
    const { draft, start } = frame;
    if (draft.text !== "") {
      const piece = gapText(gap, pieces.at(-1) ?? "", draft.text) + draft.text;
      pieces.push(piece);
      length += piece.length;
      leaves.push({ draft, end: length });
      gap = null;
    }
    const part = draft.parts[frame.next++];
    if (!part) open.pop();
    else {
      if (length > start) gap = part.gap;
      open.push({ draft: part, next: 0, start: length });
    }
  }
  return { text: pieces.join(""), leaves };
}

function gapText(gap: Gap | null, before: string, after: string): string {
  if (!gap) return "";
  if (gap.isOpen) return /^[\r\n]/.test(after) ? gap.text : gap.plain;
  return gap.text === "" && WORD_END.test(before) && WORD_START.test(after) ? gap.plain : gap.text;
}
