import fc from "fast-check";

/** Choices drawn from fast-check's seeded source. */
export class Dice {
  private readonly random: fc.Random;

  constructor(random: fc.Random) {
    this.random = random;
  }

  between(min: number, max: number): number {
    return this.random.nextInt(min, max);
  }

  chance(probability: number): boolean {
    return this.between(0, 9999) < probability * 10_000;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)] as T;
  }

  times<T>(min: number, max: number, make: () => T): T[] {
    return Array.from({ length: this.between(min, max) }, make);
  }

  /** Runs one of the makers, each as often as its weight says. */
  weighted<T>(...makers: [weight: number, make: () => T][]): T {
    const total = makers.reduce((sum, [weight]) => sum + weight, 0);
    let roll = (this.between(0, 9999) / 10_000) * total;
    for (const [weight, make] of makers) {
      roll -= weight;
      if (roll < 0) return make();
    }
    throw new Error("Every weight is zero");
  }
}

/** What `make` gives for a seed. */
export function withDice<T>(seed: number, make: (dice: Dice) => T): T {
  // Neighbouring seeds would otherwise begin with alike choices.
  return fc.sample(arbitrary(make), { seed: Math.imul(seed, 0x9e3779b1), numRuns: 1 })[0] as T;
}

/** Shrinking is left to shrink.ts, which keeps a grammar and its input in step. */
export function arbitrary<T>(make: (dice: Dice) => T): fc.Arbitrary<T> {
  return new (class extends fc.Arbitrary<T> {
    generate(random: fc.Random): fc.Value<T> {
      return new fc.Value(make(new Dice(random)), undefined);
    }
    canShrinkWithoutContext(_value: unknown): _value is T {
      return false;
    }
    shrink(): fc.Stream<fc.Value<T>> {
      return fc.Stream.nil();
    }
  })();
}
