// What error nodes and errors tell in a grammar that recovers.

import { excerpt as excerptAt, type ParseError } from "../base/errors.js";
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

/** The blamed line too, where that is another one. */
export function excerpt(source: string, error: ParseError): string {
  const { blame } = error;
  if (blame.line === error.line) return excerptAt(source, error);
  const note = `${placeOf(source, blame.start)}: The mistake may be here`;
  return `${excerptAt(source, error)}\n${note}\n${excerptAt(source, blame)}`;
}
