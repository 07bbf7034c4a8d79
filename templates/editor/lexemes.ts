// Cuts text that no rule has taken into tokens, by their looks alone.

import type { Options } from "../base/types.js";
import { highlightsIn, literalOf } from "./contexts.js";
import { OFFERED } from "./grammar.js";
import type { EditorParser } from "./parser.js";
import { readerOf, type Passage } from "./passages.js";
import type { Highlight, ListedToken } from "./types.js";

const LONGEST_OFFERED = OFFERED.reduce((most, { length }) => Math.max(most, length), 0);
/** A string that no token matches runs to its closing quote, or else to the end of its line. */
const UNREADABLE = /(["`])(?:\\.|(?!\1).)*\1?|'(?:\\.|[^'\r\n])*'?|[\p{L}\p{N}_]+|[\s\S]/uy;

export class Lexemes {
  private readonly source: Passage;
  private readonly reader: EditorParser;
  private readonly tokens: ListedToken[];

  constructor(source: Passage, options: Options) {
    this.source = source;
    this.reader = readerOf(source, options);
    this.tokens = this.reader.listTokens();
  }

  /** The first that is not skipped from `pos` on. It may be a comment. */
  after(pos: number): Highlight | undefined {
    const { reader } = this;
    const { length } = reader.source;
    reader.step = 0;
    const next = Math.max(
      pos,
      endOfScan(pos, (from) => reader.skipGap(from)),
    );
    const comment = reader.step > 0 ? highlightsIn(reader, pos).pop() : undefined;
    if (comment || next === length) return comment;
    if (next < length) return lexemeAt(this.source, next, this.tokens);
    const start = next - length - 1;
    const end = Math.min(Math.max(reader.brokenGaps.get(next)?.pos ?? 0, start + 1), length);
    return start < end ? { kind: "error", name: "", start, end, context: null } : undefined;
  }

  /** Where a token of that name ends. */
  endOf(name: string, start: number): number {
    const scan = this.tokens.find(([own]) => own === name)?.[1];
    return scan ? endOfScan(start, scan) : start;
  }
}

/** The longest; of equals, a literal, or else the token that the rules use most. */
export function lexemeAt(source: Passage, start: number, listed: ListedToken[]): Highlight {
  UNREADABLE.lastIndex = start;
  const wordEnd = UNREADABLE.test(source) ? UNREADABLE.lastIndex : start + 1;
  const isWord = /[\p{L}\p{N}_]/u.test(source.charAt(start));
  const best: Highlight = { kind: "error", name: "", start, end: start, context: null };
  for (let end = Math.min(start + LONGEST_OFFERED, source.length); end > best.end; end--) {
    const literal = isWord && end < wordEnd ? undefined : literalOf(source.slice(start, end));
    if (literal) Object.assign(best, literal, { end });
  }
  for (const [name, scan, isLoose] of listed) {
    const end = isLoose ? endOfScan(start, scan) : start;
    // A token for free text would swallow what comes after a word.
    if (end > best.end && !(isWord && best.end > start && /\s/.test(source.slice(start, end))))
      Object.assign(best, { kind: "token", name, end });
  }
  return best.end > start ? best : { ...best, end: wordEnd };
}

function endOfScan(start: number, scan: (pos: number) => number): number {
  try {
    return scan(start);
  } catch {
    // No rule has asked for it here, so its error is none of the input's.
    return start;
  }
}
