// Support for rules that look ahead, remember, change their skipping, run user code or recover.

import { errorNode, type ErrorNode, type Span } from "./api.js";
import { NO_MATCH, type Mark } from "./cursor.js";
import { Failure, locate } from "./errors.js";
import type { Skipping } from "./generated.js";
import type { Scanners } from "./tokens.js";
import { Matcher } from "./matcher.js";
import type { Frame, Recovery, RecoverySet } from "./recovery.js";

/** What a rule gives when it fails, where `undefined` could be its value. */
export const FAILED = Symbol("failed");

interface Memo {
  value: unknown;
  after: Mark;
  thrown: Failure | undefined;
  /** The furthest failure inside, if failures were being noted. */
  failure: Failure | undefined;
  // #if state
  state: unknown;
  other: Memo | undefined;
  // #end
}

interface Position {
  offset: number;
  line: number;
  column: number;
}

export function isErrorNode(value: unknown): boolean {
  const node = value as ErrorNode | null | undefined;
  return node?.type === "Error" && node.skipped !== undefined;
}

/** An array grown by `push` has room for 17 items, which makes a tree large and slow to build. */
export function trimmed<T>(items: T[]): T[] {
  if (items.length === 1) return [items[0] as T];
  if (items.length === 2) return [items[0] as T, items[1] as T];
  return items.length > 2 ? items.slice() : items;
}

export abstract class Control extends Matcher {
  /** The furthest failure from before each `^` whose sequence is still open. */
  protected readonly beforeCuts: Failure[] = [];
  protected memos = new Map<unknown, Map<number, Memo>>();
  protected scanned = new Map<unknown, Map<number, number>>();
  protected seeds: { rule: unknown; pos: number; value: unknown; after: Mark }[] = [];
  protected tokenSeeds: { scan: unknown; pos: number; end: number }[] = [];
  /** Where the sequence whose user code is running starts. */
  protected actionStart = 0;
  protected actionEnd = 0;
  protected readonly spareLists: unknown[][] = [];

  abstract tokenScanners(): Scanners;

  /** An empty array to gather items in, until `keep` copies them out. */
  protected scratchList<T>(): T[] {
    return (this.spareLists.pop() ?? []) as T[];
  }

  /** A scratch array left full would keep a dropped tree alive through the next collections. */
  protected keep<T>(items: T[]): T[] {
    const kept = items.length === 0 ? [] : trimmed(items);
    while (items.length > 0) items.pop();
    this.spareLists.push(items);
    return kept;
  }

  /** `^`: if the sequence fails from here on, what failed before does not count. */
  protected commit(): void {
    if (!this.tracking) return;
    this.beforeCuts.push(this.failure);
    this.failure = new Failure(-1);
  }

  /** The sequence has matched, so what failed before its `^` counts again. */
  protected release(): void {
    const before = this.tracking ? this.beforeCuts.pop() : undefined;
    if (before === undefined || before.pos < this.failure.pos) return;
    if (before.pos === this.failure.pos) before.add(this.failure);
    this.failure = before;
  }

  /** Tries `matches` without a trace. */
  protected lookahead(matches: () => boolean): boolean {
    const { tracking } = this;
    // #if recovery
    const { frame } = this;
    // #end
    // #if grow
    const seedCount = this.seeds.length;
    // #end
    const mark = this.mark();
    this.tracking = false;
    try {
      return matches();
    } catch (thrown) {
      if (thrown instanceof Failure && !thrown.isTooDeep) return false;
      throw thrown;
    } finally {
      this.tracking = tracking;
      // #if recovery
      this.frame = frame;
      // #end
      // #if grow
      this.seeds.length = seedCount;
      // #end
      this.reset(mark);
    }
  }

  /** A scanner's answer inside a lookahead, where an error is only a failure. */
  protected matchAhead(scan: () => number): number {
    try {
      return scan();
    } catch (thrown) {
      if (thrown instanceof Failure) return NO_MATCH;
      throw thrown;
    }
  }

  /** Asks `question` as if the source stopped at `end`. */
  protected within(end: number, question: () => boolean): boolean {
    const { source } = this;
    // #if remember
    const { memos } = this;
    this.memos = new Map();
    // #end
    // #if rememberScan
    const { scanned } = this;
    this.scanned = new Map();
    // #end
    // #if grow
    const { seeds } = this;
    this.seeds = [];
    // #end
    this.source = source.slice(0, end);
    try {
      return question();
    } finally {
      this.source = source;
      // #if remember
      this.memos = memos;
      // #end
      // #if rememberScan
      this.scanned = scanned;
      // #end
      // #if grow
      this.seeds = seeds;
      // #end
    }
  }

