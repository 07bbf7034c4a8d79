// The grammar as a network of states, which accepts all that the grammar does and perhaps more.

import { memoize } from "../../analysis/terms/graph.js";
import * as sets from "../../grammar/char-set.js";
import type { CharSet } from "../../grammar/char-set.js";
import type { Facts } from "./facts.js";
import { itemsOf, spellingOf, type Expression, type ExpressionOf, type Rule } from "./model.js";

/** Stands for the end of the input in a set of characters. */
export const END: CharSet = sets.only(sets.MAX_CODE_POINT + 1);

/** Counts are written out while no expression gets more copies than this. */
const MAX_COPIES = 64;

export interface State {
  id: number;
  /** Reached without reading. */
  next: State[];
  /** `isSpare` marks a round of `c*`, which can do without the character. */
  read?: { set: CharSet; to: State; isSpare: boolean };
  call?: { entry: State; back: State; canBeEmpty: boolean };
  /** At a rule's end: where its callers go on. */
  callers?: State[];
}

/** A stretch of the network. */
export interface Path {
  from: State;
  to: State;
}

/** A place where a repetition may take one more round, or go on from `exit`. */
export interface Round extends Path {
  exit: State | null;
}

export class Network {
  /** For each copy of a choice, each alternative's states: before each item, and after the last. */
  readonly choices = memoize<Expression, Map<Expression, State[]>[]>(() => []);
  readonly rounds = memoize<Expression, Round[]>(() => []);
  private count = 0;
  private readonly facts: Facts;
  private readonly pathOf = memoize<Rule, Path>(() => ({
    from: this.state(),
    to: { ...this.state(), callers: [] },
  }));
  private readonly end: State;

  /** `bodyOf` gives a rule without its direct left recursion. */
  constructor(facts: Facts, bodyOf: (rule: Rule) => Expression) {
    this.facts = facts;
    this.end = this.state();
    this.end.read = { set: END, to: this.state(), isSpare: false };
    for (const rule of facts.rules) {
      const { from, to } = this.pathOf(rule);
      this.build(bodyOf(rule), from, 1).next.push(to);
    }
    for (const rule of facts.starts) this.pathOf(rule).to.callers?.push(this.end);
  }

  private state(from?: State): State {
    const state = { id: this.count++, next: [] };
    from?.next.push(state);
    return state;
  }

  private reading(set: CharSet, from: State, isSpare = false): State {
    const to = this.state();
    this.state(from).read = { set, to, isSpare };
    return to;
  }

  /** Gives the state after the expression. */
  private build(expression: Expression, from: State, copies: number): State {
    const set = this.facts.charsOf(expression);
    if (set) return this.reading(set, from);
    switch (expression.kind) {
      case "literal":
        return spellingOf(expression).reduce(
          (state, own) => this.reading(own, state),
          this.state(from),
        );
      case "reference": {
        const path = this.pathOf(this.facts.target(expression));
        const back = this.state();
        const canBeEmpty = this.facts.canBeEmpty(expression);
        this.state(from).call = { entry: path.from, back, canBeEmpty };
        path.to.callers?.push(back);
        return back;
      }
      case "choice":
        return this.choice(expression, from, copies);
      case "repeat":
        return this.repeat(expression, from, copies);
      case "except":
        // What is taken away must match to the end of the other side's text.
        this.build(expression.excluded, this.state(), copies).next.push(this.end);
        return this.build(expression.body, from, copies);
      case "sequence":
        return expression.items.reduce((state, item) => this.build(item, state, copies), from);
      default:
        return from;
    }
  }

  private choice(choice: ExpressionOf<"choice">, from: State, copies: number): State {
    const after = this.state();
    const copy = new Map<Expression, State[]>();
    for (const alternative of choice.alternatives) {
      const states = [this.state(from)];
      for (const item of itemsOf(alternative))
        states.push(this.state(this.build(item, states.at(-1) as State, copies)));
      states.at(-1)?.next.push(after);
      copy.set(alternative, states);
    }
    this.choices(choice).push(copy);
    return after;
  }

  private repeat(repeat: ExpressionOf<"repeat">, from: State, copies: number): State {
    const written = repeat.max === Infinity ? repeat.min + 1 : repeat.max;
    const isExact = written * copies <= MAX_COPIES;
    const [min, count] = isExact ? [repeat.min, written] : [0, 1];
    const isLoop = !isExact || repeat.max === Infinity;
    const spare = repeat.max === Infinity && repeat.min === 0 && this.facts.charsOf(repeat.body);
    const exit = this.state();
    let before = this.state(from);
    for (let index = 0; index < count; index++) {
      const start = this.state(before);
      const to = this.state(
        spare ? this.reading(spare, start, true) : this.build(repeat.body, start, copies * count),
      );
      if (index >= min) before.next.push(exit);
      this.rounds(repeat).push({
        from: start,
        to,
        exit: index >= min && repeat.min < repeat.max ? exit : null,
      });
      if (isLoop && index === count - 1) to.next.push(before);
      else before = this.state(to);
    }
    before.next.push(exit);
    return exit;
  }
}
