// What user code calls.

import { locate } from "../base/locate.js";
import { partOf } from "../base/pieces.js";
import type { Span } from "../base/types.js";
import { Failing } from "./failing.js";

export interface Position {
  offset: number;
  line: number;
  column: number;
}

export type Blamed = Span | { start: Position; end: Position };

export abstract class Actions extends partOf("Parser", Failing) {
  /** Where the sequence whose user code is running starts. */
  actionStart = 0;
  actionEnd = 0;

  locationFrom(start: number, end = this.end): { start: Position; end: Position } {
    const at = (wanted: number): Position => {
      // After an unclosed comment, the parser stands beyond the source.
      const offset = Math.min(wanted, this.source.length);
      return { offset, ...locate(this.source, offset) };
    };
    return { start: at(start), end: at(Math.max(start, end)) };
  }

  holds(verdict: unknown): boolean {
    return Boolean(verdict);
  }

  /** `error()` in user code. */
  refuse(start: number, reason: string, at?: Blamed): never {
    const offsetOf = (place: number | Position): number =>
      typeof place === "number" ? place : place.offset;
    if (at) this.raise(reason, offsetOf(at.start), offsetOf(at.end));
    this.raise(reason, start);
  }

  /** `error()` where the text ends elsewhere than the last token, as it does inside a token. */
  refuseScanned(start: number, end: number, reason: string, at?: Blamed): never {
    this.refuse(start, reason, at ?? { start, end: Math.max(start, end) });
  }
}
