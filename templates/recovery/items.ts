// What a tolerant parser does at a %recover.

import { lastOf } from "../base/arrays.js";
import { partOf } from "../base/pieces.js";
import { errorNode } from "../base/types.js";
import { NOWHERE } from "../parser/attempts.js";
import type { Success } from "../parser/running.js";
import { HALT, type Failure } from "../base/failure.js";
import { isErrorNode } from "./marks.js";
import type { Finished, Frame, RecoverySet } from "./remedies.js";
import type { ErrorNode } from "./reports.js";
import { soundNodesIn } from "./salvage.js";
import { CLOSERS, indentAt, marginAt, Tokens } from "./tokens.js";
import { TolerantParser } from "./tolerant-parser.js";
import type { Mark } from "../base/grammar.js";

/** A later parse reads at most about this much of a list before it gets to its edit. */
const JUMP_SPACING = 100;

export abstract class Items extends partOf("TolerantParser", TolerantParser) {
  /** The error nodes of skips, each with where it began and ended and what should have been there. */
  readonly skipped: [ErrorNode, Mark, number, () => unknown][] = [];

  override run(isWhole: boolean): Success | Failure {
    const outcome = super.run(isWhole);
    // The stack ends at another depth each time, so only giving up all of the nest is sure to help.
    if (!("value" in outcome) && outcome.raised?.isTooDeep && outcome.raised.end > this.pos) {
      while (this.frame.outer?.outer) this.frame = this.frame.outer;
      this.frames = [this.frame];
    }
    if (this.whole) this.salvage(this.whole, this.save(), this.source.length, () => null);
    if (this.from > 0 || this.isScout || this.horizon < NOWHERE) return outcome;
    if ("value" in outcome && this.holes > 0) outcome.value = this.broken(outcome.value, 0, 0);
    if ("value" in outcome) for (const skip of this.skipped.splice(0)) this.salvage(...skip);
    return outcome;
  }

  override recover<T>(set: RecoverySet, parse: () => T, list?: number): T {
    const { pos: start, edits, holes, frame: outer, replay } = this;
    if (start >= this.judged || start < this.from) this.alignItem(outer, list ?? set);
    const known =
      list !== undefined && start < this.from ? this.lastFinished(set, list) : undefined;
    if (known && known.after.pos > start) {
      this.reset(known.after);
      return known.value as T;
    }
    const frame: Frame = { set, start, outer };
    const skip = edits < replay.edits.length ? replay.edits[edits] : undefined;
    let value: unknown;
    if (skip?.set === set && skip.start === start) {
      const node = errorNode(this.source, skip, skip.expected ?? []);
      value = node;
      this.skipped.push([node, this.save(), skip.end, parse]);
      this.edits++;
      this.seek(skip.end);
    } else {
      this.frame = frame;
      value = parse();
      this.frame = outer;
      if (this.pos === NOWHERE) return value as T;
      if (this.holes > holes) value = this.broken(value, start, edits);
      this.holes = holes;
      if (frame.indent !== undefined) this.alignCloser(start, frame.indent);
      if (this.pos >= this.notesFrom && this.pos > start) this.finished = [frame, this.pos];
    }
    if (
      start <= this.bar &&
      this.pos >= this.bar &&
      this.edits > edits - Number(start === this.bar)
    )
      this.isSettled = true;
    if (
      this.isScout &&
      list !== undefined &&
      this.pos - list > JUMP_SPACING * (this.pos < replay.from ? 30 : 1)
    )
      this.finish(set, list, value);
    return value as T;
  }

  /** The items of a list that begin lines are indented alike. */
  alignItem(outer: Frame, list: unknown): void {
    const { pos } = this;
    const margin = this.inserted() || this.isPeeking ? -1 : marginAt(this.source, pos);
    if (margin < 0) return;
    if (outer.list !== list || margin <= (outer.listIndent ?? 0))
      [outer.list, outer.listIndent] = [list, margin];
    else if (pos >= this.judged)
      this.misfits.push({ pos, owner: outer.start, under: [outer.listIndent ?? 0] });
  }

