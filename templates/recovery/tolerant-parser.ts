// The parser that reads the input as a recovery has edited it.

import { HALT, quote, type Expected, type Failure } from "../base/failure.js";
import { JOINERS, type Mark } from "../base/grammar.js";
import { partOf } from "../base/pieces.js";
import type { Options } from "../base/types.js";
import { NEVER } from "../parser/cursor.js";
import { Growing } from "../parser/growing.js";
import { Lookahead } from "../parser/lookahead.js";
import { Parser } from "../parser/parser.js";
import { Marks } from "./marks.js";
import { LAST_WALL, type Edit, type Frame, type Misfit } from "./remedies.js";
import type { Replay } from "./replay.js";
import type { ErrorNode } from "./reports.js";
import { indentAt, marginAt } from "./tokens.js";

export class TolerantParser extends partOf("TolerantParser", Parser, Marks, Lookahead, Growing) {
  readonly replay: Replay;
  /** Finished items are jumped over up to `from`, and the parse stops beyond `horizon`. */
  from = 0;
  horizon = NEVER;
  /** Lines are judged from here on. Only a scout keeps what it finds for later parses. */
  judged = NEVER;
  isScout = false;
  /** Where the error was, and whether an item that got there has been finished since. */
  bar = -1;
  isSettled = false;
  misfits: Misfit[] = [];
  /** The furthest token that was arrived at, and how much was read in all. */
  reach = 0;
  work = 0;
  isPeeking = false;
  /** The error node for all of the input, if that is given up. */
  whole: ErrorNode | undefined;
  frame: Frame = { start: -1, indent: -1 };
  /** The item that has just finished, and where the next token starts. */
  finished: [Frame, number] | undefined;
  /** At the furthest failure: what was asked for, in order, and the items there. */
  asked: string[] = [];
  askedAt = -1;
  askedAfter = 0;
  stuckAt: Edit | undefined;
  frames: Frame[] = [];

  constructor(source: string, options: Options, notesFrom: number, replay: Replay) {
    super(source, options, notesFrom);
    this.replay = replay;
  }

  /** The token that an edit puts where the parser stands. */
  inserted(): Edit | undefined {
    const { edits } = this.replay;
    const edit = this.edits < edits.length ? edits[this.edits] : undefined;
    return edit?.start === this.pos && edit.text !== "" ? edit : undefined;
  }

  override begin(): void {
    // An edit at the very start is still to come.
    this.pos = NEVER;
    super.begin();
  }

  override advanceTo(end: number): void {
    const edit = this.inserted();
    if (edit) {
      this.edits++;
      if (edit.isHole) this.holes++;
      this.description = undefined;
    } else if (end > this.pos) {
      this.work += end - this.end;
      if (this.pos >= this.judged && !this.isPeeking) this.judge(end);
    }
    this.seek(edit ? edit.end : end);
  }

  /** Moves to the token of the edited input that follows `end`. */
  seek(end: number): void {
    const { edits } = this.replay;
    super.advanceTo(end);
    for (; this.edits < edits.length; this.edits++) {
      const edit = edits[this.edits];
      if (!edit || edit.start > this.offset()) break;
      if (edit.start < end) continue;
      if (edit.set) break;
      if (edit.text === "") this.moveTo(this.skipGap(edit.end));
      else {
        this.pos = edit.start;
        this.code = edit.text.charCodeAt(0);
        this.next = edit.name ? "" : edit.text;
        return;
      }
    }
    if (this.isPeeking) return;
    this.reach = Math.max(this.reach, this.offset());
    if (this.reach > this.horizon) throw HALT;
  }

  /** In a comment that is not closed, `pos` lies beyond the source. */
  offset(): number {
    const { pos, source } = this;
    return pos > source.length ? pos % (source.length + 1) : pos;
  }

