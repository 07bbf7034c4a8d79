// How a parse notes what it expected, fails and ends.

import type { Success } from "./api.js";
import { Cursor, MAX_DEPTH, END } from "./cursor.js";
import { Failure, type Expected } from "./errors.js";

function isStackOverflow(thrown: unknown): boolean {
  return thrown instanceof Error && /call stack size|too much recursion/.test(thrown.message);
}

export abstract class Failing extends Cursor {
  /** The furthest failure from before each `^` whose sequence is still open. */
  protected readonly beforeCuts: Failure[] = [];

  protected abstract runStartRule(): unknown;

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

  protected atEnd(): boolean {
    return (this.next === END && this.pos === this.source.length) || !!this.miss("end of input");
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

  /** `^`: if the sequence fails from here on, what failed before does not count. */
  protected commit(): void {
    if (!this.tracking) return;
    this.beforeCuts.push(this.failure);
    this.failure = new Failure(-1);
  }

  /** The sequence has matched, so what failed before its `^` counts again. */
  protected release(): void {
    const before = this.tracking ? this.beforeCuts.pop() : undefined;
    if (before === undefined || before.pos < this.failure.pos) return;
    if (before.pos === this.failure.pos) before.add(this.failure);
    this.failure = before;
  }
}
