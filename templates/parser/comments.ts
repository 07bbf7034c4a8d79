// Gathers comments for `onComment`. They form a chain, which backtracking cuts short.

import { partOf } from "../base/pieces.js";
import type { Span } from "../base/types.js";
import { Running, type Success } from "./running.js";

export interface Comments extends Span {
  previous: Comments | undefined;
}

export abstract class Commenting extends partOf("Parser", Running) {
  comments: Comments | undefined;

  noteComment(start: number, end: number): void {
    if (this.options.onComment && start >= (this.comments?.end ?? 0))
      this.comments = { start, end, previous: this.comments };
  }

  skipAgain(): void {
    while (this.comments && this.comments.start >= this.end) this.comments = this.comments.previous;
    this.advanceTo(this.end);
  }

  /** Reports the comments that end by `limit`. */
  override succeed(value: unknown, limit: number): Success {
    const spans: Span[] = [];
    for (let own = this.comments; own; own = own.previous) if (own.end <= limit) spans.push(own);
    const { source, options } = this;
    for (const { start, end } of spans.reverse())
      options.onComment?.({ text: source.slice(start, end), start, end });
    return { value, end: this.end };
  }
}
