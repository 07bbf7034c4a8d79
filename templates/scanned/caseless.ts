// For a grammar with %scanner whose keywords may be written in any case.

import { LITERALS } from "../base/grammar.js";
import { partOf } from "../base/pieces.js";
import { entryOf, TokenCursor } from "./cursor.js";

export abstract class CaselessTokens extends partOf("Parser", TokenCursor) {
  /** The literal as the grammar spells it. */
  override literalOf(text: string): string {
    return entryOf(LITERALS, text);
  }
}
