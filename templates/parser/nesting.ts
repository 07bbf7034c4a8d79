// Counts levels of nesting, so that deep input is an error before it exhausts the stack.

import { partOf } from "../base/pieces.js";
import { Literals } from "./literals.js";
import { MAX_DEPTH } from "./running.js";

export abstract class Nesting extends partOf("Parser", Literals) {
  depth = 0;

  /** Expects a literal after which the input is one level deeper. */
  open(text: string, start = this.pos): void {
    this.expect(text);
    this.descend(start);
  }

  close(text: string, opening?: number): void {
    this.depth--;
    this.expect(text, opening);
  }

  nested<T>(start: number, parse: () => T): T {
    this.descend(start);
    const value = parse();
    this.depth--;
    return value;
  }

  descend(start: number): void {
    if (++this.depth > (this.options.maxDepth ?? MAX_DEPTH)) this.failTooDeep(start);
  }

  ascend(): void {
    this.depth--;
  }

  failTooDeep(start: number): void {
    // After a failure, the rest of an attempt only runs to its end.
    if (this.pos > 2 * this.source.length + 1) return;
    const maxDepth = String(this.options.maxDepth ?? MAX_DEPTH);
    const reason = `The input is nested more than ${maxDepth} levels deep (maxDepth)`;
    const raised = { reason, start, end: start, isTooDeep: true };
    this.halt({ pos: this.pos, expected: [], raised });
  }
}
