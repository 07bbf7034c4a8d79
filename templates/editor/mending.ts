// Finds a way past a mistake, by trying a few changes on a short text.

import type { Options } from "../base/types.js";
import { openParts } from "./abridging.js";
import { OFFERED, SAMPLES } from "./grammar.js";
import type { Lexemes } from "./lexemes.js";
import { joinPassages, madeUp, type Passage } from "./passages.js";
import { tryParse } from "./trials.js";

/** A way to go on: the parser reads `head`, which is made up, and then the source from `from`. */
export interface Way {
  head: Passage;
  from: number;
}

/** A way is judged by this many tokens, and must get past a few to count. */
const TOKENS_JUDGED = 30;
const TOKENS_NEEDED = 3;
const OPEN_ITEMS_TRIED = 4;

/** What ends something is likelier to be missing than what begins it. */
const LIKELY_MISSING = [";", ",", ")", "]", "}", ":"];

export class Mender {
  /** How many more characters its trials may parse. They get fewer as that runs low. */
  credit: number;
  private readonly lavishAbove: number;
  private readonly source: Passage;
  private readonly options: Options;
  private readonly lexemes: Lexemes;
  private readonly insertions = [
    ...LIKELY_MISSING.filter((text) => OFFERED.includes(text)).map((text) => madeUp(text)),
    ...SAMPLES.flatMap(([name, text]) => (text === undefined ? [] : [madeUp(text, name)])),
    ...OFFERED.filter((text) => !LIKELY_MISSING.includes(text)).map((text) => madeUp(text)),
  ];

  constructor(source: Passage, options: Options, lexemes: Lexemes) {
    this.source = source;
    this.options = options;
    this.lexemes = lexemes;
    this.lavishAbove = 1_000_000 + 20 * source.length;
    this.credit = 2_000_000 + this.lavishAbove;
  }

  /**
   * `head` ends at a mistake at `from`, and is the source's own from `lineStart` on. The way may
   * go back to there, and never beyond `limit`.
   */
  wayPast({ head, from }: Way, lineStart: number, limit: number): Way | undefined {
    const { items } = openParts(tryParse(head, this.options, head.length).reader);
    const closed = items.slice(0, OPEN_ITEMS_TRIED).map((start) => head.slice(0, start));
    // The line before may be half-typed, and have taken the first tokens of this one.
    const earlier = closed.filter(({ length }) => length < head.length - (from - lineStart));
    let ways = lineStart < from ? earlier.map((own) => ({ head: own, from: lineStart })) : [];
    for (let pos = from; this.credit > 0; ways = []) {
      const ends = this.tokenEnds(pos, limit);
      const next = Math.min(ends[0] ?? limit, limit);
      const lavish = this.credit > this.lavishAbove && pos - from < 40;
      const longer = lavish ? this.insertions.map((own) => joinPassages(head, own)) : [];
      const at = (heads: Passage[], own: number): Way[] =>
        heads.map((h) => ({ head: h, from: own }));
      ways.push(...at(longer, pos), { head, from: next }, ...at(closed, pos));
      if (pos === from) ways.push(...at(longer, next));
      const way = this.bestOf(ways, ends, limit);
      if (way || next >= limit) return way ?? { head, from: limit };
      pos = next;
    }
    return undefined;
  }

  private tokenEnds(from: number, limit: number): number[] {
    const ends: number[] = [];
    for (let pos = from; ends.length < TOKENS_JUDGED && pos < limit;) {
      const lexeme = this.lexemes.after(pos);
      pos = Math.min(lexeme?.end ?? limit, limit);
      if (lexeme?.kind !== "comment") ends.push(pos);
    }
    return ends;
  }

  private bestOf(ways: Way[], ends: number[], limit: number): Way | undefined {
    const last = ends[ends.length - 1] ?? limit;
    let best: Way | undefined;
    let furthest = (ends[TOKENS_NEEDED - 1] ?? last) - 1;
    for (const { head: own, from } of ways) {
      const rest = this.source.slice(from, last);
      const text = joinPassages(own, rest);
      const head = text.slice(0, text.length - rest.length);
      const { reader, hasArrived } = tryParse(text, this.options, text.length);
      this.credit -= reader.reach + 100;
      if (hasArrived) return { head, from };
      const reach = reader.reach - head.length + from;
      if (reach > furthest) [best, furthest] = [{ head, from }, reach];
    }
    return best;
  }
}
