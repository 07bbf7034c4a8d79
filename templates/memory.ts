// Results that are kept by position: against exponential backtracking, and for left recursion.

import { NO_MATCH, type Mark } from "./cursor.js";
import { Failure } from "./errors.js";
import { Matcher } from "./matcher.js";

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

export abstract class Memory extends Matcher {
  protected memos = new Map<unknown, Map<number, Memo>>();
  protected scanned = new Map<unknown, Map<number, number>>();
  protected seeds: { rule: unknown; pos: number; value: unknown; after: Mark }[] = [];
  protected tokenSeeds: { scan: unknown; pos: number; end: number }[] = [];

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
