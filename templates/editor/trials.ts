// Asks the parser about texts that are made up.

import type { Options } from "../base/types.js";
import { NEVER } from "../parser/cursor.js";
import type { EditorParser, Goal } from "./parser.js";
import { readerOf, type Passage } from "./passages.js";

export interface Trial {
  reader: EditorParser;
  hasArrived: boolean;
}

/** Parses up to a place or a goal. A lookahead that needs the text after that is tried both ways. */
export function tryParse(text: Passage, options: Options, target: number | Goal = NEVER): Trial {
  for (let hopes = 0, doubts = 0; ; hopes++) {
    const reader = readerOf(text, options);
    if (typeof target === "number") reader.stopAt = target;
    else reader.goal = target;
    reader.hopes = hopes;
    const hasArrived = reader.arrives();
    doubts = Math.max(doubts, Math.min(reader.doubts, 3));
    if (hasArrived || hopes + 1 >= 1 << doubts) return { reader, hasArrived };
  }
}
