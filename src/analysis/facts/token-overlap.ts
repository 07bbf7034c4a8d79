// Whether one token of a %scanner could match two terminals.

import { isComparable, type Terminal, type TermOf } from "../terms/ir.js";
import { kindOf } from "../terms/scanned.js";

type Literal = TermOf<"literal">;

export function mayShareToken(a: Terminal, b: Terminal): boolean {
  if (a.kind === "literal" && b.kind === "literal") return mayBeEqual(a, b);
  if (a.kind === "literal") return mayShareToken(b, a);
  const kind = a.kind === "call" ? kindOf(a.rule) : null;
  if (!kind) return true;
  const { type, texts } = kind.token;
  if (b.kind !== "literal") {
    const other = (b.kind === "call" && kindOf(b.rule)?.token.type) || null;
    return type === null || other === null || type === other;
  }
  if (kind.excluded.some((own) => takesAllOf(own, b))) return false;
  return type === null || texts?.has(b.text.toLowerCase()) !== false;
}

/** Whether one literal matches every token that the other does. */
export function takesAllOf(one: Literal, other: Literal): boolean {
  if (!one.ignoreCase) return !other.ignoreCase && one.text === other.text;
  return isAscii(one) && isAscii(other) && one.text.toLowerCase() === other.text.toLowerCase();
}

function mayBeEqual(a: Literal, b: Literal): boolean {
  if (!a.ignoreCase && !b.ignoreCase) return a.text === b.text;
  return !isAscii(a) || !isAscii(b) || a.text.toLowerCase() === b.text.toLowerCase();
}

function isAscii(literal: Literal): boolean {
  return isComparable({ ...literal, ignoreCase: true });
}
