// Mends one error at a time.

import { lastOf } from "../base/arrays.js";
import { toError, type ParseError } from "../base/errors.js";
import type { Failure } from "../base/failure.js";
import { BRACKETS } from "../base/grammar.js";
import { locate } from "../base/locate.js";
import { errorNode, type Span } from "../base/types.js";
import { NEVER } from "../parser/cursor.js";
import type { Success } from "../parser/running.js";
import type { Edit, Frame, Misfit } from "./remedies.js";
import { Repairs } from "./repairs.js";
import type { Run } from "./replay.js";
import type { TolerantParser } from "./tolerant-parser.js";
import { CLOSERS, indentAt, marginAt } from "./tokens.js";

/** A trial reads this many tokens past its edit, and should get at least this many past the error. */
const HORIZON = 15;
const WELL_PAST = 3;
/** After this many errors, only the likeliest remedies are tried. */
const THOROUGH_ERRORS = 50;

export class Recovery extends Repairs {
  /** The whole value, if a trial has already built it. */
  private success: Success | undefined;
  private readonly followed = new Map<string, Run>();

  parse(errors: ParseError[]): unknown {
    for (let from = 0, bar = -1, quietUntil = -1, count = 1; !this.success; count++) {
      let { parser, outcome } = this.scout(from);
      if ("value" in outcome) ({ parser, outcome } = this.run(0));
      if ("value" in outcome) return this.checked(outcome, errors);
      const { reach } = parser;
      ({ parser, outcome } = this.replay(Math.max(1, reach), 0));
      if ("value" in outcome) ({ parser, outcome } = this.run(1, 0));
      if ("value" in outcome) continue;
      const { pos, raised, gap } = outcome as Failure & { gap?: number };
      const error = toError(outcome, this.source, this.options);
      // An error right where a remedy ends, or one token further on its line, is the same mistake.
      const isNew =
        reach > quietUntil || (raised !== undefined && reach > bar && !raised.isTooDeep);
      if (isNew) errors.push(error);
      this.expected = error.expected;
      const index = this.indexAt(Math.min(gap ?? raised?.start ?? pos, reach));
      const edits =
        reach > bar ? this.choose(outcome, parser.frames, index, reach, count) : undefined;
      const [first, last] = [edits?.[0], lastOf(edits)];
      if (!edits || !first || !last) return this.giveUp(errors);
      if (isNew) this.explain(error, edits, first);
      else for (const own of errors.slice(-1)) own.fix = null;
      this.add(edits);
      const after = this.indexAt(last.end);
      const isOnLine = this.margin(after) < 0 && this.margin(after + 1) < 0;
      [from, bar, quietUntil] = [first.start, reach, this.token(after + Number(isOnLine)).start];
    }
    return this.checked(this.success, errors);
  }