  /** A line inside an item is indented more than its first, unless it goes on with a closer or such. */
  judge(end: number): void {
    const { source, pos, next } = this;
    this.judged = end;
    if (source.charCodeAt(pos) <= 32) return;
    if (this.isScout) {
      this.replay.starts.push(pos);
      this.replay.ends.push(end);
    }
    const margin = marginAt(source, pos);
    if (margin < 0) return;
    let { frame } = this;
    while (frame.outer && frame.start >= pos) frame = frame.outer;
    frame.indent ??= indentAt(source, frame.start);
    const { indent } = frame;
    if (margin > indent) return;
    if (margin < indent || end - pos !== next.length || !JOINERS.has(next))
      this.misfits.push({ pos, owner: frame.start, under: [] });
  }

  override skipAgain(): void {
    // What one rule skips may be a token to another, so a deletion beyond it is not yet passed.
    const { edits } = this.replay;
    const isAhead = (edit?: Edit): boolean =>
      edit?.text === "" && !edit.set && edit.start >= this.end;
    while (isAhead(edits[this.edits - 1])) this.edits--;
    this.pos = NEVER;
    super.skipAgain();
  }

  override sees(text: string): boolean {
    return this.inserted() ? this.next === text : super.sees(text);
  }

  override at(text: string, opening?: number): boolean {
    const { edits } = this.replay;
    if (opening !== undefined && this.inserted()?.text === LAST_WALL) {
      edits.splice(this.edits, 0, { start: this.pos, end: this.pos, text, opening });
      [this.code, this.next] = [text.charCodeAt(0), text];
    }
    return super.at(text, opening);
  }

  override matched(end: number): boolean {
    const edit = this.inserted();
    return edit ? edit.name !== undefined : super.matched(end);
  }

  override eatToken(end: number, expected?: Expected): boolean {
    const edit = this.inserted();
    if (!edit) return super.eatToken(end, expected);
    if (expected !== (edit.name ?? quote(edit.text))) return this.miss(expected);
    this.advanceTo(end);
    return true;
  }

  override tryTake(end: number, expected?: Expected): string | undefined {
    const edit = this.inserted();
    const text = super.tryTake(end, expected);
    return edit && this.inserted() !== edit ? edit.text : text;
  }

  override take(end: number, expected?: Expected): string {
    const edit = this.inserted();
    const text = super.take(end, expected);
    return edit ? edit.text : text;
  }

  override atEnd(): boolean {
    return this.inserted() ? this.miss("end of input") : super.atEnd();
  }

  override spellingOf(text: string, pos: number): string {
    const spelling = super.spellingOf(text, pos);
    return spelling.toLowerCase() === text.toLowerCase() ? spelling : text;
  }

  /** Inserted tokens may share their offset. */
  override standsAt(mark: Mark): boolean {
    return mark.edits === this.edits && super.standsAt(mark);
  }

  override isAsAt(mark: Mark): boolean {
    return mark.edits === this.edits && mark.holes === this.holes && super.isAsAt(mark);
  }

  override lookahead(parse: () => unknown): boolean {
    const { isPeeking, frame } = this;
    this.isPeeking = true;
    const matches = super.lookahead(parse);
    this.isPeeking = isPeeking;
    this.frame = frame;
    return matches;
  }

  override note(expected: Expected = []): void {
    const { pos, edits, description, finished } = this;
    // Inserted tokens may share their offset.
    const ahead = pos - this.askedAt || edits - this.askedAfter;
    if (ahead > 0) {
      if (pos === this.failure.pos) this.failure = { pos, expected: [] };
      [this.asked, this.frames, this.askedAt, this.askedAfter] = [[], [], pos, edits];
      this.stuckAt = this.inserted();
    }
    if (ahead >= 0 || pos < this.askedAt) super.note(expected);
    if (ahead < 0) return;
    this.asked.push(...[expected, description?.pos === pos ? description.names : []].flat());
    for (const frame of finished?.[1] === pos ? [finished[0], this.frame] : [this.frame])
      if (!this.frames.includes(frame)) this.frames.push(frame);
  }

  override halt(fault: Failure): never {
    this.frames = [this.frame];
    return super.halt(fault);
  }
}
