// What the parser is tried on: parts of the source and made-up tokens, put together.

import type { Options } from "../base/types.js";
import { SEPARATOR } from "./grammar.js";
import { EditorParser } from "./parser.js";

/** Only its `length`, `slice` and `concat` are used, so that a scanner's tokens can stand in. */
export type Passage = string;

export function textOfPassage(passage: Passage): string {
  return passage;
}

/** One literal, or with a name, one token. */
export function madeUp(text: string, _name?: string): Passage {
  return text;
}

/** Keeps the last word of one apart from the first of the other. */
export function joinPassages(before: Passage, after: Passage): Passage {
  const wouldMerge = /\w/.test(before.slice(-1)) && /^\w/.test(after);
  return before + (wouldMerge ? SEPARATOR : "") + after;
}

export function readerOf(passage: Passage, options: Options): EditorParser {
  return new EditorParser(passage, options);
}
