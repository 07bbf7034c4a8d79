// The source grammar as states that read symbols and call each other, for making texts from it.

import { WORD_CHARS } from "../../../grammar/char-class.js";
import * as model from "../model.js";
import type { Decision, Expression, ExpressionOf, Rule } from "../model.js";
import { END_MASK, type Mask } from "./alphabet.js";
import type { Language, Root } from "./language.js";

/** A count above this is not written out round by round, and is treated as if it had no bound. */
const MAX_COPIES = 300;
const MAX_OPTIONAL_ROUNDS = 12;
/** Texts are filled with the shortest expression, and XPath's `/` would make each of them a puzzle. */
const SIGN_COST = 1.125;

/** A rule, or a root followed by the end of the text. */
export interface Machine {
  entry: State;
  exit: State;
  root: Root | null;
  /** The states that call it; the first is on the shortest way from a root. */
  sites: State[];
  /** The length of the shortest text around it. */
  distance: number;
  follow: Mask;
  /** It is a rule for whitespace that one blank will do for. */
  isSpace: boolean;
}

/** It reads a symbol, or calls a machine, and goes on to its one `next`; or it goes to any `next`. */
export class State {
  readonly id: number;
  machine!: Machine;
  readonly next: State[] = [];
  reads: Mask = 0n;
  /** The length of what it reads, and a little more for a sign. */
  cost = 0;
  calls: Machine | null = null;
  /** It reads the blank between two tokens. */
  isGap = false;
  /** What can be read first on the way to the exit, and whether that can be nothing. */
  first: Mask = 0n;
  canExit = false;
  /** The length of the shortest way to the exit, and its first step. */
  rest = Infinity;
  onward: State | null = null;
  /** The same, from the entry. */
  lead = Infinity;
  previous: State | null = null;

  constructor(id: number) {
    this.id = id;
  }
}

/** One way to go at a decision. The way out of a repetition has no `to`. */
export interface Way {
  from: State;
  to: State | null;
}

export interface Fork {
  origin: number;
  state: State;
  ways: Way[];
}

export class Network {
  readonly machines = new Map<Rule | Root, Machine>();
  readonly forks: Fork[] = [];
  private readonly states: State[] = [];
  private readonly language: Language;
  private readonly plain: Mask;

  constructor(language: Language) {
    this.language = language;
    this.plain = language.alphabet.maskOf(WORD_CHARS) | END_MASK;
    for (const root of language.roots) this.machineOf(root);
    for (const [owner, machine] of this.machines) {
      const from = this.states.length;
      const [body, rule] = "body" in owner ? [owner.body, owner] : [owner.expression, owner.rule];
      const end = this.build(body, rule, machine.entry, 1);
      (machine.root ? this.reading(END_MASK, end) : end).next.push(machine.exit);
      for (const state of this.states.slice(from)) state.machine ??= machine;
    }
    this.measureRests();
    this.measureLeads();
    this.measureContexts();
  }

  private machineOf(owner: Rule | Root): Machine {
    const known = this.machines.get(owner);
    if (known) return known;
    const root = "body" in owner ? null : owner;
    const isSpace = "body" in owner && this.language.takesBlank(owner);
    const machine: Machine = {
      isSpace,
      entry: this.state(),
      exit: this.state(),
      root,
      sites: [],
      distance: Infinity,
      follow: 0n,
    };
    machine.entry.machine = machine.exit.machine = machine;
    this.machines.set(owner, machine);
    return machine;
  }

  private state(from?: State): State {
    const state = new State(this.states.length);
    this.states.push(state);
    from?.next.push(state);
    return state;
  }

  /** `from` has nothing to do yet, and neither has the state that comes back. */
  private reading(mask: Mask, from: State): State {
    from.reads = mask;
    if (mask !== 0n) from.cost = mask & this.plain ? 1 : SIGN_COST;
    return mask === 0n ? this.state() : this.state(from);
  }

  private build(part: Expression, rule: Rule, from: State, copies: number): State {
    const { language } = this;
    const withGap = (state: State): State => {
      if (!language.isSpaced(rule) || !language.gaps?.blank) return state;
      state.isGap = true;
      return this.reading(language.gaps.blank, state);
    };
    const spelling = language.spellingOf(part);
    if (spelling?.length === 0) return from;
    if (spelling) return withGap(spelling.reduce((state, mask) => this.reading(mask, state), from));
    switch (part.kind) {
      case "reference": {
        const target = language.grammar.target(part);
        from.calls = this.machineOf(target);
        from.calls.sites.push(from);
        return target.isToken ? withGap(this.state(from)) : this.state(from);
      }
      case "sequence":
        return part.items.reduce((state, item) => this.build(item, rule, state, copies), from);
      case "choice": {
        const ways = part.alternatives.map((own) => this.way(own, rule, from, copies));
        const after = this.state();
        for (const { to } of ways) to.next.push(after);
        this.addFork(part, rule, from, ways);
        return after;
      }
      case "repeat":
        return this.repeat(part, rule, from, copies);
      default:
        // What `-` and lookaheads rule out is left in, and such texts are sorted out later.
        return model
          .readChildrenOf(part)
          .reduce((state, own) => this.build(own, rule, state, copies), from);
    }
  }

