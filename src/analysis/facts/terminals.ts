// Facts about one literal, class or token.

import type { CharSet } from "../../grammar/char-set.js";
import * as sets from "../../grammar/char-set.js";
import { quoteLiteral } from "../../grammar/format.js";
import type { Rule, Terminal, TermOf } from "../terms/ir.js";

const CLASS_LABELS: Record<string, string> = {
  "\\d": "digit",
  "\\w": "word character",
  "\\s": "whitespace",
  ".": "any character",
};

/** What a message calls a terminal. */
export function nameOf(terminal: Terminal): string {
  if (terminal.kind === "literal") return quoteLiteral(terminal.text);
  if (terminal.kind === "class")
    return CLASS_LABELS[terminal.chars.source] ?? terminal.chars.source;
  return titleOf(terminal.rule);
}

/** What a message calls a token. */
export function titleOf({ definition }: Rule): string {
  return definition.description ?? definition.name.text;
}

/** Whether comparing one code unit matches the literal. */
export function isOneUnit({ text, isWord, ignoreCase }: TermOf<"literal">): boolean {
  return text.length === 1 && !isWord && !ignoreCase;
}

/** Equal for terminals that match the same text. */
export function keyOf(terminal: Terminal): string {
  if (terminal.kind === "class") return terminal.chars.source;
  if (terminal.kind === "call") return terminal.rule.name;
  return `"${Number(terminal.ignoreCase)}${Number(terminal.isWord)}${terminal.text}`;
}

/** The code units with which a literal can begin. */
export function literalChars({ text, ignoreCase }: TermOf<"literal">): CharSet {
  const first = text.charAt(0);
  if (!ignoreCase) return sets.only(first.charCodeAt(0));
  const lower = text.toLowerCase().charAt(0);
  if (lower > "\x7f") return sets.intersect(sets.NON_ASCII, sets.ALL_UNITS);
  // The lower case of the dotted capital I begins with an ASCII letter.
  return sets.charsOf(casesOf(lower) + (text.toLowerCase().startsWith("i\u0307") ? "\u0130" : ""));
}

/** The characters whose lower case is `lower`, which for k include the Kelvin sign. */
export function casesOf(lower: string): string {
  return lower + lower.toUpperCase() + (lower === "k" ? "\u212A" : "");
}
