// The parser's place in the input, and how it fails.

import type { Options, Span, Success } from "./api.js";
import { Failure, type Expected } from "./errors.js";
import type { Skipping, State } from "./generated.js";
import type { Frame, Recovery } from "./recovery.js";

export const END = -1;
export const NO_MATCH = -1;
export const MAX_DEPTH = 1000;

/** Everything that backtracking restores. */
export interface Mark {
  pos: number;
  end: number;
  next: number;
  // #if enter
  depth: number;
  // #end
  // #if state
  state: State;
  // #end
  // #if withSkipping
  skipping: Skipping;
  // #end
  // #if describe
  description: Description | undefined;
  // #end
  // #if noteComment
  comments: Comments | undefined;
  // #end
  // #if recovery
  editCount: number;
  inserted: string;
  // #end
}

/** A name that stands in for whatever is expected at `pos`. */
export interface Description {
  name: string;
  pos: number;
  outer: Description | undefined;
}

export interface Comments extends Span {
  previous: Comments | undefined;
}

/** A test of a character's code, which looks ASCII up in a table. */
export function charTest(pattern: RegExp): (code: number) => boolean {
  const matches = (code: number): boolean => pattern.test(String.fromCodePoint(code));
  const ascii = new Uint8Array(0x80).map((_, code) => Number(matches(code)));
  return (code) => code >= 0 && (code < 0x80 ? ascii[code] === 1 : matches(code));
}

function isStackOverflow(thrown: unknown): boolean {
  return thrown instanceof Error && /call stack size|too much recursion/.test(thrown.message);
}

export abstract class Cursor {
  protected source: string;
  protected readonly options: Options;
  /** Where the next token starts. */
  protected pos = 0;
  /** Where the last token ended. */
  protected end = 0;
  /** The code of the character at `pos`. */
  protected next = END;
  protected depth = 0;
  protected readonly maxDepth: number;
  state!: State;
  protected skipping: Skipping = "nothing";
  /** Whether failures are noted. */
  protected tracking: boolean;
  /** The furthest failure so far. */
  protected failure = new Failure(-1);
  protected description: Description | undefined;
  protected comments: Comments | undefined;
  readonly brokenGaps = new Map<number, Failure>();
  protected readonly recovery: Recovery | undefined;
  protected frame: Frame | undefined;
  protected finishedFrame: Frame | undefined;
  /** How many of the recovery's edits lie behind. */
  protected editCount = 0;
  /** A literal that an edit puts next, though the source lacks it. */
  protected inserted = "";

  constructor(
    source: string,
    options: Options,
    tracking: boolean,
    // #if recovery
    recovery?: Recovery,
    // #end
  ) {
    this.source = source;
    this.options = options;
    this.tracking = tracking;
    // #if enter
    this.maxDepth = options.maxDepth ?? MAX_DEPTH;
    // #end
    // #if recovery
    this.recovery = recovery;
    // #end
  }

  protected abstract runStartRule(): unknown;

  abstract skipGap(pos: number): number;

  run(isWhole: boolean): Success | Failure {
    try {
      const value = this.runStartRule();
      if (isWhole ? !this.atEnd() : this.failure.pos > this.pos) this.fail();
      // #if noteComment
      this.reportComments(isWhole ? this.pos : this.end);
      // #end
      return { value, end: this.end };
    } catch (thrown) {
      if (isStackOverflow(thrown)) {
        // #if recovery
        // The stack ends at another depth each time, so only giving up all of the nest is sure to help.
        while (this.frame?.outer) this.frame = this.frame.outer;
        // #end
        return this.refusal(
          `The input is nested too deeply for the stack (maxDepth is ${this.options.maxDepth ?? MAX_DEPTH})`,
          this.pos,
          Math.min(this.pos + 1, this.source.length),
        );
      }
      if (!(thrown instanceof Failure)) throw thrown;
      // #if matchInGap
      const isInGap = (thrown.raised?.start ?? thrown.pos) > this.source.length;
      const inGap = isInGap ? this.brokenGaps.get(thrown.pos) : undefined;
      if (inGap) return Object.assign(inGap, { gap: thrown.pos % (this.source.length + 1) });
      // #end
      return thrown;
    }
  }