  private way(
    part: Expression,
    rule: Rule,
    fork: State,
    copies: number,
  ): { from: State; to: State } {
    const from = this.state(fork);
    return { from, to: this.build(part, rule, from, copies) };
  }

  private repeat(part: ExpressionOf<"repeat">, rule: Rule, from: State, copies: number): State {
    const min = part.min * copies <= MAX_COPIES ? part.min : 1;
    const optional = part.max - part.min;
    const isLoop =
      optional > MAX_OPTIONAL_ROUNDS || (optional > 1 && (min + optional) * copies > MAX_COPIES);
    const rounds = isLoop ? 1 : optional;
    const inner = copies * (min + rounds);
    let state = from;
    for (let count = 0; count < min; count++) state = this.build(part.body, rule, state, inner);
    const after = this.state();
    for (let count = 0; count < rounds; count++) {
      const round = this.way(part.body, rule, state, inner);
      const out = this.state(state);
      out.next.push(after);
      this.addFork(part, rule, state, [round, { from: out, to: null }]);
      if (isLoop) round.to.next.push(state);
      else state = this.state(round.to);
    }
    if (!isLoop) state.next.push(after);
    return after;
  }

  private addFork({ origin }: Decision, rule: Rule, state: State, ways: Way[]): void {
    if (origin !== undefined && ways.length > 1 && this.language.isOpen(rule))
      this.forks.push({ origin, state, ways });
  }

  private measureRests(): void {
    const sources = this.states.map((): State[] => []);
    for (const state of this.states)
      for (const own of [...state.next, state.calls?.entry]) if (own) sources[own.id]?.push(state);
    const waiting = new Set<State>();
    for (const { exit } of this.machines.values()) {
      [exit.rest, exit.canExit] = [0, true];
      for (const source of sources[exit.id] ?? []) waiting.add(source);
    }
    for (const state of waiting) {
      waiting.delete(state);
      const { first, canExit, rest } = state;
      const entry = state.calls?.entry;
      state.first |= state.reads | (entry?.first ?? 0n);
      for (const next of state.next) {
        if (state.reads === 0n && (entry?.canExit ?? true)) {
          state.first |= next.first;
          state.canExit ||= next.canExit;
        }
        if (lengthOf(state) + next.rest < state.rest)
          [state.rest, state.onward] = [lengthOf(state) + next.rest, next];
      }
      if (first === state.first && canExit === state.canExit && rest === state.rest) continue;
      for (const source of sources[state.id] ?? []) waiting.add(source);
    }
  }

  private measureLeads(): void {
    const waiting = new Set([...this.machines.values()].map(({ entry }) => entry));
    for (const entry of waiting) entry.lead = 0;
    for (const state of waiting) {
      waiting.delete(state);
      for (const next of state.next) {
        if (state.lead + lengthOf(state) >= next.lead) continue;
        [next.lead, next.previous] = [state.lead + lengthOf(state), state];
        waiting.add(next);
      }
    }
  }

  private measureContexts(): void {
    const machines = [...this.machines.values()];
    // An example is of most use where it is a whole input for the default start rule.
    for (const [index, machine] of machines.entries())
      if (machine.root) machine.distance = index === 0 ? 0 : 1000;
    for (const machine of machines)
      machine.sites = machine.sites.filter(({ lead, rest }) => lead + rest < Infinity);
    for (let isChanging = true; isChanging;) {
      isChanging = false;
      for (const machine of machines) {
        for (const [index, site] of [...machine.sites].entries()) {
          const back = site.next[0] as State;
          const follow = machine.follow | back.first | (back.canExit ? site.machine.follow : 0n);
          const distance = site.machine.distance + site.lead + back.rest;
          isChanging ||= follow !== machine.follow || distance < machine.distance;
          machine.follow = follow;
          if (distance >= machine.distance) continue;
          machine.distance = distance;
          machine.sites.unshift(...machine.sites.splice(index, 1));
        }
      }
    }
  }
}

function lengthOf({ calls, cost }: State): number {
  return calls ? calls.entry.rest : cost;
}
