// The verbs for literals. `sees` only looks, `at` also notes a miss, `eat` also consumes, and
// `expect` fails where `eat` would say no.

import { partOf } from "../base/pieces.js";
import { Failing } from "./failing.js";

export abstract class Literals extends partOf("Parser", Failing) {
  sees(text: string): boolean {
    return this.next === text;
  }

  seesAny(texts: Set<string>): boolean {
    return this.next !== "" && texts.has(this.next);
  }

  at(text: string, opening?: number): boolean {
    return this.sees(text) || (this.pos >= this.notesFrom && this.missLiteral(text, opening));
  }

  eat(text: string, opening?: number): boolean {
    if (!this.at(text, opening)) return false;
    this.advanceTo(this.pos + text.length);
    return true;
  }

  expect(text: string, opening?: number): void {
    if (!this.eat(text, opening)) this.fail();
  }

  /** For a literal that only leads to an error, so that no message offers it. */
  eatUnlisted(text: string): boolean {
    return this.sees(text) ? this.eat(text) : this.miss();
  }

  eatOneOf<Text extends string>(texts: readonly Text[]): Text | undefined {
    for (const text of texts) if (this.eat(text)) return text;
    return undefined;
  }

  /** Gives a literal that ignores case as the input spells it. */
  eatSpelling(...texts: string[]): string | undefined {
    const { pos } = this;
    const text = this.eatOneOf(texts);
    return text === undefined ? text : this.spellingOf(text, pos);
  }

  spellingOf(text: string, pos: number): string {
    return this.source.slice(pos, pos + text.length);
  }
}
