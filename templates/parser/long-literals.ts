// Finds the next literal, in a grammar where some are longer than one character.

import { END } from "../base/characters.js";
import { LITERALS } from "../base/grammar.js";
import { partOf } from "../base/pieces.js";
import { Cursor } from "./cursor.js";

export abstract class LongLiterals extends partOf("Parser", Cursor) {
  override moveTo(pos: number, code = this.codeAt(pos)): void {
    this.pos = pos;
    this.code = code;
    let next = "";
    let node = code === END ? undefined : LITERALS.longer?.[code];
    while (node !== undefined) {
      pos++;
      const isLast = pos === this.source.length;
      if (node.text !== "" && (isLast || !node.isWord || this.endsWord(pos))) next = node.text;
      // Whether the beginning of a keyword counts depends on what is expected.
      if (isLast && node.longer && /\W/.test(String.fromCharCode(code))) this.sawEnd = true;
      node = isLast ? undefined : node.longer?.[this.source.charCodeAt(pos)];
    }
    this.next = next;
  }
}
