// Writes the tokens of an outline with new gaps between them.

import { BEFORE_LINES, BEGINS_LINE, BREAKS, BREAKS_WITH_GROUP, BREAKS_WITH_NODE } from "./gaps.js";
import { CONTINUES, COPIED, HAS_BLANK_LINE, HAS_NOTES, SPACED, type Gaps } from "./gaps.js";
import { fitsIn, innermostAt } from "./groups.js";
import type { Outline, Stretch } from "./outline.js";
import { isLineBreak, type Note } from "./remarks.js";
import { CLOSES, GLUED, HANGS, HINT_INDENT, INDENTS, IS_GROUP, IS_NODE } from "./roles.js";
import { IS_OPENER, NO_BREAK, OLD, OPENS } from "./roles.js";

/** The columns that a tab counts for. */
const TAB_WIDTH = 4;

export interface Style {
  width: number;
  step: string;
  lineBreak: string;
}

export class LayoutWriter {
  /** Where each token starts in the new text. */
  readonly starts: Int32Array;
  /** A comment has come to begin or end a line, which a second pass may see otherwise. */
  hasMovedComment = false;
  private readonly outline: Outline;
  private readonly gaps: Gaps;
  private readonly style: Style;
  private readonly groups: Stretch[] = [];
  private readonly indents: Stretch[] = [];
  private level = 0;
  private column = 0;
  /** The indentation of the last old line, and the level that it stands for. */
  private margin = "";
  private marginLevel = 0;
  private lines: string[] = [];

  constructor(outline: Outline, gaps: Gaps, style: Style) {
    this.outline = outline;
    this.gaps = gaps;
    this.style = style;
    this.starts = new Int32Array(outline.count + 1);
  }

  write(): string {
    const { source, count, starts, ends, stretches } = this.outline;
    const { kinds } = this.gaps;
    let [text, copied, from] = ["", 0, source.charCodeAt(0) === 0xfeff ? 1 : 0];
    for (let gap = 0; gap <= count; gap++) {
      const to = Math.max(from, starts[gap] ?? 0);
      const kind = kinds[gap] ?? 0;
      for (let own = stretches[gap]; own; own = own.inner) this.enter(own);
      const space = kind & COPIED ? this.copy(gap, from, to) : this.textOf(gap, kind);
      // Text that is right already is copied in long runs.
      if (space.length !== to - from || (from < to && !source.startsWith(space, from))) {
        text += source.slice(copied, from) + space;
        copied = to;
      }
      this.starts[gap] = text.length + to - copied;
      from = ends[gap] ?? 0;
      if (kind & BEFORE_LINES) this.column = from - source.lastIndexOf("\n", from - 1) - 1;
      else this.column += from - to;
    }
    return text + source.slice(copied);
  }

  private enter(stretch: Stretch): void {
    const { shape, from } = stretch;
    if (shape & (IS_GROUP | IS_NODE)) {
      const room = this.style.width - this.column;
      stretch.isBroken =
        (shape & IS_GROUP ? stretch.isBroken : false) || !fitsIn(stretch, this.gaps, room);
    }
    if (shape & IS_GROUP) {
      innermostAt(this.groups, from);
      this.groups.push(stretch);
    }
    if (!(shape & (HANGS | INDENTS | HINT_INDENT))) return;
    this.leaveIndents(from);
    const { indents } = this;
    // A group begins a gap later than an indented part that it begins with.
    let place = indents.length;
    while (place > 0 && this.lastGapOf(indents[place - 1] as Stretch) < this.lastGapOf(stretch))
      place--;
    if (place === indents.length) indents.push(stretch);
    else indents.splice(place, 0, stretch);
    stretch.isIndenting = (shape & HINT_INDENT) > 0;
    if (stretch.isIndenting) this.level++;
  }

  /** A closing bracket is not indented with what it closes. */
  private lastGapOf({ to, shape }: Stretch): number {
    return shape & IS_OPENER ? to - 1 : to;
  }

  private leaveIndents(gap: number): void {
    const { indents } = this;
    while (indents.length > 0 && this.lastGapOf(indents[indents.length - 1] as Stretch) < gap)
      if (indents.pop()?.isIndenting) this.level--;
  }

  /** The level of a line that begins at a gap. */
  private levelAt(gap: number, kind: number): number {
    this.leaveIndents(gap);
    if (kind & CONTINUES) return this.level + 1;
    const innermost = this.indents.length > 0 ? this.indents[this.indents.length - 1] : undefined;
    if (innermost?.isIndenting === false && !((this.outline.wishes[gap] ?? 0) & CLOSES)) {
      innermost.isIndenting = true;
      this.level++;
    }
    return this.level;
  }

