// %nonassoc. Operators of several levels can end at one place, as in `a == b < c`.

import { partOf } from "../base/pieces.js";
import { Cursor } from "./cursor.js";

/** A level of operators of which none may follow at `end`. */
export interface Unchained {
  level: string;
  end: number;
  inner: Unchained | undefined;
}

export abstract class Chains extends partOf("Parser", Cursor) {
  unchained: Unchained | undefined;

  /** Ends a %nonassoc operator. */
  endChain(level: string): void {
    const { end, unchained } = this;
    this.unchained = { level, end, inner: unchained?.end === end ? unchained : undefined };
  }

  /** False right after a %nonassoc operator of this level. */
  mayChain(level: string): boolean {
    for (let own = this.unchained; own?.end === this.end; own = own.inner)
      if (own.level === level) return false;
    return true;
  }
}
