// Follows two ways through the network over the same text.

import { reachable } from "../../analysis/terms/graph.js";
import * as sets from "../../grammar/char-set.js";
import type { CharSet } from "../../grammar/char-set.js";
import { END, type Path, type State } from "./network.js";
import { Points, type Point } from "./points.js";

const ANYTHING: CharSet = sets.union([[0, sets.MAX_CODE_POINT]], END);
/** How many calls a search remembers. One that takes too long is made again with fewer. */
const STACK_SIZES = [32, 2, 0];
const MAX_STEPS = {
  search: 30_000,
  /** Past this many for the whole grammar, only short searches are made. */
  generous: 2_000_000,
  shortSearch: 1000,
  /** Past this many, every answer is "anything may happen". */
  grammar: 4_000_000,
};

/** The characters that can follow a match which is too short, or too long. */
export interface Harm {
  short: CharSet;
  long: CharSet;
}

export const NO_HARM: Harm = { short: [], long: [] };

interface Pair {
  tried: Point;
  right: Point;
  /** Where the text stands in relation to the end of the right path. */
  phase: "before" | "at" | "past";
}

export class Explorer {
  private readonly points = new Points();

  /** The characters that can come next from a state. */
  following(state: State): CharSet {
    if (this.points.steps > MAX_STEPS.grammar) return ANYTHING;
    return this.points.charsFrom(this.points.at(state), null);
  }

  /** Whether all that can come next from a state begins with `text`. */
  alwaysReads(state: State, text: string): boolean {
    const { points } = this;
    const itemsFrom = (point: Point): Point[] => points.frontier(point, null).items;
    let items = itemsFrom(points.at(state));
    for (const char of text) {
      const entered = reachable(items, (item) => itemsFrom(points.within(item, 2)));
      const reads = [...entered].filter((item) => item.state.read);
      if (!reads.every((item) => sets.sameSet(points.firstChars(item), sets.charsOf(char))))
        return false;
      items = reads.flatMap((item) => itemsFrom(points.after(item)));
    }
    return true;
  }

  /**
   * Where the input needs `right`, a PEG that tries `tried` first goes wrong if that matches a text
   * of another length. The answer may hold too much, which ends in a warning, but never too little.
   */
  misleading(tried: Path, right: Path, ignoresSpare = false): Harm {
    for (const maxStack of this.points.steps > MAX_STEPS.grammar ? [] : STACK_SIZES) {
      const harm = this.search(tried, right, ignoresSpare, maxStack);
      if (harm) return harm;
    }
    return { short: ANYTHING, long: ANYTHING };
  }

  private search(ours: Path, theirs: Path, ignoresSpare: boolean, maxStack: number): Harm | null {
    const { points } = this;
    const found = { short: new Set<CharSet>(), long: new Set<CharSet>() };
    const pairs = new Map<string, Pair>();
    const add = (pair: Pair): unknown =>
      pairs.set(`${pair.tried.id} ${pair.right.id} ${pair.phase}`, pair);
    const isGenerous = points.steps < MAX_STEPS.generous;
    const lastStep = points.steps + (isGenerous ? MAX_STEPS.search : MAX_STEPS.shortSearch);
    add({ tried: points.at(ours.from), right: points.at(theirs.from), phase: "before" });
    for (const { tried, right, phase } of pairs.values()) {
      const limit = phase === "before" ? theirs.to : null;
      const [own, other] = [points.frontier(tried, ours.to), points.frontier(right, limit)];
      points.steps += 1 + own.items.length * other.items.length;
      if (points.steps > lastStep) return null;
      if (own.finishes && phase !== "at")
        found[phase === "before" ? "short" : "long"].add(points.charsFrom(right, limit));
      if (other.finishes && own.items.length > 0)
        add({ tried, right: points.at(theirs.to), phase: "at" });
      for (const item of other.items) {
        if (ignoresSpare && phase === "at" && item.state.read?.isSpare) continue;
        for (const ownItem of own.items)
          this.moves({ tried: ownItem, right: item, phase }, maxStack).forEach(add);
      }
    }
    return { short: sets.union([...found.short].flat()), long: sets.union([...found.long].flat()) };
  }

  /** Where two items lead. */
  private moves({ tried, right, phase }: Pair, maxStack: number): Pair[] {
    const { points } = this;
    const [own, other] = [tried.state.call, right.state.call];
    const canAgree =
      own?.canBeEmpty || sets.overlaps(points.firstChars(tried), points.charsFrom(right, null));
    if (!canAgree) return [];
    // Two characters, or one rule twice, which a PEG matches in one way only at one place.
    if (own?.entry === other?.entry) {
      const moved = { tried: points.after(tried), right: points.after(right) };
      const further: Pair = { ...moved, phase: phase === "at" ? "past" : phase };
      return own?.canBeEmpty ? [further, { ...moved, phase }] : [further];
    }
    const entersRight = !own || (other && points.openingOf(other.entry).entries.has(own.entry));
    return entersRight
      ? [{ tried, right: points.within(right, maxStack), phase }]
      : [{ tried: points.within(tried, maxStack), right, phase }];
  }
}
