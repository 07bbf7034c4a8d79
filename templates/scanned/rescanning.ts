// The tokens of a source, or of a trial text, for the printer.

import type { Options } from "../base/types.js";
import { isCommentToken, SCANS_INPUT, type AnyToken } from "./generated.js";
import { tokensOf } from "./stream.js";

export interface Scanned {
  text: string;
  tokens: readonly AnyToken[];
  offsets: number[];
  comments: Set<string>;
}

/** Each call of `print` has options of its own. */
const scannedSources = new WeakMap<Options, Scanned>();

export function scannedOnce(text: string, options: Options): Scanned {
  const known = scannedSources.get(options);
  if (known?.text === text) return known;
  const tokens = tokensOf(text, options);
  const offsets = tokens.map(({ offset }) => offset);
  const comments = new Set(tokens.filter(isCommentToken).map((own) => own.text));
  scannedSources.set(options, { text, tokens, offsets, comments });
  return { text, tokens, offsets, comments };
}

/** None, for a text that the scanner refuses or would not read. */
export function tokensOrNone(text: string, options: Options): readonly AnyToken[] {
  try {
    return SCANS_INPUT ? tokensOf(text, options) : [];
  } catch {
    return [];
  }
}