  private copy(gap: number, from: number, to: number): string {
    const { source, wishes } = this.outline;
    const text = source.slice(from, to);
    const lineStart = text.lastIndexOf("\n") + 1;
    this.column = lineStart > 0 ? text.length - lineStart : this.column + text.length;
    if ((wishes[gap] ?? 0) & OLD && (this.gaps.kinds[gap] ?? 0) & BREAKS) {
      this.margin = /^[ \t]*/.exec(text.slice(lineStart))?.[0] ?? "";
      this.marginLevel = this.levelAt(gap, 0);
      this.lines = [];
    }
    return text;
  }

  private textOf(gap: number, kind: number): string {
    const { wishes, wraps, count } = this.outline;
    const isBroken =
      (kind & BREAKS) > 0 ||
      (kind & BREAKS_WITH_GROUP
        ? innermostAt(this.groups, gap)?.isBroken === true
        : (kind & BREAKS_WITH_NODE) > 0 && wraps.get(gap)?.isBroken === true);
    if (kind & HAS_NOTES) return this.withNotes(gap, kind, isBroken);
    if (!isBroken) return this.space((kind & SPACED) > 0);
    const isBetween = !((wishes[gap] ?? 0) & (OPENS | CLOSES)) && gap > 0 && gap < count;
    const blank = kind & HAS_BLANK_LINE && isBetween ? this.style.lineBreak : "";
    const level = this.levelAt(gap, kind);
    if (!(kind & BEGINS_LINE)) return blank + this.line(level);
    return blank + (this.endsLine(gap) ? "" : this.line(level).slice(this.style.lineBreak.length));
  }

  /** Whether a line break that a rule matches, or the end, comes after a gap. */
  private endsLine(gap: number): boolean {
    const { source, starts, count } = this.outline;
    return gap === count || isLineBreak(source.charCodeAt(starts[gap] ?? 0));
  }

  private space(isWanted: boolean): string {
    if (isWanted) this.column++;
    return isWanted ? " " : "";
  }

  /** A line break, and the indentation after it. */
  private line(level: number): string {
    const { step, lineBreak } = this.style;
    const steps = level - this.marginLevel;
    const text =
      this.lines[level] ??
      lineBreak +
        (steps < 0 ? this.margin.slice(0, steps * step.length) : this.margin + step.repeat(steps));
    this.lines[level] = text;
    this.column = (text.length - lineBreak.length) * (step === "\t" ? TAB_WIDTH : 1);
    return text;
  }

  /** A comment keeps to the line of the token before it, to a line of its own, or to the next token's. */
  private withNotes(gap: number, kind: number, isBroken: boolean): string {
    const { wishes, count } = this.outline;
    const [notes, wish] = [this.gaps.notes.get(gap) as Note[], wishes[gap] ?? 0];
    const { lineBreak } = this.style;
    const level = isBroken ? this.levelAt(gap, kind) : 0;
    const isClosing = (wish & CLOSES) > 0 || gap === count;
    const isKept = notes.map(({ breaks, isSign }, index) =>
      index === 0 && kind & BEGINS_LINE ? true : breaks > 0 && isBroken && (index > 0 || !isSign),
    );
    // Where the layout wants a break and the source has none, comments go with the next token.
    const added = isClosing ? notes.length - 1 : notes.findIndex(({ isSign }) => !isSign);
    const lacksBreak = isBroken && (isClosing ? !isKept[added] : !isKept.includes(true));
    if (lacksBreak && !(wish & NO_BREAK)) this.hasMovedComment = isKept[added] = true;
    let result = "";
    for (const [index, { text, breaks, isSign }] of notes.entries()) {
      const isAtEdge = (index === 0 && (wish & OPENS || gap === 0)) || (!text && isClosing);
      if (isKept[index]) {
        const hasBegun = index === 0 && kind & BEGINS_LINE;
        if (breaks > (hasBegun ? 0 : 1) && !isAtEdge) result += lineBreak;
        result += this.line(text && wish & CLOSES ? level + 1 : level).slice(
          hasBegun ? lineBreak.length : 0,
        );
      } else {
        const isTight =
          !(kind & SPACED) &&
          (text ? index === 0 && wish & OPENS && !isBroken : wish & (CLOSES | GLUED));
        result += this.space(!isSign && !isTight && (text !== "" || !this.endsLine(gap)));
      }
      result += text;
      const lineStart = text.lastIndexOf("\n") + 1;
      this.column = lineStart > 0 ? text.length - lineStart : this.column + text.length;
    }
    return result;
  }
}
