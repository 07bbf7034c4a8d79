// parseTolerant for a grammar with %recover.

import {
  errorNode,
  type ErrorNode,
  type Options,
  type Span,
  type StartRule,
  type Success,
} from "./api.js";
import type { Mark } from "./cursor.js";
import { Failure, keywordsLike, quote, toError, type ParseError } from "./errors.js";
import {
  JOINING_WORDS,
  Parser,
  PUNCTUATION,
  type DefaultRule,
  type StartRules,
  type Tolerant,
} from "./generated.js";
import { nestingOf, Tokens } from "./tokens.js";

/** Parses `source` as far as possible, past any errors. It never throws for bad input. */
export function parseTolerant<Rule extends StartRule = DefaultRule>(
  source: string,
  options = {} as Options<Rule>,
): { value: Tolerant<StartRules[Rule]> | ErrorNode; errors: ParseError[] } {
  const parser = new Parser(source, options, false);
  const outcome = parser.run(true);
  const errors: ParseError[] = [];
  const value =
    outcome instanceof Failure
      ? new Recovery(source, options, parser).parse(errors)
      : outcome.value;
  return { value: value as Tolerant<StartRules[Rule]>, errors };
}

/** Where skipping stops for one %recover. */
export interface RecoverySet {
  before: string[];
  after?: string[];
  /** Something else may follow too, such as another item: skipping stops where that parses. */
  restarts?: true;
  /** What stands between the items of its list. */
  separator?: string;
  /** An error at its first token is not its own. */
  optional?: true;
}

/** One use of a %recover. */
export interface Frame {
  set: RecoverySet;
  start: number;
  outer: Frame | undefined;
  /** Where the next token starts, once it has matched. */
  next: number | undefined;
}

/** The tokens in a span, replaced by a literal or by nothing. */
interface Edit extends Span {
  text: string;
}

interface Skip extends Span {
  set: RecoverySet;
  expected: string[];
}

/** A way past an error. Parsing with it differs from parsing without it from `start` on. */
interface Remedy {
  start: number;
  edit?: Edit;
  skip?: Skip;
  /** The token at which parsing goes on. An error right there is still the same mistake. */
  resumesAt: number;
}

interface Finished {
  value: unknown;
  after: Mark;
}

/** A repair must get this many tokens past the error. */
const WELL_PAST = 3;
/** Parsing this many tokens is no longer chance. */
const FAR_PAST = 10;
/** How many tokens before the error a repair is looked for. */
const LOOK_BACK = 4;
/** After this many, only the likeliest repairs are tried. */
const THOROUGH_REMEDIES = 100;

/**
 * Mends one error at a time, by an edit or a skip, and parses again. These parses jump over the
 * list items that are already finished, so each costs little more than the text that it adds.
 */
export class Recovery {
  /** In order of position. */
  readonly edits: Edit[] = [];
  private readonly source: string;
  private readonly options: Options;
  private readonly tokens: Tokens;
  private readonly skips = new Map<number, Skip[]>();
  private readonly lists = new Map<RecoverySet, Map<number, Finished[]>>();
  /** The list of each finished item, in the order of finishing. */
  private readonly journal: Finished[][] = [];
  /** The running parse differs from earlier ones from here on. */
  private changedFrom = 0;
  private mendedUpTo = 0;
  private isTrial = false;
  private isThorough = true;
  private lastClosed = { pos: -1, start: 0 };

  constructor(source: string, options: Options, parser: Parser) {
    this.source = source;
    this.options = options;
    this.tokens = new Tokens(source, parser);
  }

  parse(errors: ParseError[]): unknown {
    let quietUntil = -1;
    // No token takes more than a few remedies, unless the grammar lets them go round in a circle.
    const maxRemedies = 4 * this.tokens.starts.length + 10;
    let outcome = this.parseFrom(0);
    for (let count = 0; outcome instanceof Failure; count++) {
      const index = this.indexOf(outcome);
      if (index > quietUntil || isRefusal(outcome))
        errors.push(toError(outcome, this.source, this.options));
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
      this.apply(remedy);
      this.mendedUpTo = (remedy.skip ?? remedy.edit)?.end ?? 0;
      quietUntil = remedy.resumesAt;
      outcome = this.parseFrom(remedy.start);
      if (remedy.start > 0 && !(outcome instanceof Failure)) outcome = this.parseFrom(0);
    }
    return outcome.value;
  }

  skipAt(set: RecoverySet, pos: number): Skip | undefined {
    return this.skips.get(pos)?.find((skip) => skip.set === set);
  }

  lastFinished(set: RecoverySet, list: number): Finished | undefined {
    if (this.changedFrom === 0) return undefined;
    const items = this.lists.get(set)?.get(list) ?? [];
    let index = items.length - 1;
    while ((items[index]?.after.pos ?? -1) >= this.changedFrom) index--;
    return items[index];
  }

  finish(set: RecoverySet, list: number, value: unknown, after: Mark): void {
    if (this.isTrial || after.inserted !== "") return;
    const lists = this.lists.get(set) ?? new Map<number, Finished[]>();
    const items = lists.get(list) ?? [];
    if (after.pos <= (items.at(-1)?.after.pos ?? -1)) return;
    this.lists.set(set, lists.set(list, items));
    items.push({ value, after });
    this.journal.push(items);
  }

