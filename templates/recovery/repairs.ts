// Mending an error by inserting, deleting or replacing one token.

import { expectedBy, quote } from "../base/failure.js";
import { PUNCTUATION, JOINING_WORDS } from "../base/grammar.js";
import { keywordsLike } from "../base/spelling.js";
import type { Edit, Remedy, Stumble } from "./remedies.js";
import { Replay } from "./replay.js";
import { nestingOf } from "./tokens.js";

/** A repair must get this many tokens past the error. */
export const WELL_PAST = 3;
/** How many tokens before the error a repair is looked for. */
const LOOK_BACK = 4;

export class Repairs extends Replay {
  protected mendedUpTo = 0;
  protected isThorough = true;

  /** The one-token edit with which parsing gets furthest, if that is well past the error. */
  protected bestRepair(
    failure: Stumble,
    index: number,
  ): [repair: Remedy | undefined, reach: number] {
    let best: Remedy | undefined;
    let furthest = 0;
    for (const edit of this.likelyEdits(failure, index)) {
      const repair = { start: edit.start, edit, resumesAt: index };
      const reach = this.reachOf(repair);
      if (reach < index + WELL_PAST + Number(edit.end > failure.pos)) continue;
      if (reach === Infinity || !this.isThorough) return [repair, reach];
      const isTidier = reach === furthest && this.unbalances(best) && !this.unbalances(repair);
      if (reach > furthest || isTidier) [best, furthest] = [repair, reach];
    }
    return [best, furthest];
  }

  private *likelyEdits(failure: Stumble, index: number): Iterable<Edit> {
    const { tokens } = this;
    const expected = expectedBy(failure);
    for (const text of keywordsLike(tokens.text(index), expected)) {
      yield { start: tokens.start(index), end: tokens.end(index), text };
    }
    // A mistyped keyword may have passed for a name.
    if (this.isThorough && tokens.text(index - 1).length > 3) yield* this.respellings(index - 1);
    // A keyword that may follow a list is more likely meant than the separator before it.
    const list = failure.frame?.set;
    const isAfterList = /^\w/.test(tokens.text(index)) && tokens.isOneOf(index, list?.before);
    if (isAfterList && tokens.text(index - 1) === list?.separator)
      yield* this.editsAt(index - 1, []);
    // A bracket too many or too few may show only at the end, long after the indentation has told.
    const suspects = this.isThorough ? tokens.suspects(this.mendedUpTo, index) : [];
    const early = failure.unclosed && tokens.closesOrEnds(index) ? suspects : [];
    for (const suspect of early) yield* this.editsAt(suspect, PUNCTUATION);
    yield* this.editsAt(
      index,
      [...PUNCTUATION, ...JOINING_WORDS].filter((text) => expected.includes(quote(text))),
    );
    if (!this.isThorough) return;
    for (let back = index; back >= Math.max(0, index - LOOK_BACK); back--) {
      yield* this.editsAt(back, PUNCTUATION);
      yield* this.respellings(back);
    }
    if (early !== suspects)
      for (const suspect of suspects) yield* this.editsAt(suspect, PUNCTUATION);
    const opener = failure.unclosed && tokens.indexAt(failure.unclosed.start);
    if (opener !== undefined && !tokens.partners.has(opener))
      yield* this.editsAt(opener, PUNCTUATION);
  }

  private respellings(index: number): Edit[] {
    const { tokens } = this;
    const [start, end] = [tokens.start(index), tokens.end(index)];
    const keywords = keywordsLike(tokens.text(index), JOINING_WORDS.map(quote));
    return keywords.map((text) => ({ start, end, text }));
  }

  private editsAt(index: number, literals: string[]): Edit[] {
    const { tokens } = this;
    const [start, end] = [tokens.start(index), tokens.end(index)];
    if (start < (this.edits.at(-1)?.end ?? 0)) return [];
    const insertions = literals.map((text) => ({ start, end: start, text }));
    const removals = end > start ? ["", ...literals].map((text) => ({ start, end, text })) : [];
    // A mark at the end of a line seldom begins something new.
    const endsLine = tokens.beginsLine(index + 1) && !tokens.beginsLine(index);
    const isMark = PUNCTUATION.includes(tokens.text(index)) && !tokens.partners.has(index);
    return endsLine && isMark ? [...removals, ...insertions] : [...insertions, ...removals];
  }

  /** A bracket too many would mislead the skipping, so it goes first. */
  protected strayBracket(index: number): Remedy | undefined {
    const { tokens } = this;
    let first = index;
    while (first > index - LOOK_BACK && !tokens.beginsLine(first)) first--;
    // An opener before the error may only be waiting for the rest of the text.
    const isCloser = tokens.beginsLine(first) && nestingOf(tokens.text(first)) < 0;
    return (isCloser ? [index, first] : [index])
      .filter((stray) => this.isThorough && nestingOf(tokens.text(stray)) !== 0)
      .map((stray) => ({ start: tokens.start(stray), end: tokens.end(stray), text: "" }))
      .map((edit) => ({ start: edit.start, edit, resumesAt: index + WELL_PAST }))
      .find((removal) => removal.start >= this.mendedUpTo && !this.unbalances(removal));
  }

  /** Whether a repair leaves the input's brackets further from pairing up. */
  protected unbalances(repair: Remedy | undefined): boolean {
    if (repair?.edit === undefined) return false;
    return Math.abs(this.surplusWith(repair.edit)) > Math.abs(this.surplusWith());
  }

  /** How many more brackets open than close, after the edits so far and these. */
  protected surplusWith(...more: Edit[]): number {
    const change = ({ start, end, text }: Edit): number =>
      nestingOf(text) - nestingOf(this.source.slice(start, end));
    return [...this.edits, ...more].reduce((sum, edit) => sum + change(edit), this.tokens.surplus);
  }
}
