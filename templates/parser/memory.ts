// Remembers a rule's results, so that backtracking does not parse the same text again and again.

import { END } from "../base/characters.js";
import { furthestOf, HALT, type Expected, type Failure } from "../base/failure.js";
import type { Mark } from "../base/grammar.js";
import { partOf } from "../base/pieces.js";
import { Attempts, NOWHERE } from "./attempts.js";
import { NEVER } from "./cursor.js";
import { Resuming } from "./resuming.js";

interface Result {
  before: Mark;
  after: Mark;
  level: number;
  /** The right side of `-` sees a shorter source. */
  limit: number;
  value: unknown;
  /** The furthest failure inside, if failures were being noted. */
  failure: Failure | undefined;
  /** Another result at the same place, and how many there are. */
  other: Result | undefined;
  count: number;
}

/** One rule's results. With `keepsLatest`, even valid input asks for the same one twice in a row. */
export class Memory<T> {
  readonly parse: (level: number) => T;
  readonly keepsLatest: boolean;
  readonly results = new Map<number, Result>();
  latest: Result | undefined;
  /** The rule is being called for a result that is not known yet. */
  isAsking = false;

  constructor(parse: (level: number) => T, { keepsLatest = false } = {}) {
    this.parse = parse;
    this.keepsLatest = keepsLatest;
  }
}

/** More results at one place are rare, unless `state` differs in each. */
const MAX_RESULTS = 32;

export abstract class Remembering extends partOf("Parser", Attempts, Resuming) {
  /** How much text backtracking has given back, less what remembered results have skipped. */
  reread = 0;

  /** Keeping all results takes time, so it begins only once backtracking has cost more. */
  isThrashing(): boolean {
    return this.reread > 3 * this.source.length;
  }

  needs(memory: Memory<unknown>): boolean {
    if (!memory.isAsking) return memory.keepsLatest || this.isThrashing() || this.hasFailed();
    memory.isAsking = false;
    return false;
  }

  recall<T>(memory: Memory<T>, level = 0): T {
    if (this.hasFailed()) return this.fail();
    const { pos } = this;
    const known = this.isThrashing() ? memory.results.get(pos) : undefined;
    const first = known ?? (memory.latest?.before.pos === pos ? memory.latest : undefined);
    let result = first;
    while (result && !this.fits(result, level)) result = result.other;
    if (result) this.resume(result.before, result.after);
    else result = this.parseAndKeep(memory, level, first);
    const { failure } = result;
    if (failure && this.notesFrom !== NEVER)
      this.failure = furthestOf(this.failure, { ...failure, expected: [...failure.expected] });
    return this.hasFailed() ? this.fail() : (result.value as T);
  }

  parseAndKeep(memory: Memory<unknown>, level: number, known?: Result): Result {
    const { pos, notesFrom, failure: outer } = this;
    const keepsAll = this.isThrashing();
    if (notesFrom !== NEVER) this.failure = { pos: notesFrom, expected: [] };
    if (known === memory.latest) memory.latest = undefined;
    const before = this.mark();
    memory.isAsking = true;
    const value = memory.parse(level);
    this.attempts--;
    const failure = notesFrom === NEVER ? undefined : this.failure;
    this.failure = outer;
    const other = known && known.count < MAX_RESULTS ? known : undefined;
    const count = (other?.count ?? 0) + 1;
    const limit = this.source.length;
    if (memory.latest) this.spareMarks.push(memory.latest.before, memory.latest.after);
    const after = this.save(this.spareMarks.pop());
    const result = { before, after, level, limit, value, failure, other, count };
    if (keepsAll) memory.results.set(pos, result);
    memory.latest = keepsAll ? undefined : result;
    return result;
  }

  override fail(expected?: Expected): never {
    this.miss(expected);
    if (this.attempts === 0) throw HALT;
    this.reread += this.pos - NOWHERE;
    this.pos = this.end = NOWHERE;
    this.code = END;
    this.next = "";
    return undefined as never;
  }

  fits({ before, level, limit, failure }: Result, wanted: number): boolean {
    if (level !== wanted || limit !== this.source.length || !this.isAsAt(before)) return false;
    if (this.notesFrom === NEVER) return true;
    const [then, now] = [before.description, this.description].map((own) =>
      own?.pos === this.pos ? own.names : undefined,
    );
    return failure !== undefined && then === now;
  }

  isAsAt(mark: Mark): boolean {
    return mark.end === this.end && mark.next === this.next;
  }
}
