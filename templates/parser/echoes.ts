// %same and %times, which depend on text that has been read.

import { quote } from "../base/failure.js";
import { partOf } from "../base/pieces.js";
import { Scanning } from "./scanning.js";
import { TokenVerbs } from "./tokens.js";

export abstract class Echoes extends partOf("Parser", Scanning, TokenVerbs) {
  /** `%same`. A label that is absent, or has an error node in place of its text, asks for nothing. */
  expectSame(text: string | null, end = this.matchSame(this.pos, text)): void {
    if (typeof text === "string" && text !== "" && !this.eatToken(end, quote(text))) this.fail();
  }

  /** `%same` where `%word` applies: text that ends as a word does must not be followed by more of one. */
  expectSameWord(text: string | null): void {
    const end = this.matchSame(this.pos, text);
    const last = end - (end > 1 && this.codePointAt(end - 2) > 0xffff ? 2 : 1);
    this.expectSame(text, end <= this.pos || this.endsWord(last) ? end : this.asWord(end));
  }

  matchSame(pos: number, text: string | null): number {
    return typeof text === "string" ? this.matchText(pos, text) : pos;
  }

  /** How many rounds `%times` tries. Each takes some text, so there is no use in more than this. */
  roundsFor(count: number): number {
    return this.isCount(count) ? Math.min(count, this.source.length + 1) : this.fail();
  }

  isCount(count: number): boolean {
    return Number.isInteger(count) && count >= 0;
  }
}
