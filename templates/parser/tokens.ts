// The verbs for tokens and classes. Each takes the `end` that a scanner has found.

import { NO_MATCH } from "../base/characters.js";
import type { Expected } from "../base/failure.js";
import { partOf } from "../base/pieces.js";
import { Failing } from "./failing.js";

/** Where a token was last looked for, and where it ended. */
export interface LastScan {
  pos: number;
  end: number;
}

export abstract class TokenVerbs extends partOf("Parser", Failing) {
  matched(end: number): boolean {
    return end !== NO_MATCH;
  }

  eatToken(end: number, expected?: Expected): boolean {
    if (!this.matched(end)) return this.miss(expected);
    if (end > this.pos) this.advanceTo(end);
    return true;
  }

  tryTake(end: number, expected?: Expected): string | undefined {
    const { pos } = this;
    return this.eatToken(end, expected) ? this.source.slice(pos, end) : undefined;
  }

  take(end: number, expected?: Expected): string {
    const { pos } = this;
    if (!this.eatToken(end, expected)) return this.fail();
    return this.source.slice(pos, end);
  }

  /** Spares scanning a token again when it is taken. */
  keepScan(last: LastScan, end: number): number {
    last.pos = this.pos;
    last.end = end;
    return end;
  }

  /** Where the next character ends, if it `fits`. */
  charIf(fits: boolean): number {
    return fits ? this.afterChar(this.pos) : NO_MATCH;
  }

  asWord(end: number): number {
    return end !== NO_MATCH && this.endsWord(end) ? end : NO_MATCH;
  }
}
