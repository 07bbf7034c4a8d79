// Members of the parser that let the printer try its scanners on any text.

import { NO_MATCH } from "../base/characters.js";
import { HALT } from "../base/failure.js";
import type { Skipping } from "../base/grammar.js";
import { partOf } from "../base/pieces.js";
import { SkipModes } from "../parser/skipping.js";

/** The name of a token rule, or a sticky pattern. */
export type Scanner = string | RegExp;

export abstract class Lexer extends partOf("Parser", SkipModes) {
  abstract endOfNamed(name: string, pos: number): number;

  endOfToken(scanner: Scanner, text: string, pos: number): number {
    if (typeof scanner !== "string") {
      scanner.lastIndex = pos;
      return scanner.test(text) ? scanner.lastIndex : NO_MATCH;
    }
    this.source = text;
    try {
      return this.endOfNamed(scanner, pos);
    } catch (thrown) {
      if (thrown === HALT) return NO_MATCH;
      throw thrown;
    }
  }

  endOfGap(skipping: Skipping, text: string, pos: number): number {
    if (skipping === "nothing") return pos;
    this.skipping = skipping;
    this.source = text;
    return this.skipGap(pos);
  }

  /** Whether the characters on both sides of `pos` belong to %word. */
  splitsWord(text: string, pos: number): boolean {
    this.source = text;
    return (
      !this.endsWord(pos) && !this.endsWord(pos - (this.codePointAt(pos - 2) > 0xffff ? 2 : 1))
    );
  }
}
