// Getting past an error that no repair mends, by giving up text.

import { expectedBy } from "../base/failure.js";
import { Repairs, WELL_PAST } from "./repairs.js";
import type { Remedy, Frame, RecoverySet, Stumble } from "./remedies.js";
import { nestingOf } from "./tokens.js";

/** Parsing this many tokens is no longer chance. */
export const FAR_PAST = 10;

export class Skips extends Repairs {
  protected lastClosed = { pos: -1, start: 0 };

  /** Closes what is cut off, or else gives up the innermost %recover that can take the error. */
  protected lastResort(failure: Stumble, index: number): Remedy | undefined {
    const { tokens, lastClosed } = this;
    const { unclosed, previous } = failure;
    const pos = tokens.start(index);
    const inserting = (text: string): Remedy => ({
      start: pos,
      edit: { start: pos, end: pos, text },
      resumesAt: index,
    });
    const isCutOff = tokens.closesOrEnds(index);
    if (
      unclosed?.closer &&
      isCutOff &&
      (lastClosed.pos !== pos || lastClosed.start > unclosed.start)
    ) {
      this.lastClosed = { pos, start: unclosed.start };
      return inserting(unclosed.closer);
    }
    let frame = this.frameFor(failure.frame, pos);
    if (previous && !isCutOff && previous.start >= (frame?.start ?? 0)) {
      const { separator } = previous.set;
      if (
        separator !== undefined &&
        !this.skipAt(previous.set, pos) &&
        this.edits.at(-1)?.start !== pos
      ) {
        const separated = inserting(separator);
        // Where a line break separates, a run of stray words is one mistake, not several.
        const isByLine = previous.set.before.some((stop) => /^(<\w|\s)/.test(stop));
        if (!isByLine && this.reachOf(separated) > index) return separated;
        return this.skipping(previous.set, separated, failure, index);
      }
      if (!this.skipAt(previous.set, previous.start)) frame = previous;
    }
    const last = { start: tokens.start(index - 1), end: tokens.end(index - 1), text: "" };
    const isDangling = frame?.start === pos && frame.set.separator === tokens.text(index - 1);
    if (isCutOff && isDangling && last.start >= this.mendedUpTo)
      return { start: last.start, edit: last, resumesAt: index };
    frame ??= this.anyFrameAround(failure.frame, pos);
    if (frame) {
      const from = { start: frame.start, resumesAt: index };
      const skipping = this.skipping(frame.set, from, failure, index);
      if (skipping.resumesAt !== index || !this.isThorough || isRefusal(failure)) return skipping;
      // A stop at the error itself may be the stray token.
      const further = this.skipping(frame.set, from, failure, index + 1);
      const isStray =
        this.reachOf(skipping) <= index + 1 &&
        this.reachOf(further) >= further.resumesAt + WELL_PAST;
      return isStray ? further : skipping;
    }
    const end = this.source.length;
    const isSurplus =
      pos < end && expectedBy(failure).includes("end of input") && this.edits.at(-1)?.end !== end;
    return isSurplus
      ? { start: pos, edit: { start: pos, end, text: "" }, resumesAt: index }
      : undefined;
  }

  private frameFor(innermost: Frame | undefined, pos: number): Frame | undefined {
    for (let frame = innermost; frame; frame = frame.outer) {
      const { set, start, next } = frame;
      const hasBegun =
        start < pos || (!set.optional && !(set.restarts && start >= this.source.length));
      if (next === undefined && hasBegun && !this.skipAt(set, start)) return frame;
    }
    return undefined;
  }

  /** If no %recover owns an error, one that backtracked from it or was left out can save the rest. */
  private anyFrameAround(innermost: Frame | undefined, pos: number): Frame | undefined {
    for (let frame = innermost; frame; frame = frame.outer) {
      const { set, start, next } = frame;
      if (start < this.source.length && (next ?? -1) < pos && !this.skipAt(set, start))
        return frame;
    }
    return undefined;
  }

  /** Adds to a remedy an error node from its start up to the first stop from token `earliest` on. */
  private skipping(set: RecoverySet, remedy: Remedy, failure: Stumble, earliest: number): Remedy {
    const { tokens } = this;
    const { start } = remedy;
    const first = tokens.indexAt(start);
    const skip = { set, start, end: start, expected: expectedBy(failure) };
    const result = { ...remedy, skip };
    // An item that may follow itself must take something, or its list would never end.
    const mustTake = (index: number): boolean =>
      index < earliest ||
      tokens.start(index) < failure.pos ||
      (set.restarts === true && index === first);
    for (let index = first; index < tokens.starts.length; index++) {
      const partner = tokens.partners.get(index) ?? index;
      const isLast = index >= earliest && tokens.isOneOf(index, set.after);
      result.resumesAt = index;
      if (!mustTake(index)) {
        if (partner < first || tokens.isOneOf(index, set.before)) return result;
        // What comes after an ending is trusted sooner than the middle of the broken text.
        const isAfterEnding = tokens.beginsLine(index) || /^[;}]$/.test(tokens.text(index - 1));
        const needed = index + (isAfterEnding ? 1 : FAR_PAST);
        if (set.restarts && !isLast && this.reachOf(result) >= needed) return result;
      }
      // Too deep a nest that is never closed would only begin again.
      const isEndless =
        failure.raised?.isTooDeep && partner === index && nestingOf(tokens.text(index)) > 0;
      index = isEndless ? tokens.starts.length - 1 : Math.max(index, partner);
      skip.end = tokens.end(index);
      if (isLast) return result;
    }
    if (set.restarts && skip.end === start) skip.end = this.source.length;
    return { ...result, resumesAt: tokens.starts.length };
  }
}

/** Whether the grammar has refused text that it matched, which no repair can help. */
export function isRefusal({ raised }: Stumble): boolean {
  return raised !== undefined && raised.end > raised.start;
}
