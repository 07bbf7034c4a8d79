// The edits that may mend an error, likeliest first.

import { lastOf } from "../base/arrays.js";
import type { Failure } from "../base/failure.js";
import { BRACKETS, QUOTES } from "../base/grammar.js";
import { locate } from "../base/locate.js";
import { keywordsAmong, keywordsLike } from "../base/spelling.js";
import { Lines } from "./lines.js";
import type { Edit, Frame } from "./remedies.js";
import { CLOSERS, indentAt, INSERTIONS } from "./tokens.js";

/** How many misindented places before an error, and how many tokens, are looked at. */
const MAX_SUSPECTS = 5;
const LOOK_BACK = 4;

export class Repairs extends Lines {
  /** Groups of remedies for a failure at the token `index`. */
  protected *remedies(
    failure: Failure,
    frames: Frame[],
    index: number,
  ): Iterable<Iterable<Edit[]>> {
    const { start, end, text } = this.token(index);
    const { pos, raised, gap, unclosed } = failure as Failure & { gap?: number };
    const around = this.around(frames);
    if (gap !== undefined) {
      const ends = [this.lineEnd(gap), Math.max(pos, gap + 1)];
      for (const own of ends) yield this.completions([{ start: gap, end: own, text: "" }], own);
      return;
    }
    const isBroken =
      (pos > start && !raised) ||
      (raised !== undefined && raised.start > start) ||
      (QUOTES.includes(text.charAt(0)) && !text.slice(1).endsWith(text.charAt(0)));
    const [beginsLine, endsLine] = [this.margin(index) >= 0, this.margin(index + 1) >= 0];
    let first = index;
    while (first > 0 && first > index - 30 && this.margin(first) < 0) first--;
    // A bracket too many or too few may show only at the end, long after the indentation has told.
    const isLate = text === "" || CLOSERS.has(text) || this.expected.includes("end of input");
    const seen = new Set<number>();
    const suspects = this.misfits
      .slice(-500)
      .filter(({ owner }) => !seen.has(owner) && seen.add(owner))
      .slice(-MAX_SUSPECTS);
    const near = Math.min(
      this.token(first - 30).start,
      beginsLine ? (unclosed?.start ?? pos) : pos,
    );
    const isRefusal = raised !== undefined && raised.end > raised.start && !isBroken;
    if (raised?.isTooDeep) {
      for (const frame of around) yield this.skips(frame, index, true);
      return;
    }
    yield this.respellings(index);
    if (endsLine) yield this.longerLiterals(index);
    if (beginsLine) yield this.longerLiterals(index - 1, []);
    yield* this.runaways(index);
    if (isLate && unclosed) yield* this.hanging(this.indexAt(unclosed.start), index);
    for (const own of suspects)
      if (isLate || own.pos >= near) yield* this.mendings(this.indexAt(own.pos), own.under);
    if (isBroken && endsLine) yield this.endings(index, Math.min(end, this.lineEnd(start)));
    const under = [this.margin(first) - Number(!CLOSERS.has(this.token(first).text))];
    const isDedent =
      beginsLine && this.margin(index) < indentAt(this.source, this.token(index - 1).start);
    // A line may have run on into this one. One at whose end an item may begin seldom has.
    for (const own of this.linesAbove(first, under).reverse())
      if (!this.isAtRest(own) || (own === index - 1 && (isDedent || text === "")))
        yield this.endings(own);
    if (this.token(index - 1).text.length > 3) yield this.respellings(index - 1);
    if (pos < start) yield [[{ start: pos, end: start, text: "" }]];
    const last = this.token(index - 1);
    const isDangling = frames.some(
      (own) => own.start === start && own.set?.separator === last.text,
    );
    if (isDangling && INSERTIONS.has(text)) yield [[{ ...last, text: "" }]];
    if (!isBroken && !isRefusal) yield this.editsAt(index, false);
    if (!isBroken && !isRefusal && !beginsLine) yield this.editsAt(index - 1, false);
    if (endsLine) yield this.longerLiterals(index, []);
    for (const frame of around.slice(0, 2))
      if (frame.start >= this.token(first).start) yield this.skips(frame, index);
    // The rest of the line may be one token that was cut short, such as a regular expression.
    if (!endsLine && !beginsLine && /^[^\w,;)\]}]/.test(text))
      yield this.endings(index, this.lineEnd(start));
    yield* this.mendings(first, under);
    if (endsLine) yield this.endings(index);
    for (let back = 0; back <= LOOK_BACK; back++) {
      yield this.respellings(index - back);
      yield this.editsAt(index - back);
    }
    yield this.completions([], last.end, []);
    yield this.completions([{ start, end, text: "" }], end, []);
    if (unclosed) yield this.editsAt(this.indexAt(unclosed.start));
    for (const own of suspects)
      if (!isLate && own.pos < near) yield* this.mendings(this.indexAt(own.pos), own.under);
    for (const frame of around) yield this.skips(frame, index);
    yield this.skips({ start, indent: 0 }, index);
  }

  /** Lines that leave a bracket open in their middle, with the next line further left than that. */
  private *hanging(from: number, to: number): Iterable<Iterable<Edit[]>> {
    const columns: number[] = [];
    for (let own = from, count = 0; own < Math.min(to, from + 500) && count < 3; own++) {
      const { start, text } = this.token(own);
      if (this.margin(own) >= 0) columns.length = 0;
      else if (/^[([]$/.test(text)) columns.push(locate(this.source, start).column);
      else if (CLOSERS.has(text)) columns.pop();
      const margin = this.margin(own + 1);
      if (margin < 0 || margin >= (lastOf(columns) ?? 0) - 1 || /[{,]/.test(text)) continue;
      count++;
      yield this.endings(own);
    }
  }

  /** Whether an item may begin after a line. If the line opens the list, the next one is indented. */
  private isAtRest(index: number): boolean {
    const { start, end } = this.token(index);
    const isDeeper = this.margin(index + 1) > indentAt(this.source, start);
    const fits = (frame: Frame): boolean =>
      frame.start === end && (isDeeper || this.lineEnd(Math.max(0, frame.outer?.start ?? 0)) < end);
    return this.wishAfter([], end)?.frames.some(fits) ?? false;
  }

  /** For a line that does not fit: the line before it, or the one that it is indented under, lacks its end. */
  private *mendings(index: number, under: number[]): Iterable<Iterable<Edit[]>> {
    for (const own of this.linesAbove(index, under)) {
      yield this.longerLiterals(own, []);
      yield this.endings(own);
    }
    // Or a bracket on either line is wrong.
    for (let own = index, lines = 0; own >= 0 && own > index - 30 && lines < 2; own--) {
      const { text } = this.token(own);
      if (own >= index - 1 || BRACKETS.has(text) || CLOSERS.has(text)) yield this.editsAt(own);
      if (this.margin(own) >= 0) lines++;
    }
  }

  /** The last tokens of the nearest lines that are indented no more than `under`, and of the line before. */
  private linesAbove(index: number, under: number[]): number[] {
    const heads = under.map((indent) => {
      let last = index - 1;
      for (let own = last; own > 0 && indent >= 0; own--) {
        const margin = this.margin(own);
        if (margin > indent) last = own - 1;
        else if (margin >= 0) break;
      }
      return last;
    });
    return [...new Set([...heads, index - 1])].filter((own) => own >= 0);
  }

  /** A string that lacks its quote ends at the next one's, with text right behind it. */
  private *runaways(index: number): Iterable<Iterable<Edit[]>> {
    const from = Math.max(index - 2000, this.indexAt(lastOf(this.edits)?.end ?? 0));
    for (let own = from, count = 0; own < index && count < MAX_SUSPECTS; own++) {
      const { start, end, text } = this.token(own);
      const isOdd =
        own > index - 4 || /^["'`]?[^\s"'`,;)\]}]/.test(this.source.slice(end, end + 2));
      if (!isOdd || !/[\r\n]/.test(text)) continue;
      count++;
      yield this.endings(own, this.lineEnd(start));
    }
  }

  private *respellings(index: number): Iterable<Edit[]> {
    const { start, end, text } = this.token(index);
    const asked = /^\w\w/.test(text) ? this.wishAfter([], start)?.asked : undefined;
    for (const own of keywordsLike(text, asked ?? [])) yield [{ start, end, text: own }];
  }

  /** Inserts a literal before a token, deletes the token, or replaces it. To put a word for a sign `isBold`. */
  private *editsAt(index: number, isBold = true): Iterable<Edit[]> {
    const { start, end, text } = this.token(index);
    const before = this.token(index - 1).end;
    const wish = index < 0 ? undefined : this.wishAfter([], start);
    const literals = wish ? this.literalsFor(wish, keywordsAmong(wish.asked)).slice(0, 24) : [];
    const { closer, start: opening } = wish?.unclosed ?? {};
    // A mark at the end of a line seldom begins something new.
    const isStray =
      this.margin(index) < 0 &&
      (CLOSERS.has(text) || (this.margin(index + 1) >= 0 && /^[^\w"']/.test(text)));
    if (isStray) yield [{ start, end, text: "" }];
    const isKeyword = keywordsAmong(wish?.asked ?? []).includes(text);
    for (const own of literals) {
      // In `extend message {`, the keyword that was typed would turn into a name.
      if (isKeyword && /\w/.test(own)) continue;
      // What closes or separates belongs to the token before it.
      const pos = index > 0 && (CLOSERS.has(own) || !/[\w([{]/.test(own)) ? before : start;
      yield [{ start: pos, end: pos, text: own, opening: own === closer ? opening : undefined }];
    }
    for (const own of end === start ? [] : isStray ? literals : ["", ...literals])
      if (isBold || /\w/.test(text) || !/\w/.test(own)) yield [{ start, end, text: own }];
  }

  /** Gives up an item as far as each place where it may end. Without a set, the text is deleted. */
  private *skips(frame: Frame, earliest: number, isNest = false): Iterable<Edit[]> {
    const { before, after, restarts, separator } = frame.set ?? { restarts: true, before: [] };
    const first = this.indexAt(frame.start);
    const indent = indentAt(this.source, frame.start);
    const awaited: string[] = [];
    for (let index = first, stops = 0; stops < 3; index++) {
      const [{ start, text }, last] = [this.token(index), this.token(index - 1)];
      const end = index > first ? last.end : frame.start;
      const margin = index > first && !isNest ? this.margin(index) : -1;
      const closes = CLOSERS.has(text) ? awaited.lastIndexOf(text) : -1;
      const isLineOut = margin >= 0 && margin <= indent;
      const isStop =
        text === "" ||
        (isLineOut && (closes < 0 || margin < indent)) ||
        (closes < 0 && CLOSERS.has(text)) ||
        (awaited.length === 0 &&
          (before.includes(text) || (index > first && after?.includes(last.text))));
      const mayEnd = awaited.length === 0 && restarts && !after && text !== ";";
      if (
        index >= earliest &&
        (isStop || mayEnd) &&
        (end > frame.start || !restarts || CLOSERS.has(text))
      ) {
        const skip = this.skipOf(frame, end);
        yield [skip];
        if (text === "") yield* this.completions([skip], end);
        if (margin >= 0 && separator) yield [skip, { start: end, end, text: separator }];
        // A line break that is not skipped may be the item's last token.
        for (let pos = this.parser.skipGap(end), count = 0; pos < start && count < 4; count++) {
          yield [this.skipOf(frame, pos + 1)];
          pos = this.parser.skipGap(pos + 1);
        }
        if (isStop) stops++;
      }
      if (text === "") return;
      if (closes >= 0) awaited.length = closes;
      else awaited.push(...(BRACKETS.get(text) ?? []));
    }
  }
}
