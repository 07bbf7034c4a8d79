// The input cut into tokens without regard to the rules, for recovery to skip and edit by.

import { countUpTo, Failure } from "./errors.js";
import { BRACKETS, PUNCTUATION, QUOTES, type Parser } from "./generated.js";

export interface Scanners {
  [name: string]: (pos: number) => number;
}

export class Tokens {
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** For each bracket that has one, the index of its partner. */
  readonly partners = new Map<number, number>();
  private readonly source: string;
  private readonly parser: Parser;
  private readonly scanners: Scanners;

  constructor(source: string, parser: Parser) {
    this.source = source;
    this.parser = parser;
    this.scanners = parser.tokenScanners();
    const names = Object.keys(this.scanners);
    const open: number[] = [];
    const openCounts = new Map([...BRACKETS.values()].map((closer) => [closer, 0]));
    const count = (closer: string, change: number): unknown =>
      openCounts.set(closer, (openCounts.get(closer) ?? 0) + change);
    for (let end = source.startsWith("\uFEFF") ? 1 : 0; ;) {
      const pos = parser.skipGap(end);
      if (pos === source.length) break;
      const start = pos % (source.length + 1);
      end = this.tokenEnd(start, names);
      // #if matchInGap
      end = Math.max(end, parser.brokenGaps.get(pos)?.pos ?? 0);
      // #end
      const index = this.starts.push(start) - 1;
      this.ends.push(end);
      const text = this.text(index);
      const closer = BRACKETS.get(text);
      if (closer !== undefined) {
        open.push(index);
        count(closer, 1);
      }
      // A closer also ends whatever was left open since its partner.
      for (let awaited = ""; awaited !== text && openCounts.get(text);) {
        const opener = open.pop() ?? 0;
        awaited = BRACKETS.get(this.text(opener)) ?? "";
        count(awaited, -1);
        if (awaited === text) this.partners.set(opener, index).set(index, opener);
      }
    }
  }

  /** The index of the token that holds `pos`, or else of the next one. */
  indexAt(pos: number): number {
    return countUpTo(this.ends, pos);
  }

  start(index: number): number {
    return this.starts[index] ?? this.source.length;
  }

  end(index: number): number {
    return this.ends[index] ?? this.source.length;
  }

  text(index: number): string {
    return this.source.slice(this.start(index), this.end(index));
  }

  /** A stop is a literal, or the name of a token rule in angle brackets. */
  isOneOf(index: number, stops: readonly string[] = []): boolean {
    const text = this.text(index);
    const isNamed = (stop: string): boolean =>
      /^<\w+>$/.test(stop) && this.scan(stop.slice(1, -1), this.start(index)) === this.end(index);
    return stops.some((stop) => stop === text || isNamed(stop));
  }

  private tokenEnd(start: number, names: string[]): number {
    const { source } = this;
    let end = start;
    for (const name of names) end = Math.max(end, this.scan(name, start));
    for (const text of PUNCTUATION)
      if (source.startsWith(text, start)) end = Math.max(end, start + text.length);
    if (end > start) return end;
    // A string that no token matches runs to its closing quote, or else to the end of its line.
    const pattern = QUOTES.includes(source.charAt(start)) ? /(.)(?:\\.|(?!\1).)*\1?/y : /\w+|[^]/uy;
    pattern.lastIndex = start;
    return start + (pattern.exec(source)?.[0].length ?? 1);
  }

  private scan(name: string, start: number): number {
    try {
      return this.scanners[name]?.call(this.parser, start) ?? start;
    } catch (thrown) {
      if (thrown instanceof Failure || thrown instanceof RangeError) return start;
      throw thrown;
    }
  }
}
