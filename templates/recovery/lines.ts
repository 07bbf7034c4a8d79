// Finishing a line that was left half typed.

import { lastOf } from "../base/arrays.js";
import { quote, type Failure } from "../base/failure.js";
import { BRACKETS, JOINERS, STAND_INS } from "../base/grammar.js";
import { keywordsAmong } from "../base/spelling.js";
import { LAST_WALL, WALL, type Edit, type Frame } from "./remedies.js";
import { Replay } from "./replay.js";
import { CLOSERS, indentAt, INSERTIONS } from "./tokens.js";

/** What the rules would take after some edits. */
export interface Wish {
  asked: string[];
  frames: Frame[];
  unclosed: Failure["unclosed"];
}

/** How many tokens a line may lack. At the end of the input, closers do not count. */
const MAX_STEPS = 10;

export class Lines extends Replay {
  protected expected: string[] = [];

  /** Nothing, if the rules do not get that far. At the last wall, `edits` gets the closers. */
  protected wishAfter(edits: Edit[], pos: number, text = WALL): Wish | undefined {
    const wall = { start: pos, end: pos, text };
    edits.push(wall);
    const run = this.attempt(edits, pos);
    edits.pop();
    if (!run || "value" in run.outcome || run.outcome.raised) return undefined;
    const { asked, frames, askedAt } = run.parser;
    const isAtWall = askedAt === pos && run.parser.stuckAt === wall;
    return isAtWall ? { asked, frames, unclosed: run.outcome.unclosed } : undefined;
  }

  /** The literals that may come, likeliest first. A description may hide openers and keywords. */
  protected literalsFor({ asked }: Wish, hidden: string[] = []): string[] {
    const isVague = asked.some((name) => !/^["']|^end of input$/.test(name));
    const more = asked.map((name) => STAND_INS.get(name));
    const fits = (text: string): boolean =>
      asked.includes(quote(text)) ||
      more.includes(text) ||
      hidden.includes(text) ||
      (isVague && BRACKETS.has(text) && /\W$/.test(text));
    return [...INSERTIONS].filter(fits);
  }

  /**
   * Adds to `seed` what the rules need next, token by token, and at each step tries to go on with the
   * next line. Before it makes up a value, it gives `instead`, or else ends.
   */
  protected *completions(seed: Edit[], pos: number, instead?: Iterable<Edit[]>): Iterable<Edit[]> {
    const edits = [...seed];
    const next = this.indexAt(pos);
    const { text: following } = this.token(next);
    const margin = this.margin(next) + Number(CLOSERS.has(following));
    const isDeeper = margin > indentAt(this.source, Math.max(0, pos - 1));
    const inserting = (text: string): Edit => ({ start: pos, end: pos, text });
    for (let steps = 0, before = "", excess = 0; steps < MAX_STEPS; steps++) {
      const count = edits.length;
      const wish = this.wishAfter(edits, pos, following === "" ? LAST_WALL : WALL);
      if (!wish) break;
      if (edits.length > count) steps = 0;
      const { asked, unclosed } = wish;
      const isDone = asked.includes("end of input");
      if (edits.length > 0 && (isDone || following !== "")) yield [...edits];
      const literals = this.literalsFor(wish);
      const ends = literals.filter((text) =>
        /[([{]$/.test(text)
          ? isDeeper
          : text === ";" || JOINERS.has(text) || (isDeeper && BRACKETS.has(text)),
      );
      for (const text of following === "" ? [] : ends.slice(0, 8))
        yield [...edits, inserting(text)];
      // What was asked for last is as a rule what the parse failed for.
      const last = literals.find((text) => quote(text) === lastOf(asked));
      const needed = unclosed?.closer ?? (last && literals.includes(";") ? ";" : last);
      // The next line's indentation tells which brackets of earlier lines stay open.
      const opening = unclosed?.start;
      if (
        opening !== undefined &&
        indentAt(this.source, opening) < margin &&
        this.lineEnd(opening) < pos &&
        following !== ""
      )
        excess++;
      if (isDone || excess > 1 || (!unclosed && before === asked.join())) break;
      if (!unclosed) before = asked.join();
      if (needed !== undefined && (CLOSERS.has(needed) || !BRACKETS.has(needed))) {
        edits.push({ ...inserting(needed), opening });
        continue;
      }
      if (!instead) break;
      yield* instead;
      const { expected } = this;
      const holes = [...STAND_INS]
        .filter(([, text]) => !INSERTIONS.has(text))
        .sort(([a], [b]) => Number(asked.includes(b)) - Number(asked.includes(a)))
        .map(([name, text]): Edit => ({ ...inserting(text), name }));
      const hole = [...holes, ...[needed ?? [], literals].flat().map(inserting)]
        .map((own) => ({ ...own, isHole: true, expected }))
        .find((own) => this.wishAfter([...edits, own], pos));
      if (!hole) break;
      edits.push(hole);
    }
    yield* instead ?? [];
  }

  /** The keywords of which the word at `index` is the beginning. */
  protected *longerLiterals(index: number, instead?: Edit[][]): Iterable<Edit[]> {
    const { start, end, text } = this.token(index);
    const wish = /^\w+$/.test(text) ? this.wishAfter([], start) : undefined;
    for (const own of new Set(keywordsAmong(wish?.asked ?? [])))
      if (own.length > text.length && own.toLowerCase().startsWith(text.toLowerCase()))
        yield* this.completions([{ start, end, text: own }], end, instead);
  }

  /** The ways to finish the line whose last token is at `index`. A runaway string ends at `end`. */
  protected *endings(index: number, end = this.token(index).end): Iterable<Edit[]> {
    const last = this.token(index);
    const removal = { start: last.start, end, text: "" };
    const wish = end === last.end ? this.wishAfter([], end) : undefined;
    const frames = (wish ?? this.wishAfter([], last.start))?.frames ?? [];
    const skips = this.around(frames)
      .filter(({ start }) => start < end && !/[\r\n]/.test(this.source.slice(start, end)))
      .map((frame) => this.skipOf(frame, end));
    const isDangling =
      wish && frames.some(({ set, start }) => start === end && set?.separator === last.text);
    const others = function* (this: Lines): Iterable<Edit[]> {
      if (isDangling) yield* this.completions([removal], end);
      for (const skip of skips.slice(0, 1)) yield* this.completions([skip], end);
    };
    yield* this.completions(wish ? [] : [removal], end, wish ? others.call(this) : []);
    for (const skip of skips.slice(1, 3)) yield* this.completions([skip], end);
    if (wish) yield* this.completions([removal], end, []);
  }

  /** These frames and those around them, innermost first. */
  protected around(frames: Frame[]): Frame[] {
    const all = new Set(frames);
    for (const { outer } of all) if (outer && all.size < 12) all.add(outer);
    return [...all].filter(({ set }) => set).sort((a, b) => b.start - a.start);
  }

  protected lineEnd(pos: number): number {
    return pos + this.source.slice(pos).search(/[\r\n]|$/);
  }

  protected skipOf({ start, set }: Frame, end: number): Edit {
    return { start, end, text: "", set, expected: this.expected };
  }
}