  /** A closer under an item's first line shows that the item is whole, however it looks inside. */
  alignCloser(start: number, indent: number): void {
    const { source, end, misfits } = this;
    const [, closer = ""] =
      /[\r\n][ \t]*(\w+|\S).*$/.exec(source.slice(Math.max(start, end - 80), end)) ?? [];
    if (!CLOSERS.has(closer)) return;
    const margin = indentAt(source, end - 1);
    const pos = source.lastIndexOf("\n", end - 1) + 1 + margin;
    if (margin === indent)
      while (this.isScout ? (lastOf(misfits)?.pos ?? -1) > start : lastOf(misfits)?.owner === start)
        misfits.pop();
    else if (margin > indent && end >= this.judged)
      misfits.push({ pos, owner: -start, under: [margin, indent] });
  }

  lastFinished(set: RecoverySet, list: number): Finished | undefined {
    const items = this.replay.lists.get(set)?.get(list) ?? [];
    let index = items.length - 1;
    while (index >= 0 && (items[index]?.after.pos ?? 0) >= this.from) index--;
    return items[index];
  }

  finish(set: RecoverySet, list: number, value: unknown): void {
    const { lists, journal, from } = this.replay;
    // An item that looked further may change with an edit there.
    if (this.reach > this.pos || this.inserted() || this.isPeeking) return;
    // No edit comes before `from`, so only the last item there is worth keeping.
    if (this.pos < from)
      while ((lastOf(lastOf(journal))?.after.pos ?? -1) > list) journal.pop()?.pop();
    const own = lists.get(set) ?? new Map<number, Finished[]>();
    const items = own.get(list) ?? [];
    if (this.pos < (lastOf(items)?.after.pos ?? 0) + JUMP_SPACING) return;
    lists.set(set, own.set(list, items));
    items.push({ value, after: this.save() });
    journal.push(items);
  }

  /** The error node for an item with holes, which lie among the edits from `first` on. */
  broken(value: unknown, start: number, first: number): ErrorNode {
    const { source, end } = this;
    const holes = this.replay.edits.slice(first, this.edits).filter((edit) => edit.isHole);
    // A broken token has made way for the hole, and belongs to the node.
    const removal = this.replay.edits[first - 1];
    if (removal?.end === start && removal.text === "" && !removal.set) start = removal.start;
    const node: ErrorNode = errorNode(source, { start, end }, holes[0]?.expected ?? []);
    const places = holes.map((hole) => errorNode(source, hole, []).start);
    const salvaged = this.from > 0 ? [] : soundNodesIn(value, node, places);
    return salvaged.length > 0 ? { ...node, salvaged } : node;
  }

  /** Parses the marked items in skipped text, from its first bracket, separator or line break on. */
  salvage(node: ErrorNode, mark: Mark, end: number, own: () => unknown): void {
    const { source } = this;
    const parsers = [own, ...this.markedItems()];
    const limit = this.work + 20 * (end - mark.pos) * parsers.length;
    [this.judged, this.horizon] = [NOWHERE, this.skipGap(end) + 40];
    const salvaged = [];
    const tokens = new Tokens(source, this.replay.parser, mark.pos);
    for (let index = 1, isPast = false; this.work < limit; index++) {
      const { start } = tokens.token(index);
      if (start >= end) break;
      isPast ||= /[([{,;\r\n]/.test(source.slice(tokens.token(index - 1).start, start));
      let best: Success = { value: null, end: start };
      for (const parse of isPast ? parsers : []) {
        this.reset(mark);
        this.edits = NOWHERE;
        this.reach = 0;
        try {
          this.seek(start);
          const value = parse();
          if (this.end > best.end && this.end <= end) best = { value, end: this.end };
        } catch (thrown) {
          // Most places begin no item. In a nest that is too deep, none does.
          if (thrown !== HALT || this.fault?.raised?.isTooDeep) this.work = limit;
        }
      }
      salvaged.push(...soundNodesIn(best.value, node, []));
      if (best.end > start) index = tokens.indexAt(best.end - 1);
    }
    if (salvaged.length > 0) node.salvaged = salvaged;
  }

  override recoverList<T>(set: RecoverySet, separator: string, item: () => T): T[] {
    const list = set.isInspected ? undefined : this.pos;
    return this.separated(separator, () => this.recover(set, item, list));
  }

  override resumes(set: RecoverySet): boolean {
    const { frame, pos } = this;
    const skip = this.replay.edits[this.edits];
    if (skip?.set === set && skip.start === pos) return true;
    this.frame = { set, start: pos, outer: frame };
    this.miss();
    this.frame = frame;
    return false;
  }

  override unbroken<T>(items: T): T {
    return Array.isArray(items) ? (items.filter((item) => !isErrorNode(item)) as T) : items;
  }
}
