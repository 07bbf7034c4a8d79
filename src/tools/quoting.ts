// Pieces of a grammar or an input, made short and safe for one line of a terminal.

import type { Term } from "../analysis/terms/ir.js";
import { stringLiteral } from "../emit/code/text.js";
import { shortened } from "../grammar/format.js";
import { textAt } from "../grammar/source.js";

const MAX_LENGTH = 48;

/** A term as its author wrote it, on one line. */
export function writtenText({ at }: Term): string {
  return textAt(at).replace(/\s*\n\s*| {2,}/g, " ");
}

export function quoted(term: Term): string {
  return quotedText(writtenText(term));
}

export function quotedText(text: string): string {
  return `\`${visible(shortened(text, MAX_LENGTH))}\``;
}

export function visible(text: string): string {
  return text.replace(/\p{C}/gu, (char) => stringLiteral(char).slice(1, -1));
}
