// The parser's place in the input, and how it moves.

import type { Options, Span } from "./api.js";
import { Failure } from "./errors.js";
import type { Skipping, State } from "./generated.js";
import { Replay, type Frame } from "./recovery/replay.js";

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

export abstract class Cursor {
  protected source = "";
  protected readonly options: Options;
  /** Where the next token starts. */
  protected pos = 0;
  /** Where the last token ended. */
  protected end = 0;
  /** The code of the character at `pos`. */
  protected next = END;
  protected depth = 0;
  protected readonly maxDepth: number = MAX_DEPTH;
  state!: State;
  protected skipping: Skipping = "nothing";
  /** Whether failures are noted. */
  protected tracking = false;
  /** The furthest failure so far. */
  protected failure = new Failure(-1);
  protected description: Description | undefined;
  protected comments: Comments | undefined;
  readonly brokenGaps = new Map<number, Failure>();
  protected readonly recovery: Replay | undefined;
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
    recovery?: Replay,
    // #end
  ) {
    if (typeof source !== "string") throw new TypeError("The source to parse must be a string");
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

  abstract skipGap(pos: number): number;

  protected abstract startsGap(code: number): boolean;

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
    // #if gapStart
    this.pos = end;
    this.next = this.codeAt(end);
    if (!this.startsGap(this.next)) return;
    // #end
    this.pos = this.skipGap(end);
    this.next = this.codeAt(this.pos);
  }

  protected advanceEdited(recovery: Replay, end: number): void {
    const edit = this.inserted === "" ? undefined : recovery.edits[this.editCount++];
    this.end = edit === undefined ? end : edit.end > edit.start ? edit.end : this.pos;
    this.seekEdited(recovery);
  }

  /** Moves to the next token of the input as the recovery has edited it. */
  protected seekEdited({ edits }: Replay): void {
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

  /** A rule that gives `failed` midway has its error there, not after the next gap. */
  protected withSkipping<T>(skipping: Skipping, rule: () => T, ...failed: unknown[]): T {
    const { skipping: outer, end } = this;
    this.skipping = skipping;
    const value = rule.call(this);
    this.skipping = outer;
    if (this.end !== end && !failed.includes(value)) this.skipAgain();
    return value;
  }

  /** The gap after a rule's last token belongs to its caller. */
  protected skipAgain(): void {
    // #if noteComment
    while (this.comments && this.comments.start >= this.end) this.comments = this.comments.previous;
    // #end
    // #if recovery
    if (this.recovery) return this.seekEdited(this.recovery);
    // #end
    this.advanceTo(this.end);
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
