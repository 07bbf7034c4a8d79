// What user code calls.

import type { Span } from "./api.js";
import { locate } from "./errors.js";
import { Lists } from "./lists.js";

interface Position {
  offset: number;
  line: number;
  column: number;
}

export abstract class Actions extends Lists {
  /** Where the sequence whose user code is running starts. */
  protected actionStart = 0;
  protected actionEnd = 0;

  protected locationFrom(start: number, end = this.end): { start: Position; end: Position } {
    const at = (offset: number): Position => ({ offset, ...locate(this.source, offset) });
    // #if matchInGap
    start = Math.min(start, this.source.length);
    // #end
    return { start: at(start), end: at(Math.max(start, end)) };
  }

  /** `error()` in user code. */
  protected refuse(
    start: number,
    reason: string,
    at?: Span | { start: Position; end: Position },
  ): never {
    const offsetOf = (place: number | Position): number =>
      typeof place === "number" ? place : place.offset;
    if (at) this.raise(reason, offsetOf(at.start), offsetOf(at.end));
    this.raise(reason, start);
  }

  /** `error()` where the text ends elsewhere than the last token, as it does inside a token. */
  protected refuseScanned(
    start: number,
    end: number,
    reason: string,
    at?: Span | { start: Position; end: Position },
  ): never {
    this.refuse(start, reason, at ?? { start, end: Math.max(start, end) });
  }
}
