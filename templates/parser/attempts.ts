// Backtracking. Inside an attempt a failure does not throw, which would be slow. It moves the
// parser to where nothing matches, and so the rules run quickly to the end of the attempt.

import { END } from "../base/characters.js";
import { HALT, type Expected } from "../base/failure.js";
import type { Mark } from "../base/grammar.js";
import { partOf } from "../base/pieces.js";
import { NEVER } from "./cursor.js";
import { Literals } from "./literals.js";

/** Where the parser stands from a failure to the end of its attempt. Nothing matches there. */
export const NOWHERE = NEVER - 1;

export abstract class Attempts extends partOf("Parser", Literals) {
  /** How many attempts are under way. */
  attempts = 0;
  /** The marks of attempts that have ended. To use them again spares the garbage collector. */
  readonly spareMarks: Mark[] = [];

  /** Begins an attempt, which `backtracked` or `rewind` ends. */
  mark(): Mark {
    this.attempts++;
    return this.save(this.spareMarks.pop());
  }

  /** Goes back to `mark` if the attempt has failed, and tells whether it has. */
  backtracked(mark: Mark): boolean {
    this.attempts--;
    this.spareMarks.push(mark);
    if (!this.hasFailed()) return false;
    this.reset(mark);
    return true;
  }

  /** Goes back to `mark` in any case, and tells whether the attempt has matched. */
  rewind(mark: Mark, matches = true): boolean {
    const hasMatched = matches && !this.hasFailed();
    this.attempts--;
    this.spareMarks.push(mark);
    this.reset(mark);
    return hasMatched;
  }

  hasFailed(): boolean {
    return this.pos === NOWHERE;
  }

  /** Whether a list is at its closer, or need not go on. */
  endsAt(closer: string, opening?: number): boolean {
    return this.at(closer, opening) || this.hasFailed();
  }

  override miss(expected?: Expected): false {
    if (this.pos >= this.failure.pos && !this.hasFailed()) this.note(expected);
    return false;
  }

  override raise(reason: string, start = this.pos, end = Math.max(start, this.end)): never {
    if (this.hasFailed()) return this.fail();
    this.halt({ pos: Math.max(this.pos, end), expected: [], raised: { reason, start, end } });
  }

  override fail(expected?: Expected): never {
    this.miss(expected);
    if (this.attempts === 0) throw HALT;
    this.pos = this.end = NOWHERE;
    this.code = END;
    this.next = "";
    return undefined as never;
  }
}
