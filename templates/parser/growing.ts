// Left recursion that has no levels of precedence.

import { NO_MATCH } from "../base/characters.js";
import type { Mark } from "../base/grammar.js";
import { partOf } from "../base/pieces.js";
import { Remembering, type Memory } from "./memory.js";

/** The longest match so far of a rule that is growing from `before`. */
interface Seed {
  rule: string;
  limit: number;
  value: unknown;
  before: Mark;
  after: Mark | undefined;
  outer: Seed | undefined;
}

export abstract class Growing extends partOf("Parser", Remembering) {
  seed: Seed | undefined;
  readonly tokenSeeds: { token: string; pos: number; end: number }[] = [];

  /** Parses a rule again on top of its last result, for as long as the match gets longer. */
  grow<T>(rule: string, parse: () => T, memory?: Memory<T>): T {
    if (this.hasFailed()) return this.fail();
    const isHere = (seed?: Seed): seed is Seed =>
      seed?.limit === this.source.length && this.standsAt(seed.before);
    for (let seed = this.seed; isHere(seed); seed = seed.outer) {
      if (seed.rule !== rule) continue;
      if (!seed.after) return this.fail();
      this.resume(seed.before, seed.after);
      return seed.value as T;
    }
    // While another rule grows at this place, the result depends on how far that one has got.
    if (memory && !isHere(this.seed) && this.needs(memory)) return this.recall(memory);
    return this.growHere(rule, parse);
  }

  standsAt(mark: Mark): boolean {
    return mark.pos === this.pos;
  }

  growHere<T>(rule: string, parse: () => T): T {
    const [before, limit, outer] = [this.save(), this.source.length, this.seed];
    const seed: Seed = { rule, limit, value: null, before, after: undefined, outer };
    this.seed = seed;
    try {
      for (let isLonger = true; isLonger;) {
        const start = this.mark();
        const value = parse();
        const after = this.save();
        isLonger = this.rewind(start) && after.end > (seed.after?.end ?? -1);
        if (isLonger) Object.assign(seed, { value, after });
      }
    } finally {
      this.seed = outer;
    }
    if (!seed.after) return this.fail();
    this.reset(seed.after);
    return seed.value as T;
  }

  growToken(token: string, pos: number, scan: () => number): number {
    const active = this.tokenSeeds.find((seed) => seed.token === token && seed.pos === pos);
    if (active) return active.end;
    const seed = { token, pos, end: NO_MATCH };
    this.tokenSeeds.push(seed);
    try {
      for (let end = scan(); end > seed.end; end = scan()) seed.end = end;
    } finally {
      this.tokenSeeds.pop();
    }
    return seed.end;
  }
}
