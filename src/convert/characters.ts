// Writes characters as a .peg file spells them.

import type { CharSet } from "../grammar/char-set.js";
import * as sets from "../grammar/char-set.js";
import { quantifierOf, quoteLiteral } from "../grammar/format.js";
import { LIMITS } from "../grammar/limits.js";

const ESCAPES: Record<string, string> = { "\0": "\\x00", "\t": "\\t", "\n": "\\n", "\r": "\\r" };
const INVISIBLE = /(?! )[\p{C}\p{Z}\p{M}]/gu;

export function literalText(text: string, ignoreCase: boolean): string {
  const quoted = quoteLiteral(text).replace(INVISIBLE, (char) =>
    escapeOf(char.codePointAt(0) ?? 0),
  );
  return ignoreCase ? `${quoted}i` : quoted;
}

export function classText(set: CharSet): string {
  if (!sets.has(set, sets.MAX_CODE_POINT) || !sets.has(set, 0)) return `[${membersText(set)}]`;
  const others = sets.complement(set);
  return others.length === 0 ? "." : `[^${membersText(others)}]`;
}

export function membersText(set: CharSet): string {
  return set
    .map(([first, last]) => {
      if (first === last) return memberText(first);
      return memberText(first) + (last > first + 1 ? "-" : "") + memberText(last);
    })
    .join("");
}

export function memberText(code: number): string {
  const char = String.fromCodePoint(code);
  if (code < 0x20 || code > 0x7e) return ESCAPES[char] ?? escapeOf(code);
  return "\\]^-".includes(char) ? `\\${char}` : char;
}

function escapeOf(code: number): string {
  const digits = code.toString(16).toUpperCase();
  // In braces, two surrogates side by side are not read as a pair.
  if (code > sets.MAX_CODE_UNIT || sets.has(sets.SURROGATES, code)) return `\\u{${digits}}`;
  return code <= 0xff ? `\\x${digits.padStart(2, "0")}` : `\\u${digits.padStart(4, "0")}`;
}

export function quantifierText(least: number, most: number): string {
  // A count past the limit is refused later, as long as it is still written in digits.
  const min = Math.min(least, LIMITS.repetitionCount + 1);
  const max = most === Infinity ? most : Math.min(most, LIMITS.repetitionCount + 1);
  return quantifierOf(min, max);
}

const categories = new Map<string, CharSet>();

/** The members of a Unicode category, such as "L". */
export function categorySet(property: string): CharSet {
  const known = categories.get(property);
  if (known) return known;
  const member = new RegExp(`\\p{${property}}`, "u");
  const ranges: [number, number][] = [];
  for (let code = 0; code <= sets.MAX_CODE_POINT; code++) {
    if (!member.test(String.fromCodePoint(code))) continue;
    const last = ranges.at(-1);
    if (last?.[1] === code - 1) last[1] = code;
    else ranges.push([code, code]);
  }
  categories.set(property, ranges);
  return ranges;
}
