// Ways from the start rule down to each term that the text of a valid input can come from.

import {
  childrenOf,
  skippedBy,
  type Program,
  type Rule,
  type Term,
} from "../../analysis/terms/ir.js";
import type { Random } from "./random.js";
import type { SizeOf } from "./sizes.js";

/** Each term leads to the next. One that begins with skipped text is followed in a gap. */
export type Route = Term[];

export class Routes {
  /** In the order of their distance from the start, so the first parent is on a shortest way. */
  private readonly parents = new Map<Term, Term[]>();

  constructor(program: Program, start: Rule, sizeOf: SizeOf) {
    const addRoots = (terms: Term[]): void => {
      for (const term of terms)
        if (sizeOf(term) < Infinity && !this.parents.has(term)) this.parents.set(term, []);
    };
    const skippedWithin = ({ skipping }: Rule): Term[] =>
      typeof skipping === "string" ? skippedBy(program, skipping) : [skipping.body];
    addRoots([start.body, ...skippedWithin(start)]);
    const roots = new Set(this.parents.keys());
    for (const term of this.parents.keys()) {
      if (term.kind === "call") addRoots(skippedWithin(term.rule));
      for (const part of writtenParts(term)) {
        if (sizeOf(part) === Infinity || roots.has(part)) continue;
        if (!this.parents.get(part)?.push(term)) this.parents.set(part, [term]);
      }
    }
  }

  leadsTo(term: Term): boolean {
    return this.parents.has(term);
  }

  /** The shortest way, but for `detours` turns taken at random. */
  to(target: Term, detours: number, random: Random): Route {
    const route: Route = [];
    for (let term: Term | undefined = target; term;) {
      route.push(term);
      const parents: Term[] = this.parents.get(term) ?? [];
      term = parents.length > 1 && detours-- > 0 ? random.pick(parents) : parents[0];
    }
    return route.toReversed();
  }
}

/** The parts that add text; the others only look at it. */
function writtenParts(term: Term): Term[] {
  if (term.kind === "call") return [term.rule.body];
  if (term.kind === "except") return [term.body];
  return term.kind === "lookahead" ? [] : childrenOf(term);
}
