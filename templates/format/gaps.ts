// Weighs the wishes for each gap, and measures the text as it would be with no group broken.

import type { LayoutParser } from "./generated.js";
import type { Outline } from "./outline.js";
import { breaksIn, holdsBreak, isLineBreak, notesIn, type Note } from "./remarks.js";
import { AFTER_PREFIX, AFTER_STATEMENT, ARGUMENTS, BEFORE_POSTFIX, BRACKET } from "./roles.js";
import { CALLEE, CLOSES, GLUED, HINT_LINE, HINT_SPACE, HINT_TIGHT, HINT_WRAP } from "./roles.js";
import { KEPT, LINE, NO_BREAK, OLD, OPENS, SAME_EMPTINESS, SAME_KIND } from "./roles.js";
import { SOFT, TIGHT } from "./roles.js";

/** Unbroken, it holds a space. */
export const SPACED = 1;
export const BREAKS_WITH_GROUP = 1 << 1;
export const BREAKS_WITH_NODE = 1 << 2;
export const BREAKS = 1 << 3;
/** It breaks in the middle of a construct, so its line is one step deeper. */
export const CONTINUES = 1 << 4;
/** The token before it has ended the line. */
export const BEGINS_LINE = 1 << 5;
export const COPIED = 1 << 6;
export const HAS_BLANK_LINE = 1 << 7;
export const HAS_NOTES = 1 << 8;
/** The token after it holds a line break. */
export const BEFORE_LINES = 1 << 9;

export interface Gaps {
  kinds: Uint16Array;
  notes: Map<number, Note[]>;
  /** The width of all that comes before each gap. */
  columns: Int32Array;
  /** From each gap on, the first that must break, and the first that may. */
  nextBreak: Int32Array;
  nextChance: Int32Array;
}

export function isWordCode(code: number): boolean {
  if (code > 127) return /[\p{L}\p{N}]/u.test(String.fromCharCode(code));
  const letter = code | 32;
  return (letter >= 97 && letter <= 122) || (code >= 48 && code <= 57) || code === 95;
}

/** `last` and `next` are the characters on its two sides. */
export function wishedKind(wish: number, last: number, next: number): number {
  const call = CALLEE | ARGUMENTS | BRACKET;
  const isEmptyPair = wish & OPENS && wish & CLOSES && !isWordCode(next);
  const isGlued = wish & GLUED && !(wish & OPENS);
  const isTight =
    wish & (HINT_TIGHT | HINT_SPACE)
      ? !(wish & HINT_SPACE)
      : wish & (TIGHT | GLUED) ||
        isEmptyPair ||
        (wish & call) === call ||
        (wish & AFTER_PREFIX && !isWordCode(last)) ||
        (wish & BEFORE_POSTFIX && !isWordCode(next));
  const space = isTight ? 0 : SPACED;
  if (wish & NO_BREAK) return space;
  if (wish & HINT_LINE) return space | BREAKS;
  if (wish & HINT_WRAP) return space | BREAKS_WITH_NODE;
  if (wish & (HINT_TIGHT | HINT_SPACE) || isGlued || isEmptyPair) return space;
  if (wish & LINE || (wish & AFTER_STATEMENT && last === 59)) return space | BREAKS;
  return wish & SOFT ? space | BREAKS_WITH_GROUP : space;
}

/** For a break that only a comment or the grammar asks for. */
export function forcedKind(kind: number, wish: number, last: number, next: number): number {
  const isUsual =
    kind & (BREAKS | BREAKS_WITH_GROUP | BREAKS_WITH_NODE) ||
    wish & (OPENS | CLOSES | AFTER_STATEMENT | LINE) ||
    last === 125 ||
    next === 123;
  return kind | BREAKS | (isUsual ? 0 : CONTINUES);
}

export function kindAt(
  { source, count, wishes }: Outline,
  gap: number,
  from: number,
  to: number,
  breaks: number,
): number {
  const wish = wishes[gap] ?? 0;
  const last = gap > 0 ? source.charCodeAt(from - 1) : 10;
  const next = gap < count ? source.charCodeAt(to) : 10;
  if (wish & OLD)
    return isLineBreak(last) || /[\r\n]/.test(source.slice(from, to)) ? COPIED | BREAKS : COPIED;
  if (wish & KEPT) return COPIED;
  const kind = wishedKind(wish, last, next);
  if (wish & (SAME_EMPTINESS | SAME_KIND) && from === to) return 0;
  if (wish & SAME_KIND) return breaks > 0 ? forcedKind(kind, wish, last, next) : SPACED;
  if (isLineBreak(last)) return BREAKS | BEGINS_LINE;
  if (gap === count) return wish & NO_BREAK ? 0 : BREAKS;
  if (wish & SAME_EMPTINESS) return kind | SPACED;
  // Whitespace that a rule matches needs no more beside it.
  if (last <= 32 || next <= 32) return 0;
  return from < to && !(kind & SPACED) && isWordCode(last) && isWordCode(next)
    ? kind | SPACED
    : kind;
}

export function settleGaps(outline: Outline, parser: LayoutParser): Gaps {
  const { source, count, starts, ends, wishes } = outline;
  const table = () => new Int32Array(count + 2);
  const [columns, nextBreak, nextChance] = [table(), table(), table()];
  const [kinds, notes] = [new Uint16Array(count + 1), new Map<number, Note[]>()];
  let [from, column, lineEnd] = [source.charCodeAt(0) === 0xfeff ? 1 : 0, 0, -1];
  for (let gap = 0; gap <= count; gap++) {
    const to = Math.max(from, starts[gap] ?? 0);
    const breaks = breaksIn(source, from, to);
    let kind = kindAt(outline, gap, from, to, breaks);
    columns[gap] = column;
    column += kind & COPIED ? to - from : kind & SPACED;
    if (breaks > (kind & BEGINS_LINE ? 0 : 1)) kind |= HAS_BLANK_LINE;
    else if (breaks < 0 && !(kind & COPIED)) {
      const own = notesIn(parser, source, from, to);
      const wish =
        (wishes[gap] ?? 0) | (gap === count || isLineBreak(source.charCodeAt(to)) ? LINE : 0);
      if (holdsBreak(own))
        kind = forcedKind(kind, wish, source.charCodeAt(from - 1), source.charCodeAt(to));
      else if (!isLineBreak(source.charCodeAt(to)))
        for (const { text, isSign } of own) if (text) column += text.length + (isSign ? 0 : 1);
      notes.set(gap, own);
      kind |= HAS_NOTES;
    }
    from = ends[gap] ?? 0;
    if (lineEnd < to) lineEnd = (source.indexOf("\n", to) + 1 || source.length + 1) - 1;
    kinds[gap] = lineEnd < from ? kind | BEFORE_LINES : kind;
    column += Math.min(from, lineEnd) - to;
  }
  nextBreak[count + 1] = nextChance[count + 1] = nextBreak[count] = nextChance[count] = count;
  for (let gap = count - 1; gap >= 0; gap--) {
    const kind = kinds[gap] ?? 0;
    nextBreak[gap] = kind & BREAKS ? gap : (nextBreak[gap + 1] ?? 0);
    const mayBreak = kind & (BREAKS | BREAKS_WITH_GROUP | BREAKS_WITH_NODE);
    nextChance[gap] = mayBreak ? gap : (nextChance[gap + 1] ?? 0);
  }
  return { kinds, notes, columns, nextBreak, nextChance };
}
