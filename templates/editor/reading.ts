// Reads a source from one mistake to the next.

import type { Options } from "../base/types.js";
import { abridged } from "./abridging.js";
import { Lexemes } from "./lexemes.js";
import { Mender, type Way } from "./mending.js";
import type { EditorParser } from "./parser.js";
import { textOfPassage, type Passage } from "./passages.js";
import { tryParse } from "./trials.js";

/** The source from `from` to `end`, as `reader` has read it after a made-up `head`. */
export interface Reach extends Way {
  reader: EditorParser;
  text: Passage;
  end: number;
  /** What to add to an offset of the reader's to get the source's. */
  shift: number;
}

/** How far back in a line reading may begin again. */
const MAX_LINE = 100;

export class Stretches {
  readonly first: Way;
  readonly source: Passage;
  readonly options: Options;
  private cut: Lexemes | undefined;
  private mender: Mender | undefined;
  private lastMistake = -1;

  constructor(source: Passage, options: Options) {
    this.first = { head: source.slice(0, 0), from: 0 };
    this.source = source;
    this.options = options;
  }

  get lexemes(): Lexemes {
    this.cut ??= new Lexemes(this.source, this.options);
    return this.cut;
  }

  /** Reads to the next mistake. With a `cursor`, the source ends there, and may be unfinished. */
  read(way: Way, cursor?: number): Reach {
    const text = way.head.concat(this.source.slice(way.from, cursor));
    const shift = way.from - way.head.length;
    const first = tryParse(text, this.options, cursor === undefined ? undefined : text.length);
    if (first.hasArrived)
      return { ...way, text, reader: first.reader, end: text.length + shift, shift };
    const { reach } = first.reader;
    const { reader, hasArrived } = tryParse(text, this.options, reach);
    if (!hasArrived) reader.step = 0;
    return { ...way, text, reader, end: Math.max(reach + shift, way.from), shift };
  }

  /** Where to go on after a stretch, at `limit` at the latest; undefined to give up. */
  wayPast(stretch: Reach, limit: number): Way | undefined {
    const { source, options, lexemes } = this;
    const { from, end } = stretch;
    const before = textOfPassage(source).slice(Math.max(from, end - MAX_LINE), end);
    const line = /[\r\n][ \t]*([^\r\n]*)$/.exec(before)?.[1]?.length ?? 0;
    const lineStart = end > this.lastMistake ? end - line : end;
    // A way that got on in its trial may not in the whole text.
    const start = end > this.lastMistake ? end : (lexemes.after(end)?.end ?? limit);
    this.lastMistake = Math.max(end, this.lastMistake);
    const head = this.headOf(stretch, lineStart);
    if (start > end) return { head, from: Math.min(start, limit) };
    this.mender ??= new Mender(source, options, lexemes);
    this.mender.credit -= head.length + (limit - end) / 100;
    return this.mender.wayPast({ head, from: end }, lineStart, limit);
  }

  /** A short text that stands for all up to the end of a stretch. From `keptFrom` on it is the same. */
  headOf({ reader, text, end, shift }: Reach, keptFrom: number): Passage {
    return abridged(reader, text.slice(0, end - shift), keptFrom - shift);
  }
}
