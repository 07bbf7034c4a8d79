// Facts about one literal, class or token.

import type { CharSet } from "../../grammar/char-set.js";
import * as sets from "../../grammar/char-set.js";
import { quoteLiteral } from "../../grammar/format.js";
import { asTerminal, childrenOf, codeOf, unwrap } from "../terms/ir.js";
import type { Rule, Term, Terminal, TermOf } from "../terms/ir.js";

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
  const first = text.charCodeAt(0);
  if (!ignoreCase) return sets.only(first);
  if (first < 0x80) return casesOf(first);
  // The long s and the Kelvin sign have their other case in ASCII.
  const ascii = /^[\u017F\u212A]/.test(text) ? sets.charsOf("kKsS") : [];
  return sets.union(ascii, sets.intersect(sets.NON_ASCII, sets.ALL_UNITS));
}

/** An ASCII character in both its cases. */
export function casesOf(code: number): CharSet {
  const char = String.fromCharCode(code);
  return sets.charsOf(char.toLowerCase() + char.toUpperCase());
}

/** Equal for terms that match the same text; null where that is hard to tell. */
export function matchKey(wrapped: Term): string | null {
  const term = unwrap(wrapped);
  const terminal = asTerminal(term);
  if (terminal) return JSON.stringify(keyOf(terminal));
  if (term.kind === "call") return `${term.rule.name} ${term.minLevel}`;
  if (term.kind === "described" || term.kind === "recover") return matchKey(term.body);
  if (!["sequence", "choice", "optional", "repeat"].includes(term.kind) || codeOf(term))
    return null;
  const parts = childrenOf(term).map(matchKey);
  const bounds = term.kind === "repeat" ? [term.min, term.max, term.trailing].join() : "";
  return parts.includes(null) ? null : `${term.kind}${bounds}(${parts.join()})`;
}
