// Remembers a rule's results, so that backtracking does not parse the same text again and again.

import { furthestOf, type Failure } from "../base/failure.js";
import type { Mark } from "../base/grammar.js";
import { partOf } from "../base/pieces.js";
import { Attempts } from "./attempts.js";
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

/** One rule's results. Keeping all costs time, so that begins only once much has been parsed twice. */
export class Memory {
  readonly results: (Result | undefined)[] = [undefined];
  keeps: "none" | "latest" | "all";
  /** The furthest place at which the rule has begun, and how much it has parsed again behind that. */
  reached = -1;
  repeated = 0;

  constructor(keeps: Memory["keeps"] = "none") {
    this.keeps = keeps;
  }
}

/** More results at one place are rare, unless `state` differs in each. */
const MAX_RESULTS = 32;

export abstract class Remembering extends partOf("Parser", Attempts, Resuming) {
  remember<T>(memory: Memory, parse: () => T, level = 0): T {
    if (this.hasFailed()) return this.fail();
    if (memory.keeps === "none") return this.measure(memory, parse);
    const latest = memory.results[memory.keeps === "all" ? this.pos : 0];
    const first = latest?.before.pos === this.pos ? latest : undefined;
    let result = first;
    while (result && !this.fits(result, level)) result = result.other;
    if (result) this.resume(result.before, result.after);
    else result = this.parseAndKeep(memory, parse, level, first);
    const { failure } = result;
    if (failure && this.notesFrom !== NEVER)
      this.failure = furthestOf(this.failure, { ...failure, expected: [...failure.expected] });
    return this.hasFailed() ? this.fail() : (result.value as T);
  }

  measure<T>(memory: Memory, parse: () => T): T {
    const { pos, source } = this;
    if (pos > memory.reached) {
      memory.reached = pos;
      return parse();
    }
    const value = parse();
    memory.repeated += Math.min(this.end, source.length) - pos + 1;
    if (memory.repeated > source.length) memory.keeps = "all";
    return value;
  }

  parseAndKeep(memory: Memory, parse: () => unknown, level: number, known?: Result): Result {
    const { pos, notesFrom, failure: outer } = this;
    if (notesFrom !== NEVER) this.failure = { pos: notesFrom, expected: [] };
    const before = this.mark();
    const value = this.measure(memory, parse);
    this.attempts--;
    const failure = notesFrom === NEVER ? undefined : this.failure;
    this.failure = outer;
    const other = known && known.count < MAX_RESULTS ? known : undefined;
    const [after, limit, count] = [this.save(), this.source.length, (other?.count ?? 0) + 1];
    const result = { before, after, level, limit, value, failure, other, count };
    memory.results[memory.keeps === "all" ? pos : 0] = result;
    return result;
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
