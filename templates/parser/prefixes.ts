// For a grammar in which one literal begins another, as "<" begins "<=".

import { PREFIXES } from "../base/grammar.js";
import { partOf } from "../base/pieces.js";
import { Literals } from "./literals.js";

export abstract class Prefixes extends partOf("Parser", Literals) {
  override sees(text: string): boolean {
    if (this.next === text) return true;
    // The first characters are compared in any case, since literals may ignore it.
    const beginsAlike = (this.code | 0x20) === (text.charCodeAt(0) | 0x20);
    return beginsAlike && this.next.startsWith(text) && PREFIXES.has(text);
  }
}
