// For a grammar in which one literal begins another, as "<" begins "<=".

import { PREFIXES } from "../base/grammar.js";
import { partOf } from "../base/pieces.js";
import { Literals } from "./literals.js";

export abstract class Prefixes extends partOf("Parser", Literals) {
  override sees(text: string): boolean {
    const { next } = this;
    return next === text || (next.length > 1 && next.startsWith(text) && PREFIXES.has(text));
  }
}
