import type { ParseOptions, Span } from "./api.js";
import { KEYWORDS } from "./generated.js";
import type { Frame } from "./recovery/replay.js";

export class ParseError extends SyntaxError {
  /** The message without its place. */
  readonly reason: string;
  readonly start: number;
  readonly end: number;
  readonly line: number;
  readonly column: number;
  readonly expected: string[];
  /** The next word or character; null at the end of input. */
  readonly found: string | null;
  readonly #source: string;

  constructor(reason: string, source: string, at: Span, expected: string[], fileName?: string) {
    const { line, column } = locate(source, at.start);
    super(`${fileName === undefined ? "" : `${fileName}:`}${line}:${column}: ${reason}`);
    this.name = "ParseError";
    this.reason = reason;
    this.start = at.start;
    this.end = at.end;
    this.line = line;
    this.column = column;
    this.expected = expected;
    this.found = wordAt(source, at.start);
    this.#source = source;
  }

  /** The message, the line (cut to a window if long), and a caret under the place. */
  format(): string {
    const shown = Math.min(this.column - 1, 60);
    const before =
      (shown < this.column - 1 ? "…" : "") + this.#source.slice(this.start - shown, this.start);
    const [rest = ""] = this.#source.slice(this.start, this.start + 61).split(/[\r\n]/);
    const line = before + (rest.length > 60 ? `${rest.slice(0, 60)}…` : rest);
    const padding = before.replace(/\P{M}\p{M}*(?:\u200D\P{M}\p{M}*)*/gu, blankAsWideAs);
    return `${this.message}\n${line.replace(/[^\P{Cc}\t]|\p{Cs}/gu, "\uFFFD")}\n${padding}^`;
  }
}

function blankAsWideAs(char: string): string {
  if (char === "\t" || /^\p{Cf}/u.test(char)) return char === "\t" ? char : "";
  const wide =
    /[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFF01-\uFF60\u{20000}-\u{3FFFD}]/u;
  return wide.test(char) || /\p{Emoji_Presentation}|\uFE0F/u.test(char) ? "  " : " ";
}

/** The line and column of an offset, both from 1. A line ends at \n, \r\n or \r. */
export function locate(source: string, offset: number): { line: number; column: number } {
  let lines = lastLines?.deref();
  if (lines?.source !== source) {
    lines = { source, starts: [source.startsWith("\uFEFF") ? 1 : 0] };
    lastLines = new WeakRef(lines);
  }
  const lineEnd = /\r\n?|\n/g;
  for (let last = lines.starts.at(-1) ?? 0; last < offset; lines.starts.push(last)) {
    lineEnd.lastIndex = last;
    last = lineEnd.test(source) ? lineEnd.lastIndex : Infinity;
  }
  const line = Math.max(1, countUpTo(lines.starts, offset));
  return { line, column: Math.max(0, offset - (lines.starts[line - 1] ?? 0)) + 1 };
}

/** Kept so that locating many offsets in one source reads it once, and no further than needed. */
let lastLines: WeakRef<{ source: string; starts: number[] }> | undefined;

