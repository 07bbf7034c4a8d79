// Jumps over text that has been parsed before.

import type { Mark } from "../base/grammar.js";
import { partOf } from "../base/pieces.js";
import { Nesting } from "./nesting.js";

export abstract class Resuming extends partOf("Parser", Nesting) {
  /** Goes forward to where an earlier parse of the same text ended. */
  resume(_before: Mark, after: Mark): void {
    const { depth, description } = this;
    this.reset(after);
    this.depth = depth;
    this.description = description;
  }
}
