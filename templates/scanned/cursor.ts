// The parser's place among a scanner's tokens, and what matches one.

import { NO_MATCH, type Trie } from "../base/characters.js";
import type { Expected } from "../base/failure.js";
import { partOf } from "../base/pieces.js";
import { Commenting } from "../parser/comments.js";
import { Echoes } from "../parser/echoes.js";
import { isCommentToken, SkipMembers, type AnyToken, type ScannerToken } from "./generated.js";
import { currentStream } from "./stream.js";

export abstract class TokenCursor extends partOf(
  "Parser",
  SkipMembers,
  Commenting,
  Echoes,
) {
  readonly stream = currentStream();
  /** The token that was last looked at, which is as a rule the one at `pos`. */
  index = 0;

  override advanceTo(end: number): void {
    this.end = end;
    this.moveTo(this.skipGap(end));
  }

  /** Where the next token starts that is not skipped. */
  override skipGap(pos: number): number {
    const { stream } = this;
    const { tokens, starts } = stream;
    this.index = stream.ends[this.index] === pos ? this.index + 1 : stream.indexAfter(pos);
    for (; this.index < tokens.length; this.index++) {
      const token = tokens[this.index];
      if (token === undefined || !this.skips(token)) break;
    }
    return Math.min(starts[this.index] ?? pos, this.source.length);
  }

  passesComment(token: AnyToken): boolean {
    if (!isCommentToken(token)) return false;
    const { starts, ends } = this.stream;
    this.noteComment(starts[this.index] ?? 0, ends[this.index] ?? 0);
    return true;
  }

  override moveTo(pos: number): void {
    this.pos = pos;
    this.next = this.literalOf(this.tokenAt(pos)?.text ?? "");
  }

  literalOf(text: string): string {
    return text;
  }

  /** The token that starts at `pos`, if one does. */
  tokenAt(pos: number): AnyToken | undefined {
    const { stream } = this;
    if (pos >= this.source.length) return undefined;
    if (stream.starts[this.index] !== pos) this.index = stream.indexAfter(pos);
    return stream.starts[this.index] === pos ? stream.tokens[this.index] : undefined;
  }

  /** Where the token ends that was last looked at, if it `fits`. */
  tokenIf(fits: boolean): number {
    return fits ? (this.stream.ends[this.index] ?? NO_MATCH) : NO_MATCH;
  }

  matchAny(pos: number): number {
    return this.tokenIf(this.tokenAt(pos) !== undefined);
  }

  matchType(pos: number, name: string): number {
    const token = this.tokenAt(pos);
    return this.tokenIf(token?.type === name);
  }

  override matchText(pos: number, text: string): number {
    return this.tokenIf(this.tokenAt(pos)?.text === text);
  }

  override matchCaseless(pos: number, lower: string): number {
    const text = this.tokenAt(pos)?.text ?? "";
    return this.tokenIf(text.replace(/[A-Z]/g, (char) => char.toLowerCase()) === lower);
  }

  override matchPattern(pos: number, sticky: RegExp): number {
    const text = this.tokenAt(pos)?.text ?? "";
    sticky.lastIndex = 0;
    return this.tokenIf(sticky.test(text) && sticky.lastIndex === text.length);
  }

  /** The label may have matched several tokens. */
  override matchSame(pos: number, text: string | null): number {
    if (typeof text !== "string" || text === "") return pos;
    if (this.tokenAt(pos)?.text === text) return this.tokenIf(true);
    const end = pos + text.length;
    const isWhole = this.stream.ends[this.stream.indexAfter(end - 1)] === end;
    return isWhole && this.source.startsWith(text, pos) ? end : NO_MATCH;
  }

  override isAmong(texts: Trie, start: number, end: number): boolean {
    const text = this.tokenAt(start)?.text ?? "";
    return this.tokenIf(true) === end && entryOf(texts, text) !== "";
  }

  override tryTake(end: number, expected?: Expected): string | undefined {
    const token = this.tokenAt(this.pos);
    return this.eatToken(end, expected) ? token?.text : undefined;
  }

  override take(end: number, expected?: Expected): string {
    return this.tryTake(end, expected) ?? this.fail();
  }

  override spellingOf(text: string, pos: number): string {
    return this.stream.tokens[this.stream.indexAfter(pos)]?.text ?? text;
  }

  /** The index of the token after the last one matched. */
  indexAfterEnd(): number {
    const { stream, index, end } = this;
    if (index > 0 && stream.ends[index - 1] === end) return index;
    return index > 1 && stream.ends[index - 2] === end ? index - 1 : stream.indexAfter(end);
  }

  /** `token()` in user code. */
  lastToken(): ScannerToken {
    const token: unknown = this.stream.tokens[this.indexAfterEnd() - 1];
    return token as ScannerToken;
  }
}

/** The one of `texts` that is `text`, or else "". */
export function entryOf(texts: Trie, text: string): string {
  let node: Trie | undefined = texts;
  for (let pos = 0; node && pos < text.length; pos++) node = node.longer?.[text.charCodeAt(pos)];
  return node?.text ?? "";
}
