// For a grammar whose rules skip different things.

import { startsGap, type Skipping } from "../base/grammar.js";
import { partOf } from "../base/pieces.js";
import { Cursor } from "./cursor.js";

export abstract class SkipModes extends partOf("Parser", Cursor) {
  skipping: Skipping = "nothing";

  withSkipping<T>(skipping: Skipping, parse: () => T): T {
    const { skipping: outer, end } = this;
    this.skipping = skipping;
    const value = parse();
    this.skipping = outer;
    // The gap after a rule's last token belongs to its caller.
    if (this.end !== end && (this.pos !== this.end || startsGap(this.code))) this.skipAgain();
    return value;
  }

  skipAgain(): void {
    this.advanceTo(this.end);
  }
}
