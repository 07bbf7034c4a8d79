// What error nodes and errors tell in a grammar that recovers.

import { excerpt, type ParseError } from "../base/errors.js";
import type { Salvaged } from "../base/grammar.js";
import { placeOf } from "../base/locate.js";
import type { Span } from "../base/types.js";

/** Stands for text that `parseTolerant` had to skip. */
export interface ErrorNode extends Span {
  type: "Error";
  expected: string[];
  skipped: string;
  /** The nodes in it that are sound, if there are any. */
  salvaged?: Salvaged[];
}

export function excerptsOf(error: ParseError, source: string): string {
  const { start, line, column } = error.blame;
  const own = excerpt(source, error.start, error.column);
  if (line === error.line) return own;
  const note = `${placeOf(source, start)}: The mistake may be here`;
  return `${own}\n${note}\n${excerpt(source, start, column)}`;
}
