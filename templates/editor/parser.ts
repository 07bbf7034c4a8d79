// A parser that logs what it matches, and can stop in the middle of the input.

import { END } from "../base/characters.js";
import type { Expected } from "../base/failure.js";
import type { Mark } from "../base/grammar.js";
import { partOf } from "../base/pieces.js";
import type { Options } from "../base/types.js";
import { NOWHERE } from "../parser/attempts.js";
import { Commenting } from "../parser/comments.js";
import { Echoes } from "../parser/echoes.js";
import { NEVER } from "../parser/cursor.js";
import { Lookahead } from "../parser/lookahead.js";
import { Parser } from "../parser/parser.js";
import { EditorMembers } from "./grammar.js";
import { Stateless } from "./stateless.js";
import { STEP_AGAIN, STEP_CLASS, STEP_COMMENT, STEP_FIELD, STEP_ITEM } from "./trail.js";
import { STEP_LIST, STEP_MISTAKE, STEP_NODE, STEP_TEXT, STEP_TOKEN, Trail } from "./trail.js";

/** A literal, which has an `end`, or else a token, that a parse is to take at `start`. */
export interface Goal {
  start: number;
  end?: number;
  name?: string;
  isEcho?: boolean;
}

export abstract class Stepping extends partOf("Parser") {
  /** The latest step of an editor's trail. */
  step = 0;
}

export class EditorParser extends partOf(
  "EditorParser",
  Parser,
  Lookahead,
  Commenting,
  Echoes,
  Stepping,
  EditorMembers,
  Stateless,
) {
  readonly trail: Trail;
  /** It stops when it gets to `stopAt`, or cannot go on after its `goal`. */
  stopAt = NEVER;
  goal: Goal | undefined;
  /** The furthest place at which it has looked for a token. */
  reach = -1;
  /** How many lookaheads the stop has cut short, and a bit for each that is taken to match. */
  doubts = 0;
  hopes = 0;
  tokenStart = 0;
  /** What a %same has asked for at the end of the input. */
  readonly echoes: string[] = [];

  constructor(source: string, options: Options) {
    super(source, options, NEVER);
    this.trail = new Trail(source.length >> 2);
  }

  /** Tells whether it got to its goal, its stop or the end of the input. */
  arrives(): boolean {
    // As in an attempt, a failure is to throw nothing.
    this.attempts = 1;
    try {
      this.parseStartRule();
    } catch (thrown) {
      // Before the first token it is the options that are wrong, and later the input.
      if (this.reach < 0) throw thrown;
      return this.isAtGoal();
    }
    if (this.isStopped()) return true;
    return this.goal ? this.isAtGoal() : this.pos === this.source.length;
  }

  /** As after a failure, the rules run to their ends. So they log the nodes that are still open. */
  stop(): void {
    this.pos = NOWHERE;
    this.end = NEVER;
    this.code = END;
    this.next = "";
  }

  isStopped(): boolean {
    return this.end === NEVER;
  }

  isAtGoal(): boolean {
    const { goal } = this;
    if (!goal || this.end <= goal.start || this.hasFailed()) return false;
    const found = { name: undefined as string | undefined, fits: false };
    this.trail.retrace(this.step, (kind, name, start, end) => {
      if (kind >= STEP_TOKEN && kind <= STEP_MISTAKE) found.name = name;
      const isNamed = goal.isEcho === true || found.name === goal.name;
      found.fits = start === goal.start && end === (goal.end ?? end) && isNamed;
      return kind === STEP_TEXT;
    });
    return found.fits;
  }

  override begin(): void {
    this.pos = this.codeAt(0) === 0xfeff ? 1 : 0;
    this.advanceTo(this.pos);
  }

  override advanceTo(end: number): void {
    if (this.hasFailed()) return;
    const isPastGoal = end > this.pos && this.isAtGoal();
    this.tokenStart = this.pos;
    if (end > this.pos) this.step = this.trail.add(STEP_TEXT, "", this.pos, end, this.step);
    super.advanceTo(end);
    if (isPastGoal) this.stop();
    else this.notePlace();
  }

  notePlace(): void {
    const { pos, source } = this;
    // At a broken comment, the parser stands beyond the source.
    const place = pos > source.length ? pos - source.length - 1 : pos;
    if (place > this.reach) this.reach = place;
    if (place >= this.stopAt) this.stop();
  }

  override fail(expected?: Expected): never {
    if (this.isAtGoal()) this.stop();
    return this.isStopped() ? (undefined as never) : super.fail(expected);
  }

  override raise(reason: string, start?: number, end?: number): never {
    return this.isAtGoal() ? this.fail() : super.raise(reason, start, end);
  }

  /** An attempt in which it has stopped counts as a match. */
  override backtracked(mark: Mark): boolean {
    return this.isStopped() ? mark.pos === NOWHERE : super.backtracked(mark);
  }

  override rewind(mark: Mark, matches = true): boolean {
    const isNew = mark.pos !== NOWHERE && mark.end <= (this.goal?.start ?? NEVER);
    const hasArrived = isNew && (this.isStopped() || this.isAtGoal());
    return super.rewind(mark, matches) || hasArrived;
  }

  override lookahead(parse: () => unknown): boolean {
    const { reach, stopAt } = this;
    const outcome = { isOpen: false };
    if (stopAt < this.source.length) this.stopAt = NEVER;
    const matches = super.lookahead(() => {
      parse();
      outcome.isOpen = this.isStopped();
    });
    this.reach = reach;
    this.stopAt = stopAt;
    return outcome.isOpen ? ((this.hopes >> Math.min(this.doubts++, 2)) & 1) === 1 : matches;
  }

  override resume(before: Mark, after: Mark): void {
    const { step } = this;
    super.resume(before, after);
    this.step = this.trail.add(STEP_AGAIN, "", before.step, after.step, step);
    if (!this.hasFailed()) this.notePlace();
  }

  override expectSame(text: string | null, end?: number): void {
    if (text && this.pos === this.source.length) this.echoes.push(text);
    super.expectSame(text, end);
  }

  override noteComment(start: number, end: number): void {
    if (end <= this.source.length)
      this.step = this.trail.add(STEP_COMMENT, "", start, end, this.step);
  }

  logStep(kind: number, name: string, start: number): void {
    if (start < this.end && start < NOWHERE && this.end !== NOWHERE)
      this.step = this.trail.add(kind, name, start, this.end, this.step);
  }

  logToken(name: string, start: number): void {
    this.logStep(STEP_TOKEN, name, start);
  }

  logClass(name: string, start: number): void {
    this.logStep(STEP_CLASS, name, start);
  }

  logMistake(start: number): void {
    this.logStep(STEP_MISTAKE, "", start);
  }

  logNode(name: string, start: number): void {
    this.logStep(STEP_NODE, name, start);
  }

  logField(name: string, start: number): void {
    this.logStep(STEP_FIELD, name, start);
  }

  /** The field of an operator from a table, which is the last token. */
  logOperator(name: string, _start: number): void {
    this.logStep(STEP_FIELD, name, this.tokenStart);
  }

  logList(start: number): void {
    this.logStep(STEP_LIST, "", start);
  }

  logItem(start: number): void {
    this.logStep(STEP_ITEM, "", start);
  }
}
