// Matching that leaves no trace: lookaheads, and the right side of `-`.

import { NO_MATCH } from "../base/characters.js";
import { HALT } from "../base/failure.js";
import type { Mark } from "../base/grammar.js";
import { partOf } from "../base/pieces.js";
import { Attempts } from "./attempts.js";
import { NEVER } from "./cursor.js";

export abstract class Lookahead extends partOf("Parser", Attempts) {
  /** Whether `parse` matches here. It consumes nothing, and no error tells of it. */
  lookahead(parse: () => unknown): boolean {
    if (this.hasFailed()) return false;
    const { attempts, notesFrom, failure } = this;
    const mark = this.mark();
    this.notesFrom = NEVER;
    if (notesFrom !== NEVER) this.failure = { pos: NEVER, expected: [] };
    try {
      parse();
      return !this.hasFailed();
    } catch (thrown) {
      this.dismiss(thrown);
      return false;
    } finally {
      this.notesFrom = notesFrom;
      this.failure = failure;
      this.rewind(mark);
      this.attempts = attempts;
    }
  }

  /** A scanner's answer inside a lookahead, where an error is only a failure. */
  matchAhead(scan: () => number): number {
    try {
      return scan();
    } catch (thrown) {
      this.dismiss(thrown);
      return NO_MATCH;
    }
  }

  dismiss(thrown: unknown): void {
    if (thrown !== HALT || this.fault?.raised?.isTooDeep) throw thrown;
    this.fault = undefined;
  }

  /** Whether a value is a node of one of these types, and begins at `start`. */
  isNodeOf(types: string[], value: unknown, start: number): boolean {
    const node = value as { type?: string; start?: number } | null | undefined;
    return types.includes(node?.type ?? "") && node?.start === start;
  }

  /** Asks `question` as if the source stopped at `end`. */
  within(end: number, question: () => boolean): boolean {
    const { source, sawEnd } = this;
    this.source = source.slice(0, end);
    try {
      return question();
    } finally {
      this.source = source;
      this.sawEnd = sawEnd;
    }
  }

  /** Whether `parse` takes exactly the text that has been consumed since `from`. */
  matchesAgain(from: Mark, parse: () => unknown): boolean {
    const { end } = this;
    const again = (): void => {
      this.reset(from);
      this.moveTo(from.pos);
      parse();
      if (this.end !== end) this.fail();
    };
    return this.within(Math.max(end, from.pos), () => this.lookahead(again));
  }
}
