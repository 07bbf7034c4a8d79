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
import { Tokens } from "./tokens.js";

/** Parses `source` as far as possible, past any errors. It never throws for bad input. */
export function parseTolerant<Rule extends StartRule = DefaultRule>(
  source: string,
  options = {} as Options<Rule>,
): { value: Tolerant<StartRules[Rule]> | ErrorNode; errors: ParseError[] } {
  const outcome = new Parser(source, options, false).run(true);
  const errors: ParseError[] = [];
  const value =
    outcome instanceof Failure ? new Recovery(source, options).parse(errors) : outcome.value;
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

interface Finished {
  value: unknown;
  after: Mark;
}

/** A repair must get this many tokens past the error. */
const WELL_PAST = 3;
/** How many tokens before the error a repair is looked for. */
const LOOK_BACK = 4;
/** After this many errors, only the likeliest repairs are tried. */
const THOROUGH_ERRORS = 100;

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
  private isTrial = false;
  /** An error up to here follows from the one before it. */
  private quietUntil = -1;
  private lastClosed = { pos: -1, start: 0 };

  constructor(source: string, options: Options) {
    this.source = source;
    this.options = options;
    this.tokens = new Tokens(
      source,
      new Parser(source, { ...options, onComment: undefined }, false),
    );
  }

  parse(errors: ParseError[]): unknown {
    let outcome = this.parseFrom(0);
    while (outcome instanceof Failure) {
      if (outcome.pos > this.quietUntil || outcome.raised?.end !== outcome.raised?.start) {
        errors.push(toError(outcome, this.source, this.options));
      }
      this.quietUntil = outcome.pos;
      const from = this.mend(outcome, errors.length <= THOROUGH_ERRORS);
      if (from === undefined) {
        return errorNode(
          this.source,
          { start: 0, end: this.source.length },
          errors[0]?.expected ?? [],
        );
      }
      outcome = this.parseFrom(from);
      if (from > 0 && !(outcome instanceof Failure)) outcome = this.parseFrom(0);
    }
    return outcome.value;
  }

  skipAt(set: RecoverySet, pos: number): Skip | undefined {
    return this.skips.get(pos)?.find((skip) => skip.set === set);
  }

  lastFinished(set: RecoverySet, list: number): Finished | undefined {
    const items = this.lists.get(set)?.get(list) ?? [];
    let index = items.length - 1;
    while ((items[index]?.after.pos ?? -1) >= this.changedFrom) index--;
    return this.changedFrom > 0 ? items[index] : undefined;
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

  /** Only a parse from 0 takes no shortcuts, and so builds the whole value. */
  private parseFrom(changedFrom: number, isTrial = false): Success | Failure {
    while (!isTrial && (this.journal.at(-1)?.at(-1)?.after.pos ?? -1) >= changedFrom)
      this.journal.pop()?.pop();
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

  /** The index of the token at which parsing fails, given a change at `from`. */
  private reach(from: number): number {
    const outcome = this.parseFrom(from, true);
    if (!(outcome instanceof Failure)) return Infinity;
    // #if matchInGap
    if (outcome.gap !== undefined) return this.tokens.indexAt(outcome.gap);
    // #end
    return this.tokens.indexAt(outcome.pos);
  }

  /** Gets parsing past a failure, and tells from where it now differs. */
  private mend(failure: Failure, isThorough: boolean): number | undefined {
    const { tokens } = this;
    // #if matchInGap
    if (failure.gap !== undefined) {
      this.quietUntil = failure.gap;
      const end = Math.max(failure.pos, failure.gap + 1);
      if (end === this.source.length && !failure.raised) this.quietUntil = end;
      return this.apply({ start: failure.gap, end, text: "" });
    }
    // #end
    const index = tokens.indexAt(failure.pos);
    const pos = tokens.start(index);
    const isRefused = failure.raised !== undefined && failure.raised.end > failure.raised.start;
    const repair = isRefused ? undefined : this.findRepair(failure, index, isThorough);
    if (repair) return this.apply(repair);

    let { frame } = failure;
    while (
      frame &&
      (frame.next !== undefined ||
        (frame.set.optional && frame.start >= pos) ||
        (frame.set.restarts && frame.start >= this.source.length))
    )
      frame = frame.outer;
    const { unclosed, previous } = failure;
    const isCutOff =
      index === tokens.starts.length || (tokens.partners.get(index) ?? index) < index;
    if (
      unclosed?.closer &&
      isCutOff &&
      (this.lastClosed.pos !== pos || this.lastClosed.start > unclosed.start)
    ) {
      this.lastClosed = { pos, start: unclosed.start };
      return this.apply({ start: pos, end: pos, text: unclosed.closer });
    }
    if (previous && !isCutOff && !failure.raised && previous.start >= (frame?.start ?? 0)) {
      const text = previous.set.separator;
      const separator = text === undefined ? undefined : { start: pos, end: pos, text };
      if (separator && !this.skipAt(previous.set, pos) && this.edits.at(-1)?.start !== pos) {
        this.apply(separator);
        return this.reach(pos) > index
          ? pos
          : this.skip({ ...previous, start: pos }, failure, index);
      }
      frame = previous;
    }
    while (frame && this.skipAt(frame.set, frame.start)) frame = frame.outer;
    if (frame) return this.skip(frame, failure, index);
    const isSurplus =
      failure.expected().includes("end of input") && this.edits.at(-1)?.end !== this.source.length;
    return isSurplus ? this.apply({ start: pos, end: this.source.length, text: "" }) : undefined;
  }

  private apply(edit: Edit): number {
    let index = this.edits.length;
    while ((this.edits[index - 1]?.start ?? -1) > edit.start) index--;
    this.edits.splice(index, 0, edit);
    return edit.start;
  }

  /** The one-token edit with which parsing gets furthest, if that is well past the error. */
  private findRepair(failure: Failure, index: number, isThorough: boolean): Edit | undefined {
    let best: Edit | undefined;
    let furthest = Math.min(index + WELL_PAST - 1, this.tokens.starts.length);
    for (const edit of this.candidates(failure, index, isThorough)) {
      this.apply(edit);
      const reach = this.reach(edit.start);
      this.edits.splice(this.edits.lastIndexOf(edit), 1);
      if (
        reach <=
        furthest +
          Number(
            best === undefined && edit.end > failure.pos && furthest < this.tokens.starts.length,
          )
      )
        continue;
      if (reach === Infinity || !isThorough) return edit;
      [best, furthest] = [edit, reach];
    }
    return best;
  }

  /** Likeliest first. */
  private *candidates(failure: Failure, index: number, isThorough: boolean): Iterable<Edit> {
    const expected = failure.expected();
    const wanted = [...PUNCTUATION, ...JOINING_WORDS].filter((text) =>
      expected.includes(quote(text)),
    );
    // #if keywords
    for (const text of keywordsLike(this.tokens.text(index), expected)) {
      yield { start: this.tokens.start(index), end: this.tokens.end(index), text };
    }
    // #end
    yield* this.editsAt(index, wanted);
    if (!isThorough) return;
    for (let back = index; back >= Math.max(0, index - LOOK_BACK); back--)
      yield* this.editsAt(back, PUNCTUATION);
  }

  private *editsAt(index: number, literals: string[]): Iterable<Edit> {
    const [start, end] = [this.tokens.start(index), this.tokens.end(index)];
    if (start < (this.edits.at(-1)?.end ?? 0)) return;
    for (const text of literals) yield { start, end: start, text };
    if (end > start) for (const text of ["", ...literals]) yield { start, end, text };
  }

  /** Turns a %recover into an error node that runs past the error, up to its next stop. */
  private skip({ set, start }: Frame, failure: Failure, errorIndex: number): number {
    const { tokens } = this;
    const first = tokens.indexAt(start);
    const skip: Skip = { set, start, end: start, expected: failure.expected() };
    this.skips.set(start, [...(this.skips.get(start) ?? []), skip]);
    const isInsideToken = tokens.start(errorIndex) < failure.pos;
    // An item that may follow itself must take something, or its list would never end.
    const earliest = Math.max(
      errorIndex + Number(isInsideToken),
      first + Number(set.restarts === true),
    );
    let index = first;
    for (; index < tokens.starts.length; index++) {
      const partner = tokens.partners.get(index) ?? index;
      if (index >= earliest) {
        if (partner < first || tokens.isOneOf(index, set.before)) break;
        if (set.restarts && !tokens.isOneOf(index, set.after) && this.restartsAt(index, start))
          break;
      }
      const isLast = index >= errorIndex && tokens.isOneOf(index, set.after);
      index = Math.max(index, partner);
      skip.end = tokens.end(index);
      if (isLast) return start;
    }
    this.quietUntil = tokens.start(index);
    return start;
  }

  /** A line's first token is trusted sooner than one in the middle of the broken line. */
  private restartsAt(index: number, from: number): boolean {
    const isFirstOnLine = /[\r\n]/.test(
      this.source.slice(this.tokens.end(index - 1), this.tokens.start(index)),
    );
    return this.reach(from) >= index + (isFirstOnLine ? 1 : WELL_PAST);
  }
}
