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
    const file = fileName === undefined ? "" : `${fileName}:`;
    super(`${file}${placeOf(source, at.start)}: ${reason}`);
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
    return `${this.message}\n${excerpt(this.#source, this)}`;
  }
}

export function excerpt(source: string, at: ParseError["blame"]): string {
  const { start, column } = at;
  const left = source.slice(start - Math.min(column - 1, 60), start);
  const before = column > 61 ? `…${left}` : left;
  const [rest = ""] = source.slice(start, start + 61).split(/[\r\n]/);
  const line = before + (rest.length > 60 ? `${rest.slice(0, 60)}…` : rest);
  const signs = before.match(/\P{M}\p{M}*(?:\u200D\P{M}\p{M}*)*|./gu) ?? [];
  const padding = signs.map(blankAsWideAs).join("");
  return `${line.replace(/[^\P{Cc}\t]|\p{Cs}/gu, "\uFFFD")}\n${padding}^`;
}

function blankAsWideAs(char: string): string {
  if (/^[\t\p{Cf}\p{M}]/u.test(char)) return char === "\t" ? char : "";
  const wide = /[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF]/;
  const alsoWide = /[\uFF01-\uFF60\u{20000}-\u{3FFFD}\p{EPres}]|\uFE0F/u;
  return wide.test(char) || alsoWide.test(char) ? "  " : " ";
}

export function toError(failure: Failure, source: string, { fileName }: ParseOptions): ParseError {
  const { pos, raised } = failure;
  const [expected, found] = [expectedBy(failure), wordAt(source, pos)];
  const shown = found === null ? "end of input" : showText(found);
  const wanted = listOf(expected, failure);
  const head = wanted ? `Expected ${wanted} but found` : "Unexpected";
  const at = { start: pos, end: pos + (found?.length ?? 0) };
  const text = raised?.reason ?? `${head} ${shown}${hintFor(failure, source)}`;
  const error = new ParseError(text, source, raised ?? at, expected, fileName);
  error.incomplete = isIncomplete(failure, source);
  return error;
}

/** Text that the grammar has refused stays refused, unless its last word can grow. */
export function isIncomplete(failure: Failure, source: string): boolean {
  const { pos, raised, sawEnd = false } = failure;
  if (pos < source.length || !raised) return sawEnd || pos >= source.length;
  return !raised.isTooDeep && /^$|\w$/.test(source.slice(raised.start));
}

/** Names the bracket, string or comment that was left open. */
export function hintFor({ pos, unclosed }: Failure, source: string): string {
  if (!unclosed) return "";
  const opener = /^\w+(?![([{<"'\x60])\b|^.*?[([{<"'\x60]/s;
  const [text = ""] = opener.exec(source.slice(unclosed.start)) ?? [];
  const { start, name = quote(text) } = unclosed;
  // Another closer on the opener's own line needs no pointing out.
  const isCut = unclosed.name ? /^[\r\n]/ : /^[)\]}]/;
  const isAbove = name === unclosed.name || /[\r\n]/.test(source.slice(start, pos));
  if (pos < source.length && !(isAbove && isCut.test(source.charAt(pos)))) return "";
  return `; the ${name} opened at ${placeOf(source, start)} is not closed`;
}

export function wordAt(source: string, pos: number): string | null {
  const word = /^(?:[\p{L}\p{N}_][\p{L}\p{N}\p{M}_]*|.)/su;
  return word.exec(source.slice(pos))?.[0] ?? null;
}

function listOf(names: string[], { expected, unclosed }: Failure): string {
  if (names.length > 7) {
    // Descriptions and closers say more than operators do.
    const first = /^(?!end of input$)[^"']|^"[)\]},;]"$/;
    const ranked = [...names.filter((name) => first.test(name)), ...names];
    const all = [...new Set(ranked)];
    // The open construct goes on with what was asked for last.
    const needed = [expected.flat().pop(), quote(unclosed?.closer ?? "")];
    const late = all.slice(5).filter((name) => needed.includes(name) && name !== "end of input");
    const others = `one of ${String(names.length - 6)} others`;
    names = [...all.slice(0, 6 - late.length), ...late, others];
  }
  const parts = [names.slice(0, -1).join(", "), ...names.slice(-1)];
  return parts.filter(Boolean).join(" or ");
}

/** Quotes text from the input, with invisible characters escaped. */
export function showText(text: string): string {
  const quoted = quote(text.length > 40 ? `${text.slice(0, 40)}…` : text);
  return quoted.replace(/(?! )[\p{C}\p{Z}]/gu, (char) => {
    const code = (char.codePointAt(0) ?? 0).toString(16);
    return code.length > 4 ? `\\u{${code}}` : `\\u${code.padStart(4, "0")}`;
  });
}
