// The parser's place in the input.

import { END } from "../base/characters.js";
import type { Failure } from "../base/failure.js";
import { GrammarMembers, type State } from "../base/grammar.js";
import { partOf } from "../base/pieces.js";
import type { Options } from "../base/types.js";

/** An offset beyond every source. */
export const NEVER = 0x3fffffff;

export abstract class Cursor extends partOf("Parser", GrammarMembers) {
  source = "";
  readonly options: Options;
  /** Where the next token starts, and the code of the character there. */
  pos = 0;
  code = END;
  /** The longest of the grammar's literals that stands at `pos`. */
  next = "";
  /** Where the last token ended. */
  end = 0;
  state!: State;
  /** Noting what was expected takes time, so it is done only from this offset on. */
  notesFrom = NEVER;
  /** The furthest failure so far. */
  failure: Failure;
  sawEnd = false;

  constructor(source: string, options: Options, notesFrom: number) {
    super();
    if (typeof source !== "string") throw new TypeError("The source to parse must be a string");
    this.source = source;
    this.options = options;
    this.notesFrom = notesFrom;
    this.failure = { pos: notesFrom, expected: [] };
  }

  moveTo(pos: number, code = this.codeAt(pos)): void {
    this.pos = pos;
    this.code = code;
    this.next = code >>> 7 === 0 ? String.fromCharCode(code) : "";
  }

  /** Reading past the end of a string would deoptimise every caller, hence the guard. */
  codeAt(pos: number): number {
    if (pos < this.source.length) return this.source.charCodeAt(pos);
    return this.pastEnd(pos);
  }

  pastEnd(pos: number): number {
    this.sawEnd ||= pos === this.source.length;
    return END;
  }

  codePointAt(pos: number): number {
    return pos < this.source.length ? (this.source.codePointAt(pos) ?? END) : this.codeAt(pos);
  }

  /** Where the code point at `pos` ends. */
  afterChar(pos: number): number {
    return pos + (this.codePointAt(pos) > 0xffff ? 2 : 1);
  }

  peek(): string {
    return this.next;
  }

  /** The text of the tokens consumed since `start`, with the gaps between them. */
  textFrom(start: number): string {
    return this.source.slice(start, this.end);
  }

  /** Where a node starts that may have matched nothing. */
  startOf(start: number): number {
    return Math.min(start, this.end);
  }
}
