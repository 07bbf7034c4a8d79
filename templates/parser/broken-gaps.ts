// For a grammar in which skipped text can be an error, as an unclosed comment is.

import { HALT, type Failure } from "../base/failure.js";
import { partOf } from "../base/pieces.js";
import { Running } from "./running.js";

export abstract class BrokenGaps extends partOf("Parser", Running) {
  readonly brokenGaps = new Map<number, Failure & { gap: number }>();

  /**
   * Gaps are skipped before anything asks for them, so an error in one must wait. Until then the
   * parser stands beyond the end of the source, where nothing matches.
   */
  matchInGap(pos: number, scan: () => number): number {
    try {
      return scan();
    } catch (thrown) {
      if (thrown !== HALT || !this.fault) throw thrown;
      const beyond = this.source.length + 1 + pos;
      this.brokenGaps.set(beyond, { ...this.fault, gap: pos });
      this.fault = undefined;
      return beyond;
    }
  }

  override finalFailure(): Failure {
    const failure = this.fault ?? this.failure;
    const isInGap = (failure.raised?.start ?? failure.pos) > this.source.length;
    return (isInGap ? this.brokenGaps.get(failure.pos) : undefined) ?? failure;
  }
}
