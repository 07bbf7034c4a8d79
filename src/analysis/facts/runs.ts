// Terms that are one character, and runs of them that a scanner can pass quickly.

import { charClass, unitWidth, type CharClass } from "../../grammar/char-class.js";
import * as sets from "../../grammar/char-set.js";
import { choiceOf, type Term } from "../terms/ir.js";
import { isOneUnit } from "./terminals.js";

/** How many token rules deep a single character is looked for. */
const MAX_INLINED_DEPTH = 4;
const LINE_CHARS = sets.complement(sets.charsOf("\r\n"));

/** The class that a term amounts to, if it always matches one character. */
export function singleChar(term: Term, depth = 0): CharClass | null {
  if (term.kind === "class") return term.chars;
  if (term.kind === "literal")
    return isOneUnit(term) && term.text < "\uD800"
      ? charClass("", [{ set: sets.charsOf(term.text) }])
      : null;
  if (term.kind === "call")
    return term.rule.isToken && !term.rule.grows && depth < MAX_INLINED_DEPTH
      ? singleChar(term.rule.body, depth + 1)
      : null;
  if (term.kind !== "choice") return null;
  const parts = term.alternatives.map((part) => singleChar(part, depth));
  if (!parts.every((part) => part && unitWidth(part) === "one" && !part.matchesUnits)) return null;
  return charClass(
    "",
    parts.map((part) => ({ set: part?.set ?? [] })),
  );
}

/** The character of which a term is one or more. */
export function runOf(term: Term): Term | null {
  const isRun = term.kind === "repeat" && term.min === 1 && term.max === Infinity;
  return isRun && term.separator === null && singleChar(term.body) ? term.body : null;
}

/** `(c | rest)*` can pass each run of the character `c` in a tight loop, and then try the rest. */
export function splitRound(body: Term): { run: Term | null; rest: Term } {
  const [first, ...others] = body.kind === "choice" ? body.alternatives : [];
  if (!first || others.length === 0 || !singleChar(first)) return { run: null, rest: body };
  return { run: first, rest: choiceOf(others, { ...body.at }) };
}

/** The text at which `[^\n]*` or `(!"end" .)*` stops. */
export function terminatorOf(body: Term): string | null {
  const excluded =
    body.kind === "class" && !body.chars.pattern ? sets.complement(body.chars.set) : [];
  if (sets.sizeOf(excluded) === 1) return String.fromCodePoint(...sets.codesOf(excluded));
  const [guard, char, ...rest] = body.kind === "sequence" ? body.items : [];
  const isAny = char?.kind === "class" && char.chars.source === "." && rest.length === 0;
  const stop = isAny && guard?.kind === "lookahead" && guard.negated ? guard.body : null;
  return stop?.kind === "literal" && !stop.ignoreCase ? stop.text : null;
}

/** Whether a term is `[^\r\n]`. */
export function staysOnLine(term: Term): boolean {
  const chars = singleChar(term);
  return chars !== null && !chars.pattern && sets.sameSet(chars.set, LINE_CHARS);
}