  /** Whether `matches` takes exactly the text that has been consumed since `from`. */
  protected matchesAgain(from: Mark, matches: () => boolean): boolean {
    const { end } = this;
    return this.within(Math.max(end, from.pos), () =>
      this.lookahead(() => {
        this.reset({ ...from, next: this.codeAt(from.pos) });
        return matches() && this.end === end;
      }),
    );
  }

  protected withSkipping<T>(skipping: Skipping, rule: () => T): T {
    const { skipping: outer, end } = this;
    this.skipping = skipping;
    const value = rule.call(this);
    this.skipping = outer;
    if (this.end !== end) this.skipAgain();
    return value;
  }

  /** The gap after a rule's last token belongs to its caller. */
  protected skipAgain(): void {
    // #if noteComment
    while (this.comments && this.comments.start >= this.end) this.comments = this.comments.previous;
    // #end
    // #if recovery
    if (this.recovery) return this.seekEdited(this.recovery);
    // #end
    this.advanceTo(this.end);
  }

  /** Parses a rule at most once at any place, so that backtracking is never exponential. */
  protected remember<T>(rule: (level: number) => T, level = 0, name: unknown = rule): T {
    let memos = this.memos.get(name);
    if (memos === undefined) this.memos.set(name, (memos = new Map()));
    // #if recovery
    if (this.inserted !== "") return rule.call(this, level);
    // #end
    const key = this.pos + level * 2 ** 32;
    let memo = memos.get(key);
    // #if state
    while (memo && !isSameState(memo.state, this.state)) memo = memo.other;
    // #end
    if (memo === undefined || (this.tracking && memo.failure === undefined)) {
      memo = this.runAlone(rule, level);
      // #if state
      memo.other = memos.get(key);
      // #end
      memos.set(key, memo);
    } else {
      this.resume(memo.after);
    }
    if (this.tracking && memo.failure) this.missAgain(memo.failure);
    // Noted failures from outside the rule belong to the error too.
    if (memo.thrown) throw this.tracking ? this.failure : memo.thrown;
    return memo.value as T;
  }

  protected runAlone(rule: (level: number) => unknown, level: number): Memo {
    const { failure, tracking } = this;
    // #if state
    const { state } = this;
    // #end
    // #if describe
    const { description } = this;
    this.description = undefined;
    // #end
    if (tracking) this.failure = new Failure(-1);
    // #if commit
    const cutCount = this.beforeCuts.length;
    // #end
    let value: unknown;
    let thrown: Failure | undefined;
    try {
      value = rule.call(this, level);
    } catch (error) {
      // #if commit
      if (this.beforeCuts.length > cutCount) {
        // #if describe
        if (error === this.failure && description?.pos === this.failure.pos) {
          Object.assign(this.failure, { names: [description.name], literals: [] });
        }
        // #end
        throw error;
      }
      // #end
      if (!(error instanceof Failure) || (tracking && error !== this.failure)) throw error;
      thrown = error;
    }
    const memo: Memo = {
      value,
      after: this.mark(),
      thrown,
      failure: tracking ? this.failure : undefined,
      // #if state
      state,
      other: undefined,
      // #end
    };
    this.failure = failure;
    // #if describe
    this.description = description;
    // #end
    return memo;
  }

  protected missAgain(failure: Failure): void {
    const { pos } = this;
    this.pos = failure.pos;
    if (failure.pos >= 0 && this.reaches()) this.failure.add(failure);
    this.pos = pos;
  }

  protected rememberScan(scan: (pos: number) => number, pos: number): number {
    let ends = this.scanned.get(scan);
    if (ends === undefined) this.scanned.set(scan, (ends = new Map()));
    const end = ends.get(pos) ?? scan.call(this, pos);
    ends.set(pos, end);
    return end;
  }

  /** Left recursion: parses `rule` again with its last result for as long as that gets longer. */
  protected grow<T>(rule: () => T, failed: T): T {
    const start = this.mark();
    for (let index = this.seeds.length - 1; this.seeds[index]?.pos === this.pos; index--) {
      const active = this.seeds[index];
      if (active?.rule !== rule) continue;
      if (active.value === failed) this.miss();
      else this.resume(active.after);
      return active.value as T;
    }
    const growHere = (): T => {
      const seed = { rule, pos: this.pos, value: failed, after: start };
      this.seeds.push(seed);
      for (;;) {
        const value = rule.call(this);
        if (value === failed || (seed.value !== failed && this.end <= seed.after.end)) break;
        seed.value = value;
        seed.after = this.mark();
        this.reset(start);
      }
      this.seeds.pop();
      this.reset(seed.after);
      return seed.value;
    };
    // #if !setup
    // While another rule grows at this place, the result depends on how far that one has got.
    if (this.seeds.at(-1)?.pos !== this.pos) return this.remember(growHere, 0, rule);
    // #end
    return growHere();
  }

