// Places in the network, each with the calls that it has to return from.

import { memoize, reachable } from "../../analysis/terms/graph.js";
import * as sets from "../../grammar/char-set.js";
import type { CharSet } from "../../grammar/char-set.js";
import type { State } from "./network.js";

/** With no stack left, a rule may return to any of its callers. */
export interface Point {
  id: number;
  state: State;
  stack: State[];
  /** Earlier calls are forgotten, so an empty stack does not show that a path has ended. */
  isCut: boolean;
}

export interface Frontier {
  /** Each reads a character or calls a rule. */
  items: Point[];
  finishes: boolean;
}

/** How a rule can begin. */
interface Opening {
  chars: CharSet;
  /** The entries of the rules that it may call before it has read anything. */
  entries: Set<State>;
}

export class Points {
  /** How much has been done, so that a search can give up. */
  steps = 0;
  private readonly known = new Map<string, Point>();
  private readonly frontiers = new Map<string, Frontier>();
  private readonly nextChars = new Map<string, CharSet>();

  private readonly ownOpeningOf = memoize((entry: State): Opening => {
    const states = [
      ...reachable([entry], ({ next, call }) => (call?.canBeEmpty ? [call.back] : next)),
    ];
    return {
      chars: sets.union(states.flatMap(({ read }) => read?.set ?? [])),
      entries: new Set(states.flatMap(({ call }) => call?.entry ?? [])),
    };
  });

  readonly openingOf = memoize((entry: State): Opening => {
    const entries = reachable([entry], (own) => this.ownOpeningOf(own).entries);
    this.steps += entries.size;
    return {
      chars: sets.union([...entries].flatMap((own) => this.ownOpeningOf(own).chars)),
      entries,
    };
  });

  at(state: State, stack: State[] = [], isCut = false): Point {
    const key = `${state.id} ${stack.map(({ id }) => id).join()} ${isCut}`;
    this.steps++;
    const point = this.known.get(key) ?? { id: this.known.size, state, stack, isCut };
    this.known.set(key, point);
    return point;
  }

  /** Past the character that a point reads, or the rule that it calls. */
  after({ state, stack, isCut }: Point): Point {
    return this.at(state.read?.to ?? state.call?.back ?? state, stack, isCut);
  }

  /** Inside the rule that a point calls. Forgetting calls keeps a search finite. */
  within(point: Point, maxStack: number): Point {
    const { state, stack, isCut } = point;
    if (!state.call) return point;
    const { entry, back } = state.call;
    const forgotten = Math.max(stack.indexOf(back) + 1, stack.length + 1 - maxStack);
    return this.at(entry, [...stack, back].slice(forgotten), isCut || forgotten > 0);
  }

  /** What comes next from a point, without going past `limit`. */
  frontier(start: Point, limit: State | null): Frontier {
    const key = `${start.id} ${limit?.id}`;
    const known = this.frontiers.get(key);
    if (known) return known;
    let finishes = false;
    const points = reachable([start], ({ state, stack, isCut }) => {
      if (state === limit && stack.length === 0) {
        finishes = true;
        if (!isCut) return [];
      }
      const backs = state.callers && stack.length > 0 ? stack.slice(-1) : (state.callers ?? []);
      return [
        ...state.next.map((next) => this.at(next, stack, isCut)),
        ...backs.map((back) => this.at(back, stack.slice(0, -1), isCut)),
      ];
    });
    const items = [...points].filter(({ state }) => state.read ?? state.call);
    this.frontiers.set(key, { items, finishes });
    return { items, finishes };
  }

  /** The characters that can be read next from a point, without going past `limit`. */
  charsFrom(start: Point, limit: State | null): CharSet {
    const key = `${start.id} ${limit?.id}`;
    const known = this.nextChars.get(key);
    if (known) return known;
    const items = reachable(this.frontier(start, limit).items, (item) =>
      item.state.call?.canBeEmpty ? this.frontier(this.after(item), limit).items : [],
    );
    this.steps += items.size;
    const chars = sets.union([...items].flatMap((item) => this.firstChars(item)));
    this.nextChars.set(key, chars);
    return chars;
  }

  firstChars({ state: { read, call } }: Point): CharSet {
    return call ? this.openingOf(call.entry).chars : (read?.set ?? []);
  }
}
