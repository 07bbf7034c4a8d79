// A log of where chosen parts of the grammar have matched, for tools that need more than the tree.

import type { Mark } from "../base/grammar.js";
import type { Entry } from "../base/log.js";
import { partOf } from "../base/pieces.js";
import { Resuming } from "./resuming.js";

export abstract class Noting extends partOf("Parser", Resuming) {
  /** The latest entry. They form a chain, which backtracking cuts short. */
  logged: Entry | undefined;

  log(id: number, start: number): void {
    const { end, logged: previous } = this;
    this.logged = { id, start: Math.min(start, end), end, previous, again: undefined };
  }

  override resume(before: Mark, after: Mark): void {
    const { depth, description, logged: previous } = this;
    this.reset(after);
    this.depth = depth;
    this.description = description;
    this.logged = { id: -1, start: 0, end: 0, previous, again: [before.logged, after.logged] };
  }
}
