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
  /** The positions of the empty tokens. */
  readonly empties: number[] = [];
  /** For each token, how many empty ones come before it; undefined where there are none at all. */
  readonly shifts: Int32Array | undefined;

  constructor(input: string, tokens: readonly AnyToken[]) {
    this.input = this.text = input;
    this.tokens = tokens;
    if (!checkTokens(tokens, input.length)) return;
    const { empties } = this;
    const shifts = new Int32Array(tokens.length);
    this.shifts = shifts;
    let [text, copied] = ["", 0];
    tokens.forEach((token, index) => {
      shifts[index] = empties.length;
      if (token.text !== "") return;
      empties.push(token.offset + empties.length);
      text += input.slice(copied, token.offset) + PLACEHOLDER;
      copied = token.offset;
    });
    this.text = text + input.slice(copied);
  }

  /** The position of the token at `index`. */
  startOf(token: AnyToken, index: number): number {
    return this.shifts === undefined ? token.offset : token.offset + (this.shifts[index] ?? 0);
  }

  endAt(index: number): number {
    const token = index >= 0 && index < this.tokens.length ? this.tokens[index] : undefined;
    if (token === undefined) return index < 0 ? 0 : this.text.length + 1;
    return this.startOf(token, index) + (token.text.length || 1);
  }

  /** The index of the first token that ends after a position. It is quickest just before `near`. */
  indexAfter(pos: number, near = 0): number {
    let low = 0;
    let high = this.tokens.length;
    for (let step = 1; near > 0 && this.endAt(near) > pos; step *= 2) {
      high = near;
      near -= step;
    }
    if (near > 0) low = Math.min(near + 1, high);
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.endAt(middle) <= pos) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The offset in the input of a position. */
  offsetOf(pos: number): number {
    return this.empties.length === 0 ? pos : pos - countUpTo(this.empties, pos - 1);
  }

  /** The offset at which the text before a position ends. Empty tokens do not lengthen a span. */
  endBefore(pos: number, next = this.indexAfter(pos)): number {
    const { tokens } = this;
    let index = next - 1;
    if (index < 0 || this.endAt(index) !== pos) return this.offsetOf(pos);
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

/** Throws unless they are tokens, in order and within the input. Tells whether any is empty. */
function checkTokens(tokens: readonly (AnyToken | undefined)[], limit: number): boolean {
  let end = 0;
  let hasEmpty = false;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    if (typeof token?.text !== "string" || !Number.isInteger(token.offset) || token.offset < end)
      throw faultOf(token, end);
    end = token.offset + token.text.length;
    if (end > limit) throw faultOf(token, 0);
    if (end === token.offset) hasEmpty = true;
  }
  return hasEmpty;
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
