// The input as tokens and lines, for recovery to edit and skip by.

import { lastOf } from "../base/arrays.js";
import { BRACKETS, JOINERS, QUOTES, STARTERS } from "../base/grammar.js";
import { countUpTo, locate } from "../base/locate.js";
import type { Span } from "../base/types.js";
import type { Parser } from "../parser/parser.js";

export const CLOSERS = new Set([...BRACKETS.values()].flat());

/** What a repair may insert, likeliest first. */
export const INSERTIONS = new Set(
  [/^[,;]$/, /^[)\]}]$/, /^[:=]$/, /[([{]$/, /\w/, /./].flatMap((kind) =>
    [...JOINERS, ...STARTERS].filter((text) => kind.test(text)),
  ),
);

/** How many blanks stand before `pos` if it begins its line, and otherwise -1. */
export function marginAt(source: string, pos: number): number {
  let start = pos;
  let code = 32;
  for (; code <= 32 && code !== 10 && code !== 13; start--)
    code = start > 0 ? source.charCodeAt(start - 1) : 10;
  return code <= 32 ? pos - start - 1 : -1;
}

export function indentAt(source: string, pos: number): number {
  const { column } = locate(source, pos);
  return source.slice(pos - column + 1, pos + 1).search(/[^\0- ]|$/);
}

/** Up to an error, the tokens are those that the parser took. Later ones are scanned on demand. */
export class Tokens {
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  protected readonly source: string;
  readonly parser: Parser;
  readonly from: number;
  private readonly scanners: ((pos: number) => number)[];

  constructor(source: string, parser: Parser, from = 0) {
    this.from = from;
    this.source = source;
    this.parser = parser;
    this.scanners = parser.tokenScanners();
  }

  /** The index of the token that holds `pos`, or else of the next one. */
  indexAt(pos: number): number {
    while ((lastOf(this.ends) ?? 0) <= pos && this.scanNext());
    return countUpTo(this.ends, pos);
  }

  token(index: number): Span & { text: string } {
    while (index >= this.starts.length && this.scanNext());
    const outside = index < 0 ? 0 : this.source.length;
    const [start, end] = [this.starts[index] ?? outside, this.ends[index] ?? outside];
    const text = this.source.slice(start, end);
    return { start, end, text: asLiteral(text) };
  }

  /** The end of the input counts as a line. */
  protected margin(index: number): number {
    const { start, text } = this.token(index);
    return text === "" ? 0 : marginAt(this.source, start);
  }

  private scanNext(): boolean {
    const { source, parser } = this;
    let start = (lastOf(this.ends) ?? this.from) - 1;
    do start = Math.max(start + 1, parser.skipGap(start + 1) % (source.length + 1));
    while (source.charCodeAt(start) <= 32);
    if (start === source.length) return false;
    let end = start;
    for (const text of INSERTIONS)
      if (/^\W+$/.test(text) && source.startsWith(text, start))
        end = Math.max(end, start + text.length);
    for (const scan of this.scanners) {
      try {
        end = Math.max(end, scan(start));
      } catch {
        // A broken token ends as an unknown one does.
      }
    }
    // A string that no token matches runs to its closing quote, or else to the end of its line.
    const other = QUOTES.includes(source.charAt(start)) ? /(.)(\\.|(?!\1).)*\1?/y : /\w+|./suy;
    other.lastIndex = start;
    this.starts.push(start);
    this.ends.push(end === start && other.test(source) ? other.lastIndex : end);
    return true;
  }
}

/** A token's text as the grammar spells it. */
export function asLiteral(text: string): string {
  return text;
}