/** How many of the sorted `offsets` are at most `limit`. */
export function countUpTo(offsets: number[], limit: number): number {
  let low = 0;
  for (let high = offsets.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((offsets[middle] ?? 0) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export type Expected = string | readonly string[];

/** How far a parse got, and why no further. Cheap to throw, since it is no Error. */
export class Failure {
  pos: number;
  names: Expected[] = [];
  literals: string[] = [];
  /** The bracket, string or comment that the expected `closer` would end. */
  unclosed: { start: number; closer?: string; name?: string } | undefined;
  /** A reason of its own, given instead of what was expected. */
  raised: (Span & { reason: string }) | undefined;
  // #if matchInGap
  /** Where the skipped text that holds this failure starts. */
  gap: number | undefined;
  // #end
  // #if lookahead|recovery
  /** Not even a lookahead goes on after this. */
  isTooDeep = false;
  // #end
  // #if recovery
  /** The innermost %recover that got here, and the one that finished right before. */
  frame: Frame | undefined;
  previous: Frame | undefined;
  // #end

  constructor(pos: number) {
    this.pos = pos;
  }

  // #if release|missAgain
  /** Takes in what another attempt expected at the same place. */
  add(other: Failure): void {
    this.names = [...new Set([...this.names, ...other.names])];
    this.literals = [...new Set([...this.literals, ...other.literals])];
    this.unclosed ??= other.unclosed;
    // #if recovery
    if (this.frame?.next !== undefined || (other.frame?.start ?? -1) > (this.frame?.start ?? -1)) {
      this.frame = other.frame;
    }
    this.previous = other.previous ?? this.previous;
    // #end
  }

  // #end
  expected(): string[] {
    const rank = (name: string): number =>
      name === "end of input" ? 2 : /^["']/.test(name) ? 1 : 0;
    const names = new Set([...this.names.flat(), ...this.literals.map(quote)]);
    return [...names].sort((a, b) => rank(a) - rank(b) || (a < b ? -1 : 1));
  }
}

export function toError(failure: Failure, source: string, { fileName }: ParseOptions): ParseError {
  const { pos, raised, unclosed } = failure;
  if (raised) return new ParseError(raised.reason, source, raised, [], fileName);
  const expected = failure.expected();
  const found = wordAt(source, pos);
  const shown = found === null ? "end of input" : showText(found);
  let reason =
    expected.length > 0 ? `Expected ${listOf(expected)} but found ${shown}` : `Unexpected ${shown}`;
  if (unclosed) {
    const { line, column } = locate(source, unclosed.start);
    const name =
      unclosed.name ?? quote(/^[^]*?[([{<"'\x60]/.exec(source.slice(unclosed.start))?.[0] ?? "");
    // Another closer on the opener's own line needs no pointing out.
    const isCut = unclosed.name
      ? /^[\r\n]/.test(found ?? "")
      : /^[)\]}]/.test(found ?? "") && line < locate(source, pos).line;
    if (found === null || isCut)
      reason += `; the ${name} opened at ${line}:${column} is not closed`;
  }
  // #if keywords
  const [meant] = keywordsLike(found ?? "", expected);
  if (meant !== undefined) reason += `; did you mean ${quote(meant)}?`;
  // #end
  const at = { start: pos, end: pos + (found?.length ?? 0) };
  return new ParseError(reason, source, at, expected, fileName);
}

function wordAt(source: string, pos: number): string | null {
  return /^(?:[\p{L}\p{N}_][\p{L}\p{N}\p{M}_]*|[^])/u.exec(source.slice(pos))?.[0] ?? null;
}

function listOf(names: string[]): string {
  // In a long list, descriptions and closers say more than operators do.
  const rank = (name: string): number =>
    /^(?!end of input$)[^"']|^"[)\]},;]"$/.test(name) ? 0 : 1;
  const likeliest = [...names].sort((a, b) => rank(a) - rank(b)).slice(0, 6);
  const shown = names.length > 7 ? [...likeliest, `one of ${names.length - 6} others`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} or ${shown.at(-1)}` : shown.join("");
}

export function quote(text: string): string {
  const quoted = JSON.stringify(text);
  if (!text.includes('"') || text.includes("'")) return quoted;
  return `'${quoted.slice(1, -1).replaceAll('\\"', '"')}'`;
}

/** Quotes text from the input, with invisible characters escaped. */
function showText(text: string): string {
  return quote(text.length > 40 ? `${text.slice(0, 40)}…` : text).replace(
    /(?! )[\p{C}\p{Z}]/gu,
    (char) => {
      const code = (char.codePointAt(0) ?? 0).toString(16);
      return code.length > 4 ? `\\u{${code}}` : `\\u${code.padStart(4, "0")}`;
    },
  );
}

/** The expected keywords that are one typing slip from `word`. */
export function keywordsLike(word: string, expected: string[]): string[] {
  const keywords = expected.flatMap(
    (name) => KEYWORDS.get(name)?.split(" ") ?? /^"(\w\w+)"$/.exec(name)?.[1] ?? [],
  );
  return keywords.filter(
    (keyword) => word.length > 1 && word !== keyword && isOneSlipFrom(word, keyword),
  );
}

function isOneSlipFrom(word: string, keyword: string): boolean {
  // #if seesCaseless
  [word, keyword] = [word.toLowerCase(), keyword.toLowerCase()];
  // #end
  let same = 0;
  while (same < word.length && word[same] === keyword[same]) same++;
  const [typed, meant] = [word.slice(same), keyword.slice(same)];
  const swapped = meant.charAt(1) + meant.charAt(0) + meant.slice(2);
  const slips = [
    meant.slice(1),
    swapped,
    typed.charAt(0) + meant,
    typed.charAt(0) + meant.slice(1),
  ];
  return slips.includes(typed) || word.toLowerCase() === keyword.toLowerCase();
}
