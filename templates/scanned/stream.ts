// The tokens of one call of the API.

import { countUpTo } from "../base/locate.js";
import type { Options, Span } from "../base/types.js";
import { isCommentToken, isSkippedToken, runScanner, type AnyToken } from "./generated.js";

export type TokenOf<Given> = Given extends Iterable<infer Own> ? Own : AnyToken;

/** Stands for an empty token. Recovery takes a control character for layout. */
const PLACEHOLDER = "\u0001";

/**
 * The parser's positions are offsets in `text`. That is the `input` with one more character for each
 * empty token, so that every token has a position of its own, at which it can fail or be remembered.
 */
export class TokenStream {
  readonly input: string;
  readonly text: string;
  readonly tokens: readonly AnyToken[];
  /** The position of each token, and then that of the end. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** The positions of the empty tokens. */
  readonly empties: number[] = [];

  constructor(input: string, tokens: readonly AnyToken[]) {
    const starts = new Int32Array(tokens.length + 1);
    const ends = new Int32Array(tokens.length + 1);
    const { empties } = this;
    const parts: string[] = [];
    let [end, copied] = [0, 0];
    for (let index = 0; index < tokens.length; index++) {
      const token = tokens[index];
      if (typeof token?.text !== "string" || !Number.isInteger(token.offset) || token.offset < end)
        throw faultOf(token, end);
      const { offset, text } = token;
      end = offset + text.length;
      if (end > input.length) throw faultOf(token, offset);
      starts[index] = offset + empties.length;
      if (end === offset) {
        empties.push(offset + empties.length);
        parts.push(input.slice(copied, offset), PLACEHOLDER);
        copied = offset;
      }
      ends[index] = end + empties.length;
    }
    this.input = input;
    this.text = empties.length === 0 ? input : [...parts, input.slice(copied)].join("");
    this.tokens = tokens;
    this.starts = starts.fill(this.text.length, tokens.length);
    this.ends = ends.fill(this.text.length + 1, tokens.length);
  }

  /** The index of the first token that ends after a position. */
  indexAfter(pos: number): number {
    return Math.min(countUpTo(this.ends, pos), this.tokens.length);
  }

  /** The offset in the input of a position. */
  offsetOf(pos: number): number {
    return this.empties.length === 0 ? pos : pos - countUpTo(this.empties, pos - 1);
  }

  /** The offset at which the text before a position ends. Empty tokens do not lengthen a span. */
  endBefore(pos: number, next = this.indexAfter(pos)): number {
    const { tokens, ends } = this;
    let index = next - 1;
    if (index < 0 || ends[index] !== pos) return this.offsetOf(pos);
    for (let token = tokens[index]; token; token = index > 0 ? tokens[--index] : undefined) {
      const isGap = index < next - 1 && (isSkippedToken(token) || isCommentToken(token));
      if (token.text !== "" && !isGap) return token.offset + token.text.length;
    }
    return 0;
  }

  /** The span in the input of the tokens between two positions. */
  spanOf(span: Span): Span {
    const start = this.offsetOf(span.start);
    return { start, end: Math.max(start, this.endBefore(span.end)) };
  }

  /** The first position of an offset. */
  positionOf(offset: number): number {
    return offset + this.empties.filter((pos, index) => pos - index < offset).length;
  }
}

function faultOf(token: Partial<AnyToken> | undefined, previousEnd: number): TypeError {
  const { text, offset = NaN } = token ?? {};
  const shown = `${String(token?.type)} ${JSON.stringify(text)} at offset ${String(token?.offset)}`;
  const fault =
    typeof text !== "string" || !Number.isInteger(offset) || offset < 0
      ? "needs a text and an offset"
      : offset < previousEnd
        ? `is out of order: the one before it ends at ${String(previousEnd)}`
        : "ends beyond the source";
  return new TypeError(`The token ${shown} ${fault}`);
}

export function tokensOf(source: string, options: Options): readonly AnyToken[] {
  if (typeof source !== "string") throw new TypeError("The source to parse must be a string");
  const given: unknown = runScanner(source, options);
  if (typeof given !== "object" || given === null || !(Symbol.iterator in given))
    throw new TypeError("%scanner must give an iterable of tokens");
  return Array.isArray(given) ? (given as AnyToken[]) : [...(given as Iterable<AnyToken>)];
}

/** A call of the API may make several parsers, and they all read these tokens. */
export const streams: TokenStream[] = [];

export function currentStream(): TokenStream {
  return streams[streams.length - 1] ?? new TokenStream("", []);
}

export function overTokens<T>(
  source: string,
  options: Options,
  run: (stream: TokenStream) => T,
): T {
  streams.push(new TokenStream(source, tokensOf(source, options)));
  try {
    return run(currentStream());
  } finally {
    streams.pop();
  }
}