  private forgetFrom(pos: number): void {
    while ((this.journal.at(-1)?.at(-1)?.after.pos ?? -1) >= pos) this.journal.pop()?.pop();
  }

  /** Only a parse from 0 takes no shortcuts, and so builds the whole value. */
  private parseFrom(changedFrom: number, isTrial = false): Success | Failure {
    if (!isTrial) this.forgetFrom(changedFrom);
    this.changedFrom = changedFrom;
    this.isTrial = isTrial;
    const options =
      isTrial || changedFrom > 0 ? { ...this.options, onComment: undefined } : this.options;
    try {
      return new Parser(this.source, options, true, this).run(true);
    } catch (thrown) {
      // User code may trip over a trial's guess, or over a list that a shortcut has thinned.
      if (isTrial) return new Failure(-1);
      if (changedFrom > 0) return this.parseFrom(0);
      throw thrown;
    }
  }

  private indexOf(failure: Failure): number {
    // #if matchInGap
    if (failure.gap !== undefined) return this.tokens.indexAt(failure.gap);
    // #end
    return this.tokens.indexAt(failure.pos);
  }

  /** Gives what takes the remedy back. */
  private apply({ start, edit, skip }: Remedy): () => void {
    const { edits } = this;
    let index = edits.length;
    while ((edits[index - 1]?.start ?? -1) > start) index--;
    const later = edits.splice(index);
    if (edit) edits.push(edit);
    // Later edits were made for the text that a skip gives up.
    if (skip) this.skips.set(skip.start, [...(this.skips.get(skip.start) ?? []), skip]);
    else for (const kept of later) edits.push(kept);
    return () => {
      edits.length = index;
      for (const kept of later) edits.push(kept);
      if (skip) this.skips.get(skip.start)?.pop();
    };
  }

  /** The index of the token at which parsing would next fail. */
  private reachOf(remedy: Remedy): number {
    const undo = this.apply(remedy);
    const outcome = this.parseFrom(remedy.start, true);
    undo();
    return outcome instanceof Failure ? this.indexOf(outcome) : Infinity;
  }

  private findRemedy(failure: Failure, index: number): Remedy | undefined {
    // #if matchInGap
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
    // #end
    if (isRefusal(failure)) return this.lastResort(failure, index);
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

  /** The one-token edit with which parsing gets furthest, if that is well past the error. */
  private bestRepair(failure: Failure, index: number): [repair: Remedy | undefined, reach: number] {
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

  private *likelyEdits(failure: Failure, index: number): Iterable<Edit> {
    const { tokens } = this;
    const expected = failure.expected();
    // #if keywords
    for (const text of keywordsLike(tokens.text(index), expected)) {
      yield { start: tokens.start(index), end: tokens.end(index), text };
    }
    // A mistyped keyword may have passed for a name.
    if (this.isThorough && tokens.text(index - 1).length > 3) yield* this.respellings(index - 1);
    // #end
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
      // #if keywords
      yield* this.respellings(back);
      // #end
    }
    if (early !== suspects)
      for (const suspect of suspects) yield* this.editsAt(suspect, PUNCTUATION);
    const opener = failure.unclosed && tokens.indexAt(failure.unclosed.start);
    if (opener !== undefined && !tokens.partners.has(opener))
      yield* this.editsAt(opener, PUNCTUATION);
  }

  // #if keywords
  private respellings(index: number): Edit[] {
    const { tokens } = this;
    const [start, end] = [tokens.start(index), tokens.end(index)];
    const keywords = keywordsLike(tokens.text(index), JOINING_WORDS.map(quote));
    return keywords.map((text) => ({ start, end, text }));
  }

  // #end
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
  private strayBracket(index: number): Remedy | undefined {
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
  private unbalances(repair: Remedy | undefined): boolean {
    const change = ({ start, end, text }: Edit): number =>
      nestingOf(text) - nestingOf(this.source.slice(start, end));
    const surplus = this.edits.reduce((sum, edit) => sum + change(edit), this.tokens.surplus);
    return (
      repair?.edit !== undefined && Math.abs(surplus + change(repair.edit)) > Math.abs(surplus)
    );
  }

  /** Closes what is cut off, or else gives up the innermost %recover that can take the error. */
  private lastResort(failure: Failure, index: number): Remedy | undefined {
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
      pos < end && failure.expected().includes("end of input") && this.edits.at(-1)?.end !== end;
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
  private skipping(set: RecoverySet, remedy: Remedy, failure: Failure, earliest: number): Remedy {
    const { tokens } = this;
    const { start } = remedy;
    const first = tokens.indexAt(start);
    const skip = { set, start, end: start, expected: failure.expected() };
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
      const isEndless = failure.isTooDeep && partner === index && nestingOf(tokens.text(index)) > 0;
      index = isEndless ? tokens.starts.length - 1 : Math.max(index, partner);
      skip.end = tokens.end(index);
      if (isLast) return result;
    }
    if (set.restarts && skip.end === start) skip.end = this.source.length;
    return { ...result, resumesAt: tokens.starts.length };
  }
}

/** Whether the grammar has refused text that it matched, which no repair can help. */
function isRefusal({ raised }: Failure): boolean {
  return raised !== undefined && raised.end > raised.start;
}
