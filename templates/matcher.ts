// The verbs with which rules match literals and tokens. `sees` only looks; `at` also notes a miss;
// `eat` also consumes; `expect` and `take` fail where `eat` and `tryTake` would say no.

import { NO_MATCH } from "./cursor.js";
import type { Expected } from "./errors.js";
import { Failing } from "./failing.js";

/** What a rule gives when it fails, where `undefined` could be its value. */
export const FAILED = Symbol("failed");

const LINE_REST = /[^\r\n]*/y;

/** A test of a character's code, which looks ASCII up in a table. */
export function charTest(pattern: RegExp): (code: number) => boolean {
  const matches = (code: number): boolean => pattern.test(String.fromCodePoint(code));
  const ascii = new Uint8Array(0x80).map((_, code) => Number(matches(code)));
  return (code) => code >= 0 && (code < 0x80 ? ascii[code] === 1 : matches(code));
}

export abstract class Matcher extends Failing {
  protected abstract endsWord(pos: number): boolean;

  protected at(code: number, opening?: number): boolean {
    if (this.next === code) return true;
    if (this.tracking) this.missLiteral(String.fromCharCode(code), opening);
    return false;
  }

  protected eat(code: number, opening?: number): boolean {
    if (!this.at(code, opening)) return false;
    this.advanceTo(this.pos + 1);
    return true;
  }

  protected expect(code: number, opening?: number): void {
    if (!this.eat(code, opening)) this.fail();
  }

  protected seesText(text: string): boolean {
    if (this.next !== text.charCodeAt(0)) return false;
    // #if recovery
    if (this.inserted !== "") return this.inserted === text;
    // #end
    return this.source.startsWith(text, this.pos);
  }

  protected atText(text: string): boolean {
    if (this.seesText(text)) return true;
    if (this.tracking) this.missLiteral(text);
    return false;
  }

  protected eatText(text: string): boolean {
    if (!this.atText(text)) return false;
    this.advanceTo(this.pos + text.length);
    return true;
  }

  protected tryText<Text extends string>(text: Text): Text | undefined {
    return this.eatText(text) ? text : undefined;
  }

  protected expectText(text: string): void {
    if (!this.eatText(text)) this.fail();
  }

  protected seesWord(word: string): boolean {
    if (this.next !== word.charCodeAt(0)) return false;
    // #if recovery
    if (this.inserted !== "") return this.inserted === word;
    // #end
    return this.source.startsWith(word, this.pos) && this.endsWord(this.pos + word.length);
  }

  protected atWord(word: string): boolean {
    if (this.seesWord(word)) return true;
    if (this.tracking) this.missLiteral(word);
    return false;
  }

  protected eatWord(word: string): boolean {
    if (!this.atWord(word)) return false;
    this.advanceTo(this.pos + word.length);
    return true;
  }

  protected tryWord<Word extends string>(word: Word): Word | undefined {
    return this.eatWord(word) ? word : undefined;
  }

  protected expectWord(word: string): void {
    if (!this.eatWord(word)) this.fail();
  }

  protected seesCaseless(text: string): boolean {
    const first = text.charCodeAt(0);
    // The two cases of an ASCII letter differ in one bit.
    if ((this.next | first) < 0x80 && (this.next | 0x20) !== (first | 0x20)) return false;
    // #if recovery
    if (this.inserted !== "") return this.inserted === text;
    // #end
    return this.matchCaseless(this.pos, text) !== NO_MATCH;
  }

  protected seesCaselessWord(word: string): boolean {
    if (!this.seesCaseless(word)) return false;
    // #if recovery
    if (this.inserted !== "") return true;
    // #end
    return this.endsWord(this.pos + word.length);
  }

  protected eatCaseless(text: string, seen = this.seesCaseless(text)): boolean {
    if (seen) this.advanceTo(this.pos + text.length);
    else if (this.tracking) this.missLiteral(text);
    return seen;
  }

  protected eatCaselessWord(word: string): boolean {
    return this.eatCaseless(word, this.seesCaselessWord(word));
  }

  protected tryCaseless(text: string, seen = this.seesCaseless(text)): string | undefined {
    const { pos } = this;
    // #if recovery
    if (this.inserted !== "") return this.eatCaseless(text, seen) ? text : undefined;
    // #end
    return this.eatCaseless(text, seen) ? this.source.slice(pos, pos + text.length) : undefined;
  }

  protected tryCaselessWord(word: string): string | undefined {
    return this.tryCaseless(word, this.seesCaselessWord(word));
  }

  /** Consumes a literal that was `seen`. It leads only to an error, so no message offers it. */
  protected eatUnlisted(text: string, seen: boolean): boolean {
    if (!seen) return !!this.miss();
    this.advanceTo(this.pos + text.length);
    return true;
  }

  protected eatOneOf<Text extends string>(texts: readonly Text[]): Text | undefined {
    for (const text of texts) if (this.eatText(text)) return text;
    return undefined;
  }

  protected eatOneWordOf<Word extends string>(words: readonly Word[]): Word | undefined {
    for (const word of words) if (this.eatWord(word)) return word;
    return undefined;
  }

  /** Whether a scanner that gave `end` has matched the next token. */
  protected matched(end: number): boolean {
    // #if recovery
    if (this.inserted !== "") return false;
    // #end
    return end !== NO_MATCH;
  }

  protected eatToken(end: number, expected?: Expected): boolean {
    if (!this.matched(end)) return !!this.miss(expected);
    if (end > this.pos) this.advanceTo(end);
    return true;
  }

  protected tryTake(end: number, expected?: Expected): string | undefined {
    if (!this.matched(end)) return this.miss(expected);
    const text = this.source.slice(this.pos, end);
    if (end > this.pos) this.advanceTo(end);
    return text;
  }

  protected take(end: number, expected?: Expected): string {
    return this.tryTake(end, expected) ?? this.fail();
  }

  /** The text of the tokens consumed since `start`, with the gaps between them. */
  protected textFrom(start: number): string {
    return this.source.slice(start, this.end);
  }

  /** The span of a node that may have matched nothing. */
  protected startOf(start: number): number {
    return Math.min(start, this.end);
  }

  protected matchText(pos: number, text: string): number {
    return this.source.startsWith(text, pos) ? pos + text.length : NO_MATCH;
  }

  protected matchCaseless(pos: number, text: string): number {
    const end = pos + text.length;
    return this.source.slice(pos, end).toLowerCase() === text.toLowerCase() &&
      end <= this.source.length
      ? end
      : NO_MATCH;
  }

  protected matchOneOf(pos: number, texts: readonly string[]): number {
    const code = this.codeAt(pos);
    for (const text of texts) {
      if (text.charCodeAt(0) === code && this.source.startsWith(text, pos))
        return pos + text.length;
    }
    return NO_MATCH;
  }

  /** Where `text` next occurs, or else the end of the source. */
  protected findEnd(pos: number, text: string): number {
    const found = this.source.indexOf(text, pos);
    return found < 0 ? Math.max(pos, this.source.length) : found;
  }

  /** Lines are long enough for a regular expression to beat a loop. */
  protected findLineEnd(pos: number): number {
    LINE_REST.lastIndex = pos;
    return LINE_REST.test(this.source) ? LINE_REST.lastIndex : pos;
  }

  /** Where the next character ends, if it `fits`. */
  protected charIf(fits: boolean): number {
    return fits ? this.afterChar(this.pos) : NO_MATCH;
  }

  protected asWord(end: number): number {
    return end !== NO_MATCH && this.endsWord(end) ? end : NO_MATCH;
  }
}