  protected growToken(scan: (pos: number) => number, pos: number): number {
    const active = this.tokenSeeds.find((seed) => seed.scan === scan && seed.pos === pos);
    if (active) return active.end;
    const seed = { scan, pos, end: NO_MATCH };
    this.tokenSeeds.push(seed);
    try {
      for (let end = scan.call(this, pos); end > seed.end; end = scan.call(this, pos))
        seed.end = end;
    } finally {
      this.tokenSeeds.pop();
    }
    return seed.end;
  }

  /** The span of a node that may have matched nothing. */
  protected startOf(start: number): number {
    return Math.min(start, this.end);
  }

  protected locationFrom(start: number, end = this.end): { start: Position; end: Position } {
    const at = (offset: number): Position => ({ offset, ...locate(this.source, offset) });
    // #if matchInGap
    start = Math.min(start, this.source.length);
    // #end
    return { start: at(start), end: at(Math.max(start, end)) };
  }

  /** `error()` in user code. */
  protected refuse(
    start: number,
    reason: string,
    at?: Span | { start: Position; end: Position },
  ): never {
    const offsetOf = (place: number | Position): number =>
      typeof place === "number" ? place : place.offset;
    if (at) this.raise(reason, offsetOf(at.start), offsetOf(at.end));
    this.raise(reason, start);
  }

  /** `error()` where the text ends elsewhere than the last token, as it does inside a token. */
  protected refuseScanned(
    start: number,
    end: number,
    reason: string,
    at?: Span | { start: Position; end: Position },
  ): never {
    this.refuse(start, reason, at ?? { start, end: Math.max(start, end) });
  }

  /** Keeps the error nodes of a tolerant parse from user code. */
  protected unbroken<T>(items: T): T {
    return this.recovery && Array.isArray(items)
      ? (items.filter((item) => !isErrorNode(item)) as T)
      : items;
  }

  /** Runs user code, and gives the error node in `values` if it throws over one. */
  protected guarded<T>(values: unknown[], code: () => T): T {
    try {
      return code();
    } catch (thrown) {
      const parts = new Set(this.recovery && !(thrown instanceof Failure) ? values : []);
      for (const part of parts) {
        if (isErrorNode(part)) return part as T;
        if (typeof part === "object" && part !== null)
          for (const inner of Object.values(part)) parts.add(inner);
      }
      throw thrown;
    }
  }

  /** `%recover`. `list` tells one run of the repetition around it from another. */
  protected recover<T>(set: RecoverySet, rule: () => T, list?: number): T {
    return this.recovery ? (this.runMarked(this.recovery, set, rule, list) as T) : rule.call(this);
  }

  protected runMarked(
    recovery: Recovery,
    set: RecoverySet,
    rule: () => unknown,
    list?: number,
  ): unknown {
    const finished = list === undefined ? undefined : recovery.lastFinished(set, list);
    if (finished && finished.after.pos > this.pos) {
      this.resume(finished.after);
      return finished.value;
    }
    const frame: Frame = { set, start: this.pos, outer: this.frame, next: undefined };
    const skip = recovery.skipAt(set, this.pos);
    if (skip && skip.end > skip.start) {
      this.end = skip.end;
      this.seekEdited(recovery);
    }
    this.frame = frame;
    const value = skip ? errorNode(this.source, skip, skip.expected) : rule.call(this);
    this.frame = frame.outer;
    if (
      !skip &&
      (this.pos === frame.start ||
        value === undefined ||
        value === false ||
        typeof value === "symbol")
    )
      return value;
    frame.next = this.pos;
    if (!skip) this.finishedFrame = frame;
    if (list !== undefined) recovery.finish(set, list, value, this.mark());
    return value;
  }
}

/** States are plain data as a rule, and backtracking makes equal ones anew. */
function isSameState(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  const isPlain = (value: unknown): value is { [key: string]: unknown } =>
    Array.isArray(value) || (typeof value === "object" && value?.constructor === Object);
  if (!isPlain(a) || !isPlain(b) || Array.isArray(a) !== Array.isArray(b)) return false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => key in b && isSameState(a[key], b[key]))
  );
}
