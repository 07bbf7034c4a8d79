// The parser's place among a scanner's tokens, and what matches one.

import { NO_MATCH, type Trie } from "../base/characters.js";
import type { Expected } from "../base/failure.js";
import { partOf } from "../base/pieces.js";
import { Commenting } from "../parser/comments.js";
import { Echoes } from "../parser/echoes.js";
import { Literals } from "../parser/literals.js";
import { isCommentToken, SkipMembers, type AnyToken, type ScannerToken } from "./generated.js";
import { currentStream } from "./stream.js";

export abstract class TokenCursor extends partOf(
  "Parser",
  SkipMembers,
  Commenting,
  Echoes,
  Literals,
) {
  readonly stream = currentStream();
  /** The token that was last looked at, which is as a rule the one at `pos`. */
  token: AnyToken | undefined;
  index = -1;
  tokenStart = -1;
  tokenEnd = 0;

  override advanceTo(end: number): void {
    this.end = end;
    this.pos = this.skipGap(end);
    this.next = this.token && this.pos < this.source.length ? this.literalOf(this.token.text) : "";
  }

  /** Where the next token starts that is not skipped. */
  override skipGap(pos: number): number {
    const { stream } = this;
    this.lookAt(pos === this.tokenEnd ? this.index + 1 : stream.indexAfter(pos, this.index));
    while (this.token !== undefined && this.skips(this.token)) this.lookAt(this.index + 1);
    return Math.min(this.tokenStart, this.source.length);
  }

  lookAt(index: number): void {
    const { stream } = this;
    const token = index < stream.tokens.length ? stream.tokens[index] : undefined;
    this.token = token;
    this.index = index;
    this.tokenStart = token === undefined ? stream.text.length : stream.startOf(token, index);
    this.tokenEnd = token === undefined ? NO_MATCH : this.tokenStart + (token.text.length || 1);
  }

  passesComment(token: AnyToken): boolean {
    if (!isCommentToken(token)) return false;
    this.noteComment(this.tokenStart, this.tokenEnd);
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
    if (pos >= this.source.length) return undefined;
    if (pos !== this.tokenStart) this.lookAt(this.stream.indexAfter(pos, this.index));
    return pos === this.tokenStart ? this.token : undefined;
  }

  /** Where the token ends that was last looked at, if it `fits`. */
  tokenIf(fits: boolean): number {
    return fits ? this.tokenEnd : NO_MATCH;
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
    const isWhole = this.stream.endAt(this.stream.indexAfter(end - 1)) === end;
    return isWhole && this.source.startsWith(text, pos) ? end : NO_MATCH;
  }

  override isAmong(texts: Trie, start: number, end: number): boolean {
    const text = this.tokenAt(start)?.text ?? "";
    return this.tokenIf(true) === end && entryOf(texts, text) !== "";
  }

  /** Finding `end` has looked at the token. */
  override tryTake(end: number, expected?: Expected): string | undefined {
    const { token } = this;
    return this.eatToken(end, expected) ? token?.text : undefined;
  }

  override take(end: number, expected?: Expected): string {
    const { token } = this;
    return this.eatToken(end, expected) && token ? token.text : this.fail();
  }

  override spellingOf(text: string, pos: number): string {
    return this.stream.tokens[this.stream.indexAfter(pos, this.index)]?.text ?? text;
  }

  /** The index of the token after the last one matched. */
  indexAfterEnd(): number {
    return this.stream.indexAfter(this.end, this.index);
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
