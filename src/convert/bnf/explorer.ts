// Follows two ways through the network over the same text.

import * as sets from "../../grammar/char-set.js";
import type { CharSet } from "../../grammar/char-set.js";
import { END, type Path, type State } from "./network.js";

const ANYTHING: CharSet = sets.union([[0, sets.MAX_CODE_POINT]], END);
/** Past these the answer is "anything may happen", which ends in a warning. */
const MAX_PAIRS = 20_000;
const MAX_WORK = 5_000_000;
const MAX_STACK = 12;

/** With no stack left, a rule may return to any of its callers. */
interface Point {
  state: State;
  stack: State[];
}

interface Step {
  set: CharSet;
  to: Point;
  isSpare: boolean;
}

interface Closure {
  steps: Step[];
  finishes: boolean;
}

const keyOf = ({ state, stack }: Point): string =>
  `${state.id}:${stack.map(({ id }) => id).join()}`;
const at = (state: State): Point => ({ state, stack: [] });

export class Explorer {
  private work = 0;
  private readonly closures = new Map<string, Closure>();

  /** The characters that can come next from a state. */
  following(state: State): CharSet {
    if (this.work > MAX_WORK) return ANYTHING;
    return sets.union(this.closure(at(state), null).steps.flatMap(({ set }) => set));
  }

  /** Whether all that can come next from a state begins with `text`. */
  alwaysReads(state: State, text: string): boolean {
    let points = [at(state)];
    for (const char of text) {
      const steps = points.flatMap((point) => this.closure(point, null).steps);
      if (!steps.every(({ set }) => sets.sameSet(set, sets.charsOf(char)))) return false;
      points = steps.map(({ to }) => to);
    }
    return true;
  }

  /**
   * Where the input needs `right`, a PEG that tries `tried` first goes wrong if that matches a text
   * of another length. Gives the characters that can follow such a match: none if it cannot happen.
   */
  misleading(tried: Path, right: Path, ignoresSpare = false): CharSet {
    const found: sets.Range[] = [];
    const pairs = [{ ours: at(tried.from), theirs: at(right.from), isPast: false }];
    const seen = new Set<string>();
    for (const [index, { ours, theirs, isPast }] of pairs.entries()) {
      if (index > MAX_PAIRS || this.work > MAX_WORK) return ANYTHING;
      const own = this.closure(ours, tried.to);
      const inside = this.closure(theirs, isPast ? null : right.to);
      if (own.finishes) found.push(...inside.steps.flatMap(({ set }) => set));
      const beyond =
        inside.finishes && own.steps.length > 0 ? this.closure(at(right.to), null).steps : [];
      for (const [steps, isNowPast] of [
        [inside.steps, isPast],
        [beyond, true],
      ] as const) {
        this.work += own.steps.length * steps.length;
        for (const step of steps) {
          if (ignoresSpare && step.isSpare && index === 0) continue;
          for (const { set, to } of own.steps) {
            if (!sets.overlaps(set, step.set)) continue;
            const key = `${keyOf(to)} ${keyOf(step.to)} ${isNowPast}`;
            if (!seen.has(key)) pairs.push({ ours: to, theirs: step.to, isPast: isNowPast });
            seen.add(key);
          }
        }
      }
    }
    return sets.union(found);
  }

  /** What can be read next from a point, without going past `limit`. */
  private closure(start: Point, limit: State | null): Closure {
    const key = `${keyOf(start)} ${limit?.id}`;
    this.work++;
    const known = this.closures.get(key);
    if (known) return known;
    const closure: Closure = { steps: [], finishes: false };
    const points = new Map([[keyOf(start), start]]);
    const reach = (state: State, stack: State[]): void => {
      points.set(keyOf({ state, stack }), { state, stack });
    };
    for (const { state, stack } of points.values()) {
      if (++this.work > MAX_WORK)
        return { steps: [{ set: ANYTHING, to: start, isSpare: false }], finishes: true };
      if (state === limit && stack.length === 0) {
        closure.finishes = true;
        continue;
      }
      const { next, read, call, callers } = state;
      for (const successor of next) reach(successor, stack);
      if (read) closure.steps.push({ ...read, to: { state: read.to, stack } });
      // Forgetting the stack in recursion keeps the search finite.
      if (call)
        reach(
          call.entry,
          stack.includes(call.back) || stack.length >= MAX_STACK ? [] : [...stack, call.back],
        );
      if (callers)
        for (const back of stack.length > 0 ? stack.slice(-1) : callers)
          reach(back, stack.slice(0, -1));
    }
    this.closures.set(key, closure);
    return closure;
  }
}
