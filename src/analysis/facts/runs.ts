// Terms that are one character, and runs of them that a scanner can pass quickly.

import { charClass, unitWidth, type CharClass } from "../../grammar/char-class.js";
import * as sets from "../../grammar/char-set.js";
import type { CharSet } from "../../grammar/char-set.js";
import { choiceOf, type Term } from "../terms/ir.js";
import { isOneUnit } from "./terminals.js";

/** How many token rules deep a single character is looked for. */
const MAX_INLINED_DEPTH = 4;
const LINE_ENDS = sets.charsOf("\n\v\f\r\u0085\u2028\u2029");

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
  if (term.kind === "sequence") return guardedChar(term.items, depth);
  if (term.kind !== "choice") return null;
  const parts = term.alternatives.map((part) => singleChar(part, depth));
  if (!parts.every((part) => part && unitWidth(part) === "one" && !part.matchesUnits)) return null;
  return charClass(
    "",
    parts.map((part) => ({ set: part?.set ?? [] })),
  );
}

/** `!newline .` is the class of all other characters. */
function guardedChar([guard, char, ...rest]: Term[], depth: number): CharClass | null {
  if (guard?.kind !== "lookahead" || !guard.negated || !char || rest.length > 0) return null;
  const [excluded, all] = [singleChar(guard.body, depth), singleChar(char, depth)];
  const isPlain = (own: CharClass | null): own is CharClass =>
    own !== null && !own.pattern && !own.matchesUnits;
  if (!isPlain(excluded) || !isPlain(all)) return null;
  return { ...all, source: "", set: sets.subtract(all.set, excluded.set) };
}

/** The character of which a term is one or more. */
export function runOf(term: Term): Term | null {
  const isRun = term.kind === "repeat" && term.min === 1 && term.max === Infinity;
  return isRun && term.separator === null && singleChar(term.body) ? term.body : null;
}

/** `(c | rest)*` can pass each run of the character `c` in a tight loop, and then try the rest. */
export function splitRound(body: Term): { run: Term | null; rest: Term } {
  const inner = body.kind === "call" && !body.rule.grows ? body.rule.body : body;
  const [first, ...others] = inner.kind === "choice" ? inner.alternatives : [];
  if (!first || others.length === 0 || singleChar(body) || !singleChar(first))
    return { run: null, rest: body };
  // The other alternatives of a token may hold user code, which must stay in that token's scanner.
  const isOwn = inner === body || others.every(({ kind }) => kind === "call");
  return { run: first, rest: isOwn ? choiceOf(others, { ...body.at }) : body };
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

/** The few characters, a line feed among them, at which a run such as `[^\r\n]*` stops. */
export function lineEndsOf(term: Term): CharSet | null {
  const chars = singleChar(term);
  if (!chars || chars.pattern || unitWidth(chars) !== "one or two") return null;
  const excluded = sets.complement(chars.set);
  return sets.has(excluded, 0x0a) && sets.isSubset(excluded, LINE_ENDS) ? excluded : null;
}
