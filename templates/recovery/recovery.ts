// Mends one error at a time.

import { toError, type ParseError } from "../base/errors.js";
import { errorNode } from "../base/types.js";
import type { Remedy, Stumble } from "./remedies.js";
import { Skips, isRefusal, FAR_PAST } from "./skips.js";

/** After this many remedies, only the likeliest repairs are tried. */
const THOROUGH_REMEDIES = 100;

/** Mends one error at a time, by an edit or a skip, and parses again. */
export class Recovery extends Skips {
  parse(errors: ParseError[]): unknown {
    let quietUntil = -1;
    // No token takes more than a few remedies, unless the grammar lets them go round in a circle.
    const maxRemedies = 4 * this.tokens.starts.length + 10;
    let outcome = this.parseFrom(0);
    for (let count = 0; !("value" in outcome); count++) {
      const index = this.indexOf(outcome);
      const isNew = index > quietUntil || isRefusal(outcome);
      if (isNew) errors.push(toError(outcome, this.source, this.options));
      // An item that backtracked from the error may get further once that is mended.
      for (let frame = outcome.frame; frame; frame = frame.outer)
        if (frame.next !== undefined && frame.next < outcome.pos) this.forgetFrom(frame.next);
      this.isThorough = count < THOROUGH_REMEDIES;
      const remedy = count < maxRemedies ? this.findRemedy(outcome, index) : undefined;
      if (remedy === undefined) {
        return errorNode(
          this.source,
          { start: 0, end: this.source.length },
          errors[0]?.expected ?? [],
        );
      }
      const error = errors.at(-1);
      if (error) error.fix = isNew && !remedy.skip ? (remedy.edit ?? null) : null;
      this.apply(remedy);
      this.mendedUpTo = (remedy.skip ?? remedy.edit)?.end ?? 0;
      quietUntil = remedy.resumesAt;
      outcome = this.parseFrom(remedy.start);
      if (remedy.start > 0 && "value" in outcome) outcome = this.parseFrom(0);
    }
    return outcome.value;
  }

  private findRemedy(failure: Stumble, index: number): Remedy | undefined {
    if (failure.gap === this.source.length) return undefined;
    if (failure.gap !== undefined) {
      const edit = { start: failure.gap, end: Math.max(failure.pos, failure.gap + 1), text: "" };
      // An unclosed comment takes the closers of everything around it.
      return {
        start: edit.start,
        edit,
        resumesAt: index + Number(edit.end === this.source.length),
      };
    }
    if (isRefusal(failure) || failure.raised?.isTooDeep) return this.lastResort(failure, index);
    // At the end, a repair must finish the parse, and one edit closes two brackets at most.
    const isClosing = this.lastClosed.pos === this.source.length && failure.unclosed?.closer;
    if (isClosing && this.surplusWith() > 2) return this.lastResort(failure, index);
    const [repair, reach] = this.bestRepair(failure, index);
    // A broken token is better kept in an error node than deleted.
    const isInToken = failure.pos > this.tokens.start(index);
    if (repair && !isInToken && (reach === Infinity || !this.isThorough)) return repair;
    const other =
      (repair ? undefined : this.strayBracket(index)) ?? this.lastResort(failure, index);
    if (repair === undefined || other === undefined) return repair ?? other;
    // A sound repair that fails in the text that would be skipped has met a second mistake.
    if (reach <= other.resumesAt && reach >= index + FAR_PAST) return repair;
    const otherReach = this.reachOf(other);
    if (otherReach === reach) return isInToken || this.unbalances(repair) ? other : repair;
    return otherReach > reach ? other : repair;
  }
}
