// The brackets of a sequence, and the kind of place in which a term stands.

import { memoize, reachable } from "../../terms/graph.js";
import type { Sequence, Term } from "../../terms/ir.js";
import { coreOf, type Surroundings } from "./surroundings.js";

export const KEYWORD = /^[\p{L}_][\p{L}\d_ ]*$/u;

/** `#{` opens a literal and not a block, so it counts as square. */
type Bracket = "round" | "square" | "curly" | "angle";

export interface Pair {
  kind: Bracket;
  opener: Term;
  closer: Term;
  /** The items between them. */
  inside: Term[];
}

/** "keywords" is as in `do … end`, "tail" at the end of a longer sequence, and "inline" elsewhere in one. */
export type Place = Bracket | "keywords" | "root" | "tail" | "inline";

const BRACKETS: [kind: Bracket, opener: RegExp, closer: RegExp][] = [
  ["round", /\($/, /^\)/],
  ["square", /\[\|?$/, /^\|?\]/],
  ["curly", /^\{+[%#|-]?$/, /^[%#|-]?\}/],
  ["square", /\{$/, /^\}/],
  ["angle", /^(::)?<[/?!%]?$/, /^[/?%]?>$/],
];

export class Pairs {
  /** Inner ones first. */
  readonly of = memoize((sequence: Sequence) => this.find(sequence));
  readonly placesOf = memoize((term: Term) => this.findPlaces(term));
  private readonly around: Surroundings;

  constructor(around: Surroundings) {
    this.around = around;
  }

  /** The innermost pair of its own sequence that an item stands in. */
  holding(sequence: Sequence, item: Term): Pair | undefined {
    return this.of(sequence).find(({ inside }) => inside.includes(item));
  }

  private find(sequence: Sequence): Pair[] {
    const { around } = this;
    const items = around.itemsOf(sequence);
    const pairs: Pair[] = [];
    const open: { index: number; bracket: (typeof BRACKETS)[number] }[] = [];
    for (const [index, item] of items.entries()) {
      if (around.isOptional(item)) continue;
      const place = open.findLastIndex(({ bracket }) => around.is(item, bracket[2]));
      const [match] = place < 0 ? [] : open.splice(place);
      const bracket = BRACKETS.find(([, opener]) => around.is(item, opener));
      if (match) {
        const inside = items.slice(match.index + 1, index);
        pairs.push({
          kind: match.bracket[0],
          opener: items[match.index] as Term,
          closer: item,
          inside,
        });
      } else if (bracket) open.push({ index, bracket });
    }
    return pairs;
  }

  private findPlaces(root: Term): Set<Place> {
    const { around } = this;
    const places = new Set<Place>();
    reachable([root], (term) => {
      const parent = around.parentOf(term);
      if (!parent && around.analysis.program.starts.includes(around.ruleOf(term)))
        places.add("root");
      if (parent?.kind === "repeat") return [];
      const place = parent?.kind === "sequence" ? this.placeIn(parent, term) : null;
      if (place) places.add(place);
      return place ? [] : around.outer(term);
    });
    return places;
  }

  /** Null where the sequence has nothing else that must be there. */
  private placeIn(sequence: Sequence, item: Term): Place | null {
    const { around } = this;
    const pair = this.holding(sequence, item);
    if (pair) return pair.kind;
    const items = around.itemsOf(sequence);
    const index = items.indexOf(item);
    const needed = (own: Term[]) =>
      own.filter((term) => !around.isOptional(term) && !around.isBlank(term));
    const [before, after] = [needed(items.slice(0, index)), needed(items.slice(index + 1))];
    if (before.length + after.length === 0) return null;
    const isKeyword = (term: Term | undefined) => around.is(term, KEYWORD);
    const isClosed = isKeyword(after[0]) && (before.length > 0 || !around.isRepeated(sequence));
    if (isClosed && (isKeyword(before.at(-1)) || isKeyword(after.at(-1)))) return "keywords";
    if (isClosed && before.length === 0) return "keywords";
    const rule = around.ruleOf(sequence);
    const isWhole = around.analysis.program.starts.includes(rule) && coreOf(rule.body) === sequence;
    if (isWhole && !around.analysis.recursion.has(rule)) return "root";
    return after.length === 0 ? "tail" : "inline";
  }
}
