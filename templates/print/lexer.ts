// Members of the parser that let the printer try its scanners on any text.

import { NO_MATCH } from "../cursor.js";
import { Failure } from "../errors.js";
import type { Skipping } from "../generated.js";
import { Memory } from "../memory.js";

/** The name of a token rule, or a sticky pattern. */
export type Scanner = string | RegExp;

export abstract class Lexer extends Memory {
  protected abstract endOfNamed(name: string, pos: number): number;

  endOfToken(scanner: Scanner, text: string, pos: number): number {
    if (typeof scanner !== "string") {
      scanner.lastIndex = pos;
      return scanner.test(text) ? scanner.lastIndex : NO_MATCH;
    }
    this.turnTo(text);
    try {
      return this.endOfNamed(scanner, pos);
    } catch (thrown) {
      if (thrown instanceof Failure) return NO_MATCH;
      throw thrown;
    }
  }

  endOfGap(skipping: Skipping, text: string, pos: number): number {
    if (skipping === "nothing") return pos;
    // #if modes
    this.skipping = skipping;
    // #end
    this.turnTo(text);
    return this.skipGap(pos);
  }

  /** Whether the characters on both sides of `pos` belong to %word. */
  splitsWord(text: string, pos: number): boolean {
    this.turnTo(text);
    return (
      !this.endsWord(pos) && !this.endsWord(pos - (this.codePointAt(pos - 2) > 0xffff ? 2 : 1))
    );
  }

  protected turnTo(text: string): void {
    this.source = text;
    // #if rememberScan
    this.scanned.clear();
    // #end
  }
}
