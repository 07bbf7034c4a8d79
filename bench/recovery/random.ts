/** A seeded generator, so that every run sees the same mutants. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = seed;
  }

  pick<Item>(items: readonly Item[]): Item {
    // A linear congruential step, of which only the high bits are used.
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    const item = items[Math.floor((this.state / 2 ** 32) * items.length)];
    if (item === undefined) throw new Error("There is nothing to pick from.");
    return item;
  }
}
