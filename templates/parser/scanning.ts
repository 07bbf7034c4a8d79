// What scanners call. Each gives the offset at which its text ends, or NO_MATCH.

import { NO_MATCH, type Trie } from "../base/characters.js";
import { partOf } from "../base/pieces.js";
import { Cursor } from "./cursor.js";

export abstract class Scanning extends partOf("Parser", Cursor) {
  matchText(pos: number, text: string): number {
    return this.hasText(pos, text) ? pos + text.length : NO_MATCH;
  }

  hasText(pos: number, text: string): boolean {
    for (let index = 0; index < text.length; index++)
      if (this.codeAt(pos + index) !== text.charCodeAt(index)) return false;
    return true;
  }

  /** `lower` is ASCII, in lower case. */
  matchCaseless(pos: number, lower: string): number {
    for (let index = 0; index < lower.length; index++) {
      const code = this.codeAt(pos + index);
      const folded = code >= 0x41 && code <= 0x5a ? code + 0x20 : code;
      if (folded !== lower.charCodeAt(index)) return NO_MATCH;
    }
    return pos + lower.length;
  }

  matchPattern(pos: number, sticky: RegExp): number {
    sticky.lastIndex = pos;
    return sticky.test(this.source) ? sticky.lastIndex : NO_MATCH;
  }

  matchOneOf(pos: number, texts: readonly string[]): number {
    const code = this.codeAt(pos);
    for (const text of texts) {
      if (text.charCodeAt(0) === code && this.hasText(pos, text)) return pos + text.length;
    }
    return NO_MATCH;
  }

  /** Where `text` next occurs, or else the end of the source. */
  findEnd(pos: number, text: string): number {
    const found = this.source.indexOf(text, pos);
    return found < 0 ? Math.max(pos, this.source.length) : found;
  }

  /** Passes all code points that `fits` accepts. */
  skipWhile(pos: number, fits: (code: number) => boolean): number {
    for (let code = this.codePointAt(pos); fits(code); code = this.codePointAt(pos))
      pos += code > 0xffff ? 2 : 1;
    return pos;
  }

  /** Whether the text from `start` to `end` is one of `texts`. */
  isAmong(texts: Trie, start: number, end: number): boolean {
    let node: Trie | undefined = texts;
    for (let pos = start; node && pos < end; pos++) node = node.longer?.[this.codeAt(pos)];
    return node !== undefined && node.text !== "";
  }
}
