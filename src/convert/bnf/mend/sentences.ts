// Makes whole texts of the source grammar: the shortest around a given piece, and random ones.

import { WORD_CHARS } from "../../../grammar/char-class.js";
import { END, bit, type Mask } from "./alphabet.js";
import type { Language, Sample } from "./language.js";
import type { Machine, Network, State } from "./network.js";

/** Longer texts are slow to judge, and no use in a warning. */
export const MAX_LENGTH = 600;

export class Sentences {
  private readonly language: Language;
  private readonly machines: Machine[];
  /** How often random texts have gone to each state, so that they can prefer new ones. */
  private readonly visits = new Map<State, number>();
  private seed = 0x2545f491;
  private turn = 0;
  private isTame = false;
  private readonly blank: number;
  private readonly plain: Mask;

  constructor(language: Language, network: Network) {
    this.language = language;
    this.blank = language.alphabet.symbolFor(0x20);
    this.plain = language.alphabet.maskOf(WORD_CHARS);
    this.machines = [...network.machines.values()].filter(
      ({ distance, entry }) => distance < Infinity && entry.rest < MAX_LENGTH,
    );
  }

  below(limit: number): number {
    this.seed ^= this.seed << 13;
    this.seed ^= this.seed >>> 17;
    this.seed ^= this.seed << 5;
    return (this.seed >>> 4) % limit;
  }

  /**
   * A text in which `middle` is read from `state` on. `sites` are the calls that lead there, innermost
   * first, and `stack` is where to go on after `middle`, having returned from `returns` of them.
   * About `spare` symbols are spent on random choices. Null if it would be too long.
   */
  around(
    state: State,
    sites: State[],
    middle: number[],
    stack: State[],
    returns: number,
    spare = 0,
  ): Sample | null {
    const calls = [...sites];
    let { machine } = calls.at(-1) ?? state;
    for (; !machine.root; machine = (calls.at(-1) as State).machine) {
      if (machine.distance === Infinity) return null;
      calls.push(machine.sites[0] as State);
    }
    const onward = [...stack, ...calls.slice(returns).map(({ next }) => next[0] as State)];
    const leads = [state, ...calls].toReversed();
    const least =
      leads.reduce((sum, { lead }) => sum + lead, 0) +
      onward.reduce((sum, { rest }) => sum + rest, 0);
    if (least + middle.length > MAX_LENGTH) return null;
    const text: number[] = [];
    for (const own of leads) this.lead(own, text);
    text.push(...middle);
    const limit = text.length + spare;
    for (const own of onward) this.finish(own, text, limit, 0);
    this.language.steps += text.length * 8;
    const whole = text.filter((symbol) => symbol !== END);
    return { root: machine.root, text: whole, length: whole.length };
  }

  /** Each call turns to the next rule, and writes at random from there on. A tame text keeps to letters and single blanks where it can. */
  random(isTame: boolean): Sample | null {
    const machine = this.machines[this.turn++ % this.machines.length];
    if (!machine) return null;
    const sites: State[] = [];
    let inner = machine;
    for (let count = this.below(6); count > 0 && !inner.root; count--) {
      const site = inner.sites[this.below(inner.sites.length)] as State;
      sites.push(site);
      inner = site.machine;
    }
    this.isTame = isTame;
    const sample = this.around(
      machine.entry,
      sites,
      [],
      [machine.entry],
      0,
      1 + this.below(this.below(4) ? 20 : 80),
    );
    this.isTame = false;
    return sample;
  }

  private lead(state: State, text: number[]): void {
    const path: State[] = [];
    for (let own = state.previous; own; own = own.previous) path.push(own);
    for (const own of path.toReversed()) {
      if (own.calls) this.call(own.calls, text, 0, 0);
      else if (own.reads !== 0n) text.push(this.symbolIn(own.reads, false));
    }
  }

  private call({ entry, isSpace }: Machine, text: number[], limit: number, depth: number): void {
    if (!this.isTame || !isSpace) return this.finish(entry, text, limit, depth);
    const endsWord = (bit(text.at(-1) ?? END) & this.plain) !== 0n;
    if (entry.rest > 0 || endsWord || this.below(2) === 0) text.push(this.blank);
  }

  /** Writes on to the exit: at random until the text is `limit` long, and then by the shortest way. */
  private finish(from: State, text: number[], limit: number, depth: number): void {
    let moves = 0;
    for (let state: State | null = from; state;) {
      const isFree: boolean = text.length < limit && depth < 40 && moves++ < 200;
      this.language.steps++;
      if (state.calls) {
        // A call gets only a share of what is left, so that what comes after it varies too.
        const share = isFree ? text.length + 1 + this.below(2 * (limit - text.length)) : 0;
        this.call(state.calls, text, Math.min(share, limit), depth + 1);
      } else if (state.reads !== 0n) text.push(this.symbolIn(state.reads, isFree));
      state = isFree && state.next.length > 1 ? this.choose(state) : state.onward;
    }
  }

  private choose({ next, onward }: State): State | null {
    const [one, other] = [next[this.below(next.length)], next[this.below(next.length)]] as [
      State,
      State,
    ];
    const isRarer = (this.visits.get(other) ?? 0) < (this.visits.get(one) ?? 0);
    const chosen = isRarer && next.length > 2 ? other : one;
    this.visits.set(chosen, (this.visits.get(chosen) ?? 0) + 1);
    return chosen.rest < MAX_LENGTH / 4 ? chosen : onward;
  }

  private symbolIn(mask: Mask, isRandom: boolean): number {
    const symbols = this.language.alphabet.symbolsOf((this.isTame && mask & this.plain) || mask);
    return symbols[isRandom ? this.below(symbols.length) : 0] as number;
  }
}