  /** Moves to the first token, past any byte-order mark. */
  protected begin(): void {
    this.advanceTo(this.codeAt(0) === 0xfeff ? 1 : 0);
  }

  /** Ends the current token at `end`, and moves past the gap after it. */
  protected advanceTo(end: number): void {
    // #if recovery
    if (this.recovery) return this.advanceEdited(this.recovery, end);
    // #end
    this.end = end;
    this.pos = this.skipGap(end);
    this.next = this.codeAt(this.pos);
  }

  protected advanceEdited(recovery: Recovery, end: number): void {
    const edit = this.inserted === "" ? undefined : recovery.edits[this.editCount++];
    this.end = edit === undefined ? end : edit.end > edit.start ? edit.end : this.pos;
    this.seekEdited(recovery);
  }

  /** Moves to the next token of the input as the recovery has edited it. */
  protected seekEdited({ edits }: Recovery): void {
    this.pos = this.skipGap(Math.max(this.end, edits[this.editCount - 1]?.end ?? 0));
    this.inserted = "";
    for (let edit = edits[this.editCount]; edit; edit = edits[++this.editCount]) {
      const pos = this.pos % (this.source.length + 1);
      if (edit.start > pos) break;
      // What one rule skips may be a token to another, such as a line break.
      if (edit.start < (edit.end > edit.start ? pos : this.end)) continue;
      if (edit.text === "") {
        this.pos = this.skipGap(edit.end);
        continue;
      }
      this.inserted = edit.text;
      // What closes or separates belongs to the token before it.
      this.pos = edit.end > edit.start || /[\w([{]/.test(edit.text) ? pos : this.end;
      break;
    }
    this.next = this.inserted === "" ? this.codeAt(this.pos) : this.inserted.charCodeAt(0);
  }

  /** Reading past the end of a string would deoptimise every caller, hence the guard. */
  protected codeAt(pos: number): number {
    return pos < this.source.length ? this.source.charCodeAt(pos) : END;
  }

  protected codePointAt(pos: number): number {
    return pos < this.source.length ? (this.source.codePointAt(pos) ?? END) : END;
  }

  /** Where the code point at `pos` ends. */
  protected afterChar(pos: number): number {
    return pos + (this.codePointAt(pos) > 0xffff ? 2 : 1);
  }

  protected peek(): number {
    return this.next;
  }

  protected atEnd(): boolean {
    return (this.next === END && this.pos === this.source.length) || !!this.miss("end of input");
  }

  protected mark(): Mark {
    return {
      pos: this.pos,
      end: this.end,
      next: this.next,
      // #if enter
      depth: this.depth,
      // #end
      // #if state
      state: this.state,
      // #end
      // #if withSkipping
      skipping: this.skipping,
      // #end
      // #if describe
      description: this.description,
      // #end
      // #if noteComment
      comments: this.comments,
      // #end
      // #if recovery
      editCount: this.editCount,
      inserted: this.inserted,
      // #end
    };
  }

  protected reset(mark: Mark): void {
    this.pos = mark.pos;
    this.end = mark.end;
    this.next = mark.next;
    // #if enter
    this.depth = mark.depth;
    // #end
    // #if state
    this.state = mark.state;
    // #end
    // #if withSkipping
    this.skipping = mark.skipping;
    // #end
    // #if describe
    this.description = mark.description;
    // #end
    // #if noteComment
    this.comments = mark.comments;
    // #end
    // #if recovery
    this.editCount = mark.editCount;
    this.inserted = mark.inserted;
    // #end
  }

  /** Goes forward to where an earlier parse of the same text ended. */
  protected resume(mark: Mark): void {
    this.reset({
      ...mark,
      // #if enter
      depth: this.depth,
      // #end
      // #if describe
      description: this.description,
      // #end
    });
  }

  protected enter(start = this.pos): void {
    if (++this.depth <= this.maxDepth) return;
    const failure = this.refusal(
      `The input is nested more than ${this.maxDepth} levels deep (maxDepth)`,
      start,
    );
    // #if lookahead|recovery
    failure.isTooDeep = true;
    // #end
    throw failure;
  }

  protected leave(): void {
    this.depth--;
  }

  /** Notes that this place was reached, and what could have come here. */
  protected miss(expected?: Expected): undefined {
    if (this.tracking && this.reaches() && expected) this.failure.names.push(expected);
  }

  /** `opening` is where the bracket that this literal would close begins. */
  protected missLiteral(text: string, opening?: number): void {
    if (this.reaches()) this.failure.literals.push(text);
    if (opening !== undefined && this.pos === this.failure.pos) {
      this.failure.unclosed ??= { start: opening, closer: text };
    }
  }

  /** Moves the furthest failure up to here, and tells whether it takes further names. */
  protected reaches(): boolean {
    if (this.pos < this.failure.pos) return false;
    if (this.pos > this.failure.pos) this.failure = new Failure(this.pos);
    // #if recovery
    const { failure, frame } = this;
    if (failure.frame?.next !== undefined || (frame?.start ?? -1) > (failure.frame?.start ?? -1)) {
      failure.frame = frame;
    }
    if (this.finishedFrame?.next === this.pos) failure.previous = this.finishedFrame;
    // #end
    // #if describe
    if (this.description?.pos === this.pos) {
      this.failure.names.push(this.description.name);
      return false;
    }
    // #end
    return true;
  }

  /** Notes in advance what could come here, in case the alternative that fits best fails. */
  protected expecting(expected: Expected): void {
    this.miss(expected);
  }

  protected fail(expected?: Expected): never {
    this.miss(expected);
    throw this.failure;
  }

  /** Until a token is consumed, `name` stands in for whatever is expected. */
  protected describe(name: string): void {
    if (!this.tracking) return;
    const outer = this.description?.pos === this.pos ? this.description : undefined;
    this.description = { name: outer?.name ?? name, pos: this.pos, outer };
  }

  protected endDescription(): undefined {
    if (this.tracking && this.description?.pos === this.pos)
      this.description = this.description.outer;
  }

  /** Fails with a reason, over what has matched since `start`. */
  protected raise(reason: string, start = this.pos, end = Math.max(start, this.end)): never {
    throw this.refusal(reason, start, end);
  }

  protected refusal(reason: string, start: number, end = start): Failure {
    const failure = new Failure(Math.max(this.pos, end));
    failure.raised = { reason, start, end };
    // #if recovery
    failure.frame = this.frame;
    // #end
    return failure;
  }

  /** Fails inside a token that has passed its `^`. */
  protected failAt(pos: number, expected: Expected, unclosed?: Failure["unclosed"]): never {
    const failure = new Failure(pos);
    failure.names.push(expected);
    failure.unclosed = unclosed;
    // #if recovery
    failure.frame = this.frame;
    // #end
    throw failure;
  }

  /**
   * Gaps are skipped before anything asks for them, so an error in one must wait. Until then the
   * parser stands beyond the end of the source, where nothing matches.
   */
  protected matchInGap(scan: (pos: number) => number, pos: number): number {
    try {
      return scan.call(this, pos);
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
      const beyond = this.source.length + 1 + pos;
      this.brokenGaps.set(beyond, thrown);
      return beyond;
    }
  }

  protected noteComment(start: number, end: number): void {
    // #if recovery
    if (start < (this.comments?.end ?? 0)) return;
    // #end
    if (this.options.onComment) this.comments = { start, end, previous: this.comments };
  }

  protected reportComments(limit: number): void {
    const spans: Span[] = [];
    for (let comment = this.comments; comment; comment = comment.previous) {
      if (comment.end <= limit) spans.push(comment);
    }
    for (const { start, end } of spans.reverse()) {
      this.options.onComment?.({ text: this.source.slice(start, end), start, end });
    }
  }
}
