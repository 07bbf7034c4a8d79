// `^`, after which a failure ends the parse.

import { furthestOf, type Failure } from "../base/failure.js";
import { partOf } from "../base/pieces.js";
import { Attempts } from "./attempts.js";
import { NEVER } from "./cursor.js";

/** What a `^` has set aside until its sequence ends. */
export interface Cut {
  attempts: number;
  failure: Failure;
}

export abstract class Cuts extends partOf("Parser", Attempts) {
  /** `^`: no attempt catches a failure from here on, and what failed before does not count. */
  commit(): Cut {
    const { attempts, failure } = this;
    if (!this.hasFailed()) this.attempts = 0;
    if (this.notesFrom !== NEVER) this.failure = { pos: this.notesFrom, expected: [] };
    return { attempts, failure };
  }

  release({ attempts, failure }: Cut): void {
    this.attempts = attempts;
    if (failure !== this.failure) this.failure = furthestOf(failure, this.failure);
  }
}
