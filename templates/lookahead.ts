// Matching that leaves no trace: lookaheads, and the right side of `-`.

import { NO_MATCH, type Mark } from "./cursor.js";
import { Failure } from "./errors.js";
import { Memory } from "./memory.js";

export abstract class Lookahead extends Memory {
  /** Tries `matches` without a trace. */
  protected lookahead(matches: () => boolean): boolean {
    const { tracking } = this;
    // #if recovery
    const { frame } = this;
    // #end
    // #if grow
    const seedCount = this.seeds.length;
    // #end
    const mark = this.mark();
    this.tracking = false;
    try {
      return matches();
    } catch (thrown) {
      if (thrown instanceof Failure && !thrown.isTooDeep) return false;
      throw thrown;
    } finally {
      this.tracking = tracking;
      // #if recovery
      this.frame = frame;
      // #end
      // #if grow
      this.seeds.length = seedCount;
      // #end
      this.reset(mark);
    }
  }

  /** A scanner's answer inside a lookahead, where an error is only a failure. */
  protected matchAhead(scan: () => number): number {
    try {
      return scan();
    } catch (thrown) {
      if (thrown instanceof Failure) return NO_MATCH;
      throw thrown;
    }
  }

  /** Asks `question` as if the source stopped at `end`. */
  protected within(end: number, question: () => boolean): boolean {
    const { source } = this;
    // #if remember
    const { memos } = this;
    this.memos = new Map();
    // #end
    // #if rememberScan
    const { scanned } = this;
    this.scanned = new Map();
    // #end
    // #if grow
    const { seeds } = this;
    this.seeds = [];
    // #end
    this.source = source.slice(0, end);
    try {
      return question();
    } finally {
      this.source = source;
      // #if remember
      this.memos = memos;
      // #end
      // #if rememberScan
      this.scanned = scanned;
      // #end
      // #if grow
      this.seeds = seeds;
      // #end
    }
  }

  /** Whether `matches` takes exactly the text that has been consumed since `from`. */
  protected matchesAgain(from: Mark, matches: () => boolean): boolean {
    const { end } = this;
    return this.within(Math.max(end, from.pos), () =>
      this.lookahead(() => {
        this.reset({ ...from, next: this.codeAt(from.pos) });
        return matches() && this.end === end;
      }),
    );
  }
}
