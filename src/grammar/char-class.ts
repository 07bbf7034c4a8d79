import * as sets from "./char-set.js";
import type { CharSet } from "./char-set.js";

export interface CharClass {
  /** As written: `[a-z]i`, `\d`, `.`. */
  source: string;
  /** The members; where `pattern` is set, only the ASCII ones. */
  set: CharSet;
  /**
   * Decides beyond ASCII for classes that need Unicode's tables. Those are left to the runtime, so
   * that a parser does not depend on the Unicode version of the machine that generated it.
   */
  pattern: RegExp | null;
  /** A class that names a lone surrogate matches one code unit, not one code point. */
  matchesUnits: boolean;
}

export type ClassItem = { set: CharSet } | { property: string };

export const DIGITS: CharSet = [[0x30, 0x39]];
export const LETTERS: CharSet = [
  [0x41, 0x5a],
  [0x61, 0x7a],
];
export const WORD_CHARS = sets.union(DIGITS, LETTERS, sets.charsOf("_"));
export const SPACES = sets.union(
  sets.charsOf("\t\n\v\f\r \u00A0\u1680\u2028\u2029\u202F\u205F\u3000\uFEFF"),
  [[0x2000, 0x200a]],
);

export const SHORTHANDS: Record<string, CharSet> = {
  d: DIGITS,
  w: WORD_CHARS,
  s: SPACES,
  D: sets.complement(DIGITS),
  W: sets.complement(WORD_CHARS),
  S: sets.complement(SPACES),
};

/** The two characters beyond ASCII whose other case is within it: the long s and the Kelvin sign. */
const FOLD_INTO_ASCII = sets.charsOf("\u017F\u212A");

export function charClass(
  source: string,
  items: ClassItem[],
  { negated = false, ignoreCase = false } = {},
): CharClass {
  const listed = items.flatMap((item) => ("set" in item ? [item.set] : []));
  const properties = items.flatMap((item) => ("property" in item ? [item.property] : []));
  // As in JavaScript, ignoring case must not bring "s" and "k" into \W.
  const members = sets.union(
    ...listed.map((set) =>
      ignoreCase && set === SHORTHANDS["W"] ? sets.subtract(set, FOLD_INTO_ASCII) : set,
    ),
  );
  const matchesUnits = listed.some((set) =>
    set.flat().some((end) => sets.has(sets.SURROGATES, end)),
  );
  if (properties.length > 0 || (ignoreCase && !sets.isSubset(members, sets.ASCII))) {
    const pattern = new RegExp(classPattern(members, negated, properties), ignoreCase ? "iu" : "u");
    const ascii = sets
      .codesOf(sets.ASCII)
      .filter((code) => pattern.test(String.fromCharCode(code)));
    return { source, set: sets.union(...ascii.map(sets.only)), pattern, matchesUnits };
  }
  const folded = ignoreCase ? withOtherCase(members) : members;
  const set = negated ? sets.complement(folded) : folded;
  return {
    source,
    set: matchesUnits ? sets.intersect(set, sets.ALL_UNITS) : set,
    pattern: null,
    matchesUnits,
  };
}

export function classHas(chars: CharClass, code: number): boolean {
  if (chars.pattern && code > 0x7f) return chars.pattern.test(String.fromCodePoint(code));
  return sets.has(chars.set, code);
}

/** Every code point that the class may match. */
export function possibleMembers(chars: CharClass): CharSet {
  return chars.pattern ? sets.union(chars.set, sets.NON_ASCII) : chars.set;
}

/** Whether one code unit tells if the class matches, and if so whether a match is one unit long. */
export function unitWidth(chars: CharClass): "one" | "one or two" | "undecided" {
  if (chars.pattern) return "undecided";
  if (chars.matchesUnits) return "one";
  const wide = sets.union(sets.SURROGATES, [[0x10000, sets.MAX_CODE_POINT]]);
  if (!sets.overlaps(chars.set, wide)) return "one";
  return sets.isSubset(wide, chars.set) ? "one or two" : "undecided";
}

function withOtherCase(set: CharSet): CharSet {
  const letters = sets.intersect(set, LETTERS);
  return sets.union(
    set,
    letters.map(([first, last]) => [first ^ 0x20, last ^ 0x20]),
  );
}

/** A set as a class of a regular expression, with no escape that a linter would call useless. */
export function classPattern(set: CharSet, negated: boolean, properties: string[] = []): string {
  // Only letters and digits read well as ranges; `a-{` would look like a slip.
  const isPrintable = ([first, last]: sets.Range): boolean => first >= 0x20 && last < 0x7f;
  const parts = set.flatMap((range) =>
    isPrintable(range)
      ? [
          ...sets.intersect([range], WORD_CHARS),
          ...sets.codesOf(sets.subtract([range], WORD_CHARS)).flatMap(sets.only),
        ]
      : [range],
  );
  const ranges = parts
    .toSorted(([a], [b]) => a - b)
    .map(([first, last]) =>
      [...new Set([first, last])].map(charPattern).join(last - first < 2 ? "" : "-"),
    );
  const body = [...ranges, ...properties].join("").replace(/^\\-|\\-$/g, "-");
  return negated ? `[^${body}]` : `[${body.replace(/^\^/, "\\^")}]`;
}

function charPattern(code: number): string {
  if (code >= 0x20 && code < 0x7f) return String.fromCharCode(code).replace(/[\\\]-]/, "\\$&");
  return ["\\t", "\\n", "\\v", "\\f", "\\r"][code - 9] ?? `\\u{${code.toString(16)}}`;
}
