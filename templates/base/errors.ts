// ParseError, and the wording of its message.

import { expectedBy, quote, type Failure } from "./failure.js";
import { locate, placeOf } from "./locate.js";
import type { ParseOptions, Span } from "./types.js";

export class ParseError extends SyntaxError {
  override name = "ParseError";
  /** The message without its place. */
  readonly reason: string;
  readonly start: number;
  readonly end: number;
  readonly line: number;
  readonly column: number;
  readonly expected: string[];
  /** The next word or character; null at the end of input. */
  readonly found: string | null;
  /** Where a person should look, and the edit that recovery assumed. */
  blame: Span & { line: number; column: number };
  fix: (Span & { text: string }) | null = null;
  /** The input ended too soon: more of it might have made it valid. */
  incomplete = false;
  readonly #source: string;

  constructor(reason: string, source: string, at: Span, expected: string[], fileName?: string) {
    super(`${fileName === undefined ? "" : `${fileName}:`}${placeOf(source, at.start)}: ${reason}`);
    this.reason = reason;
    this.blame = { start: at.start, end: at.end, ...locate(source, at.start) };
    ({ start: this.start, end: this.end } = at);
    ({ line: this.line, column: this.column } = this.blame);
    this.expected = expected;
    this.found = wordAt(source, at.start);
    this.#source = source;
  }

  /** The message, the line (cut to a window if long), and a caret under the place. */
  format(): string {
    return `${this.message}\n${excerptsOf(this, this.#source)}`;
  }
}

export function excerptsOf({ start, column }: ParseError, source: string): string {
  return excerpt(source, start, column);
}

export function excerpt(source: string, pos: number, column: number): string {
  const before = (column > 61 ? "…" : "") + source.slice(pos - Math.min(column - 1, 60), pos);
  const [rest = ""] = source.slice(pos, pos + 61).split(/[\r\n]/);
  const line = before + (rest.length > 60 ? `${rest.slice(0, 60)}…` : rest);
  const padding = before.replace(/\P{M}\p{M}*(?:\u200D\P{M}\p{M}*)*/gu, blankAsWideAs);
  return `${line.replace(/[^\P{Cc}\t]|\p{Cs}/gu, "\uFFFD")}\n${padding}^`;
}

function blankAsWideAs(char: string): string {
  if (char === "\t" || /^\p{Cf}/u.test(char)) return char === "\t" ? char : "";
  const wide = /[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFF01-\uFF60]/;
  const isWide = wide.test(char) || /[\u{20000}-\u{3FFFD}\p{EPres}]|\uFE0F/u.test(char);
  return isWide ? "  " : " ";
}

export function toError(failure: Failure, source: string, { fileName }: ParseOptions): ParseError {
  const { pos, raised } = failure;
  const [expected, found] = [expectedBy(failure), wordAt(source, pos)];
  const shown = found === null ? "end of input" : showText(found);
  const reason =
    expected.length > 0
      ? `Expected ${listOf(expected, failure)} but found ${shown}`
      : `Unexpected ${shown}`;
  const at = { start: pos, end: pos + (found?.length ?? 0) };
  const text = raised?.reason ?? reason + hintFor(failure, source, found);
  const error = new ParseError(text, source, raised ?? at, expected, fileName);
  error.incomplete = isIncomplete(failure, source);
  return error;
}

export function isIncomplete(failure: Failure, source: string): boolean {
  return wantsMore(failure, source);
}

/** Text that the grammar has refused stays refused, unless its last word can grow. */
export function wantsMore({ pos, raised, sawEnd }: Failure, source: string): boolean {
  if (pos < source.length || !raised) return sawEnd === true || pos >= source.length;
  return !raised.isTooDeep && /^$|\w$/.test(source.slice(raised.start));
}

export function hintFor(failure: Failure, source: string, found: string | null): string {
  return unclosedHint(failure, source, found);
}

export function unclosedHint(
  { pos, unclosed }: Failure,
  source: string,
  found: string | null,
): string {
  if (!unclosed) return "";
  const {
    start,
    name = quote(/^\w+(?![([{<"'\x60])\b|^.*?[([{<"'\x60]/s.exec(source.slice(start))?.[0] ?? ""),
  } = unclosed;
  // Another closer on the opener's own line needs no pointing out.
  const isCut = unclosed.name
    ? /^[\r\n]/.test(found ?? "")
    : /^[)\]}]/.test(found ?? "") && locate(source, start).line < locate(source, pos).line;
  if (found !== null && !isCut) return "";
  return `; the ${name} opened at ${placeOf(source, start)} is not closed`;
}

function wordAt(source: string, pos: number): string | null {
  return /^(?:[\p{L}\p{N}_][\p{L}\p{N}\p{M}_]*|.)/su.exec(source.slice(pos))?.[0] ?? null;
}

function listOf(names: string[], { expected, unclosed }: Failure): string {
  // In a long list, descriptions and closers say more than operators do.
  const rank = (name: string): number => Number(!/^(?!end of input$)[^"']|^"[)\]},;]"$/.test(name));
  const ranked = [...names].sort((a, b) => rank(a) - rank(b));
  // What was asked for last is what the open construct goes on with, so it is never left out.
  const needed = [expected.flat().at(-1), unclosed && quote(unclosed.closer ?? "")];
  const late = ranked.slice(5).filter((name) => needed.includes(name) && name !== "end of input");
  const likeliest = [...ranked.slice(0, 6 - late.length), ...late];
  const shown =
    names.length > 7 ? [...likeliest, `one of ${String(names.length - 6)} others`] : names;
  return [shown.slice(0, -1).join(", "), ...shown.slice(-1)].filter(Boolean).join(" or ");
}

/** Quotes text from the input, with invisible characters escaped. */
export function showText(text: string): string {
  const quoted = quote(text.length > 40 ? `${text.slice(0, 40)}…` : text);
  return quoted.replace(/(?! )[\p{C}\p{Z}]/gu, (char) => {
    const code = (char.codePointAt(0) ?? 0).toString(16);
    return code.length > 4 ? `\\u{${code}}` : `\\u${code.padStart(4, "0")}`;
  });
}
