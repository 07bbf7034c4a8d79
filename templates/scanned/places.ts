// Wherever a position leaves the parser, it becomes an offset in the input. See `TokenStream`.

import { ParseError, showText } from "../base/errors.js";
import { quote } from "../base/failure.js";
import { locate } from "../base/locate.js";
import { partOf } from "../base/pieces.js";
import type { ErrorNode, ParseOptions, Span } from "../base/types.js";
import { Actions, type Blamed, type Position } from "../parser/actions.js";
import { Lookahead } from "../parser/lookahead.js";
import type { Success } from "../parser/running.js";
import { TokenCursor } from "./cursor.js";
import { TOKEN_NAMES } from "./generated.js";
import { currentStream } from "./stream.js";

export abstract class Places extends partOf("Parser", TokenCursor, Actions, Lookahead) {
  override startOf(start: number): number {
    const { stream } = this;
    if (stream.empties.length === 0) return Math.min(start, this.end);
    return Math.min(stream.offsetOf(start), this.lastEnd());
  }

  lastEnd(): number {
    const { stream, end } = this;
    return stream.empties.length === 0 ? end : stream.endBefore(end, this.indexAfterEnd());
  }

  override textFrom(start: number): string {
    return this.stream.input.slice(this.startOf(start), this.lastEnd());
  }

  override locationFrom(start: number): { start: Position; end: Position } {
    const { input } = this.stream;
    const at = (offset: number): Position => ({ offset, ...locate(input, offset) });
    const from = this.stream.offsetOf(start);
    return { start: at(from), end: at(Math.max(from, this.lastEnd())) };
  }

  override refuse(start: number, reason: string, at?: Blamed): never {
    const positionOf = (place: number | Position): number =>
      this.stream.positionOf(typeof place === "number" ? place : place.offset);
    return at
      ? this.raise(reason, positionOf(at.start), positionOf(at.end))
      : this.raise(reason, start);
  }

  override isNodeOf(types: string[], value: unknown, start: number): boolean {
    const node = value as { type?: string; start?: number } | null | undefined;
    return types.includes(node?.type ?? "") && node?.start === this.startOf(start);
  }

  override succeed(value: unknown, limit: number): Success {
    const { stream } = this;
    const spans: Span[] = [];
    for (let own = this.comments; own; own = own.previous)
      if (own.end <= limit) spans.push(stream.spanOf(own));
    for (const { start, end } of spans.reverse())
      this.options.onComment?.({ text: stream.input.slice(start, end), start, end });
    return { value, end: this.end };
  }
}

export function errorNode(_text: string, span: Span, expected: string[]): ErrorNode {
  const stream = currentStream();
  const { start, end } = stream.spanOf(span);
  return { type: "Error", expected, skipped: stream.input.slice(start, end), start, end };
}

export function placeOf(source: string, pos: number): string {
  const stream = currentStream();
  const { line, column } =
    source === stream.text ? locate(stream.input, stream.offsetOf(pos)) : locate(source, pos);
  return [line, column].join(":");
}

/** The same error, with its places in the input. */
export function inInput(error: ParseError, { fileName }: ParseOptions): ParseError {
  const stream = currentStream();
  const { expected, found, fix, incomplete } = error;
  const token = stream.tokens[stream.indexAfter(error.start)];
  let { reason } = error;
  // An empty token goes by its name, and "<=" is not called "<" where that is what was expected.
  if (token && found !== null && (token.text === "" || expected.includes(quote(found)))) {
    const name = TOKEN_NAMES.get(token.type ?? "") ?? token.type ?? "";
    const shown = token.text === "" ? name : showText(token.text);
    const at = reason.lastIndexOf(showText(found));
    if (at >= 0) reason = reason.slice(0, at) + shown + reason.slice(at + showText(found).length);
  }
  const own = new ParseError(reason, stream.input, stream.spanOf(error), expected, fileName);
  const blame = stream.spanOf(error.blame);
  own.blame = { ...blame, ...locate(stream.input, blame.start) };
  own.fix = fix && { ...stream.spanOf(fix), text: fix.text };
  own.incomplete = incomplete;
  return own;
}

/** The scanner runs once for each call, so mended text cannot be read again. */
export function canReadAgain(): boolean {
  return false;
}