  /** The first remedy with which all goes well, or else the one with which least goes wrong. */
  private choose(
    failure: Failure,
    frames: Frame[],
    index: number,
    bar: number,
    count: number,
  ): Edit[] | undefined {
    const { source } = this;
    const allowance = (3 * source.length) / count + (count > THOROUGH_ERRORS ? 0 : 400_000);
    const tried = new Set<string>();
    const doubtful: [edits: Edit[], cost: number][] = [];
    let best = { edits: undefined as Edit[] | undefined, cost: Infinity, ownAt: Infinity };
    const weigh = (edits: Edit[], cost: number, run: Run | undefined): void => {
      const end = lastOf(edits)?.end ?? 0;
      if (!run || end > best.ownAt) return;
      const { reach, isSettled } = run.parser;
      let ownAt = Infinity;
      if (!("value" in run.outcome)) {
        const stop = this.indexAt(reach);
        const past = stop - this.indexAt(Math.max(end, bar));
        if (reach <= bar || (past === 0 && end <= (edits[0]?.start ?? 0))) return;
        // It may have met another mistake, unless it has only left a bracket over.
        const isLeftOver =
          reach === source.length ||
          CLOSERS.has(this.token(stop).text) ||
          /\n\s*[)\]}].*$/.test(source.slice(Math.max(end, reach - 40), reach));
        const isOnLine = reach <= this.lineEnd(end);
        const bold = isOnLine ? /[^,;:]/ : /[^,;:)\]}]/;
        const isGuess = edits.some((own) => (own.end > own.start ? /./ : bold).test(own.text));
        const enough = isGuess ? HORIZON / 2 : 1;
        const isPast =
          (isSettled || (!isGuess && past >= 2 * WELL_PAST)) && !this.isIndentedUnder(edits, reach);
        if (cost === 0 && isPast && past >= enough && !isLeftOver) ownAt = reach;
        if (ownAt === reach) cost += (past < HORIZON ? 1 : 0.5) + 0.2 / (past + 1);
        else cost += (past < WELL_PAST ? 6 : 2) + 1 / (past + 2);
      }
      // Where mending an earlier line would do, a later edit is no better for leaving an odd one.
      const isLeftOdd = ({ pos }: Misfit): boolean =>
        pos >= (best.edits?.[0]?.start ?? 0) && pos <= (edits[0]?.start ?? 0);
      if (best.cost === 1 && this.misfits.slice(-20).some(isLeftOdd)) cost++;
      if (cost < best.cost) best = { edits, cost, ownAt };
    };
    this.work = 0;
    this.followed.clear();
    for (const group of this.remedies(failure, frames, index)) {
      let left = 6;
      for (const edits of group) {
        const [first, end] = [edits[0], lastOf(edits)?.end ?? 0];
        if (this.work > allowance && (best.cost < 3 || (!first?.set && left-- === 0))) break;
        const key =
          edits.map((own) => `${String(own.start)}${own.set ? "!" : own.text}`).join() +
          String(end);
        if (!first || tried.has(key) || end > best.ownAt) continue;
        tried.add(key);
        const { start: horizon } = this.token(this.indexAt(end) + HORIZON);
        const trial = this.attempt(edits, NEVER, { horizon, bar, judged: first.start });
        if (!trial) continue;
        const cost = this.costOf(first, edits, trial.parser);
        if (trial.parser.reach <= horizon) weigh(edits, cost, trial);
        else if (cost > 0) doubtful.push([edits, cost]);
        else weigh(edits, cost, this.follow(edits, bar, count === 1));
        if (best.cost === 0) return best.edits;
      }
      const isFarPast = best.ownAt < Infinity && best.ownAt > this.token(index + 4 * HORIZON).start;
      if (isFarPast || (this.work > allowance && best.cost < 3)) break;
    }
    this.work = 0;
    for (const [edits, cost] of doubtful.sort((a, b) => a[1] - b[1]))
      if (cost < best.cost && (this.work < allowance || !best.edits))
        weigh(edits, cost, this.follow(edits, bar, false));
    // Outside every mark, the grammar's own reason says more than a poor guess would.
    return failure.raised && this.around(frames).length === 0 && best.cost >= 1
      ? undefined
      : best.edits;
  }

  /** Parses on with a remedy. One that soon stands where another stood ends as that one did. */
  private follow(edits: Edit[], bar: number, mayFinish: boolean): Run | undefined {
    const horizon = Math.max(bar, lastOf(edits)?.end ?? 0) + 1000;
    const near = this.attempt(edits, NEVER, { bar, horizon: horizon - (horizon % 500) });
    if (!near || near.parser.reach <= near.parser.horizon) return near;
    const { reach, depth, frame, isSettled } = near.parser;
    const place = [reach, depth, isSettled, ...this.around([frame]).map(({ set }) => set?.before)];
    const known = this.followed.get(place.join());
    if (known) return known;
    // The first remedy is as a rule the right one, so its parse builds the value too.
    const isWhole = mayFinish && this.followed.size === 0;
    const run = this.attempt(edits, NEVER, { bar }, isWhole ? 0 : undefined);
    if (run) this.followed.set(place.join(), run);
    if (isWhole && run && "value" in run.outcome) this.success = run.outcome;
    return run;
  }

  /** Whether `pos` is in a block under the edited line, which has then lost the block's opener. */
  private isIndentedUnder(edits: Edit[], pos: number): boolean {
    const { end = 0, text = "" } = lastOf(edits) ?? {};
    const indent = indentAt(this.source, Math.max(0, end - 1));
    if (BRACKETS.has(text) || this.margin(this.indexAt(end)) <= indent) return false;
    const lineOut = new RegExp(`\\n[ \\t]{0,${String(indent)}}[^\\s)\\]}]`);
    return !lineOut.test(this.source.slice(end, pos + 1));
  }

  /** What is wrong with a remedy, however far it gets. */
  private costOf(
    { start, end, set }: Edit,
    edits: Edit[],
    { misfits, holes }: TolerantParser,
  ): number {
    const limit = lastOf(edits)?.end ?? end;
    // Items that begin later fit or not by themselves.
    const owners = new Set(
      misfits.map(({ owner }) => owner).filter((own) => Math.abs(own) <= limit),
    );
    // An item that did not fit before the edit has a style of its own.
    for (const { pos, owner } of this.misfits.slice(-20)) if (pos < start) owners.delete(owner);
    const losesLines = /\S\s*[\r\n]\s*\S/.test(this.source.slice(start, end));
    const deleted = (set ?? edits[1]?.isHole) ? 0 : this.indexAt(end) - this.indexAt(start);
    const loss = deleted > 2 * WELL_PAST ? 2.5 : holes > 0 || deleted > 1 ? 1.2 : 0;
    return Math.min(owners.size, 2) + 1.5 * Number(losesLines) + loss;
  }

  private giveUp(errors: ParseError[]): unknown {
    for (const error of errors) error.fix = null;
    const { source } = this;
    const node = errorNode(source, { start: 0, end: source.length }, errors[0]?.expected ?? []);
    this.run(1, NEVER, { horizon: -1, whole: node });
    return node;
  }

  private explain(error: ParseError, edits: Edit[], first: Edit): void {
    const { source } = this;
    const { start, end, opening } = first;
    const before = this.token(this.indexAt(start) - 1);
    let place: Span = end > start ? first : before.end > 0 ? before : error;
    // A first line that ends as such lines do is sound, however much has been skipped with it.
    const isHeadSound = /[([{,]\s*$/.test(source.slice(start, this.lineEnd(start)));
    const last = this.token(this.indexAt(error.start) - 1);
    if (isHeadSound && last.start > start && last.start < end) place = { start: last.start, end };
    if (opening !== undefined && edits.every(({ text }) => CLOSERS.has(text))) {
      const opener = this.token(this.indexAt(opening));
      // Where a line of its own closes something else, that line was cut short.
      const isOnLine = !/[\r\n]/.test(source.slice(opening, start));
      const isBlock =
        indentAt(source, before.start) > indentAt(source, opening) &&
        (marginAt(source, this.token(this.indexAt(opening) + 1).start) >= 0 ||
          /\w/.test(opener.text));
      if (isOnLine || isBlock || this.token(this.indexAt(start)).text === "") place = opener;
    }
    error.blame = { start: place.start, end: place.end, ...locate(source, place.start) };
    if (edits.some(({ set, isHole }) => set ?? isHole)) return;
    const [left, stop] = [source.charAt(start - 1), lastOf(edits)?.end ?? end];
    const join = (text: string, next: string): string =>
      /\w$/.test(text) && /^\w/.test(next) ? `${text} ${next}` : text + next;
    const right = source.charAt(stop);
    const text = [...edits.map((own) => own.text), right].reduce(join, left);
    error.fix = { start, end: stop, text: text.slice(left.length, text.length - right.length) };
  }

  /** In text, an edit may run into its neighbours. The fixes get spaces then, or are withdrawn. */
  private checked({ value }: Success, errors: ParseError[]): unknown {
    const fixes = errors.flatMap(({ fix }) => fix ?? []).sort((a, b) => a.start - b.start);
    if (fixes.length < errors.length || !canReadAgain()) return value;
    const isApart = fixes.every(({ start }, index) => start >= (fixes[index - 1]?.end ?? 0));
    for (let round = 0; round < 2 && isApart; round++) {
      const parts = fixes.map(
        ({ start, text }, index) => this.source.slice(fixes[index - 1]?.end ?? 0, start) + text,
      );
      const head = parts.join("");
      const text = head + this.source.slice(lastOf(fixes)?.end);
      if (this.getsPast(text, fixes[0]?.start ?? 0, head.length)) return value;
      for (const fix of fixes) fix.text = ` ${fix.text} `;
    }
    for (const error of errors) error.fix = null;
    return value;
  }
}

export function canReadAgain(): boolean {
  return true;
}
