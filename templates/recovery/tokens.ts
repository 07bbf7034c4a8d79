// The input cut into tokens without regard to the rules, for recovery to skip and edit by.

import { countUpTo } from "../base/locate.js";
import { BRACKETS, PUNCTUATION, QUOTES } from "../base/grammar.js";
import type { Parser } from "../parser/parser.js";

export interface Scanners {
  [name: string]: (pos: number) => number;
}

/** How many misindented places before an error a repair is looked for. */
const MAX_SUSPECTS = 6;

/** 1 for an opening bracket, -1 for a closing one, else 0. */
export function nestingOf(text: string): number {
  return BRACKETS.has(text)
    ? 1
    : text.length === 1 && [...BRACKETS.values()].includes(text)
      ? -1
      : 0;
}

export class Tokens {
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** For each bracket that has one, the index of its partner. */
  readonly partners = new Map<number, number>();
  /** How many more brackets open than close. */
  surplus = 0;
  private readonly source: string;
  private readonly scanners: Scanners;
  private misindented: number[] | undefined;

  constructor(source: string, parser: Parser) {
    this.source = source;
    this.scanners = parser.tokenScanners();
    const names = Object.keys(this.scanners);
    for (let end = source.startsWith("\uFEFF") ? 1 : 0; ;) {
      const pos = parser.skipGap(end);
      if (pos === source.length) break;
      const start = pos % (source.length + 1);
      end = this.tokenEnd(start, names);
      end = Math.max(end, parser.brokenGaps.get(pos)?.pos ?? 0);
      this.starts.push(start);
      this.ends.push(end);
    }
    this.pairBrackets();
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

  beginsLine(index: number): boolean {
    return (
      index === 0 || /[\r\n]/.test(this.source.slice(this.start(index - 1), this.start(index)))
    );
  }

  closesOrEnds(index: number): boolean {
    return index === this.starts.length || (this.partners.get(index) ?? index) < index;
  }

  /** The tokens from `from` to the one at `last` around which a bracket may be missing or extra. */
  suspects(from: number, last: number): number[] {
    this.misindented ??= this.findMisindented();
    const first = countUpTo(this.misindented, this.indexAt(from) - 1);
    const places = this.misindented
      .slice(first, first + MAX_SUSPECTS)
      .filter((index) => index <= last);
    return [...new Set(places.flatMap((index) => [index, index - 1]))].filter(
      (index) => index >= 0,
    );
  }

  /** A stop is a literal, or the name of a token rule in angle brackets. */
  isOneOf(index: number, stops: readonly string[] = []): boolean {
    const text = this.text(index);
    const isNamed = (stop: string): boolean =>
      /^<\w+>$/.test(stop) && this.scan(stop.slice(1, -1), this.start(index)) === this.end(index);
    if (stops.some((stop) => stop.toLowerCase() === text.toLowerCase())) return true;
    return stops.some((stop) => stop === text || isNamed(stop));
  }

  private pairBrackets(): void {
    const open: number[] = [];
    const awaited = new Map([...BRACKETS.values()].map((closer) => [closer, 0]));
    for (let index = 0; index < this.starts.length; index++) {
      const text = this.text(index);
      let closer = BRACKETS.get(text) ?? "";
      if (closer !== "") {
        open.push(index);
        awaited.set(closer, (awaited.get(closer) ?? 0) + 1);
      }
      this.surplus += Number(closer !== "") - Number(awaited.has(text));
      // A closer also ends whatever was left open since its partner.
      while (closer !== text && awaited.get(text)) {
        const opener = open.pop() ?? 0;
        closer = BRACKETS.get(this.text(opener)) ?? "";
        awaited.set(closer, (awaited.get(closer) ?? 0) - 1);
        if (closer === text) this.partners.set(opener, index).set(index, opener);
      }
    }
  }

  /** The tokens at which indentation and brackets disagree about what is open. */
  private findMisindented(): number[] {
    const found: number[] = [];
    const open: { indent: number; endsLine: boolean }[] = [];
    for (let index = 0, indent = 0; index < this.starts.length; index++) {
      const nesting = nestingOf(this.text(index));
      const beginsLine = this.beginsLine(index);
      if (beginsLine) {
        const before = this.source.slice(
          index === 0 ? 0 : this.start(index - 1),
          this.start(index),
        );
        indent = before.length - Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r")) - 1;
        for (; (open.at(-1)?.indent ?? -1) >= indent + Number(nesting < 0); open.pop())
          found.push(index);
      }
      const inner = open.at(-1);
      if (nesting > 0) open.push({ indent, endsLine: this.beginsLine(index + 1) });
      if (nesting >= 0) continue;
      if (beginsLine ? inner?.indent === indent : !inner?.endsLine) open.pop();
      else found.push(index);
    }
    return found;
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
    pattern.test(source);
    return Math.max(pattern.lastIndex, start + 1);
  }

  private scan(name: string, start: number): number {
    try {
      return this.scanners[name]?.(start) ?? start;
    } catch {
      // No parse has asked for this token here, so its error is none of the input's.
      return start;
    }
  }
}
