// How a parse notes what it expected, and fails.

import { HALT, quote, type Expected, type Failure } from "../base/failure.js";
import { partOf } from "../base/pieces.js";
import { Cursor } from "./cursor.js";

/** What errors call whatever is expected at one place. */
export interface Description {
  names: Expected;
  pos: number;
}

export abstract class Failing extends partOf("Parser", Cursor) {
  description: Description | undefined;
  /** The error of a parse that ended in a token or with a reason of its own. */
  fault: Failure | undefined;

  /** Until a token is consumed, `names` stand in for whatever is expected. */
  expecting(names: Expected): void {
    const { pos } = this;
    if (pos >= this.notesFrom && this.description?.pos !== pos) this.description = { names, pos };
  }

  /** For a description whose text may be empty, and so may consume no token. */
  endExpecting(outer: Description | undefined): void {
    this.description = outer;
  }

  /** Notes that this place was reached, and what could have come here. */
  miss(expected?: Expected): false {
    if (this.pos >= this.failure.pos) this.note(expected);
    return false;
  }

  /** `opening` is where the bracket begins that this literal would close. */
  missLiteral(text: string, opening?: number): false {
    if (this.pos < this.failure.pos) return false;
    this.miss(quote(text));
    if (opening !== undefined && this.pos === this.failure.pos)
      this.failure.unclosed ??= { start: opening, closer: text };
    return false;
  }

  note(expected: Expected = []): void {
    const { pos, description } = this;
    if (pos > this.failure.pos) this.failure = { pos, expected: [] };
    const names = description?.pos === pos ? description.names : expected;
    this.failure.expected.push(names);
  }

  fail(expected?: Expected): never {
    this.miss(expected);
    throw HALT;
  }

  /** Fails with a reason, over what has matched since `start`. */
  raise(reason: string, start = this.pos, end = Math.max(start, this.end)): never {
    this.halt({ pos: Math.max(this.pos, end), expected: [], raised: { reason, start, end } });
  }

  /** Fails inside a token that has passed its `^`. */
  failAt(pos: number, expected: Expected, unclosed?: Failure["unclosed"]): never {
    this.halt({ pos, expected: [expected], unclosed });
  }

  halt(fault: Failure): never {
    this.fault = fault;
    throw HALT;
  }
}
