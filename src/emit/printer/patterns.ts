// Regular expressions for the text of terms that have no scanner of their own.

import { termsIn, type Term } from "../../analysis/terms/ir.js";
import { classPattern, type CharClass } from "../../grammar/char-class.js";
import * as sets from "../../grammar/char-set.js";

/** A sticky pattern for a term with no gaps in it; null where one cannot say the same. */
export function scannerPattern(term: Term): string | null {
  if (term.kind === "class") {
    const { pattern, matchesUnits } = term.chars;
    return `/${classSource(term.chars)}/${pattern?.flags ?? (matchesUnits ? "" : "u")}y`;
  }
  const source = sourceOf(term, "");
  return source === null ? null : `/${source}/${flagsOf(term)}y`;
}

/** A pattern for the whole text of a term of literals, with anything in its gaps. */
export function phrasePattern(term: Term): string | null {
  const isPlain = termsIn(term).every(({ kind }) => kind !== "class" && kind !== "repeat");
  const source = isPlain ? sourceOf(term, "[\\s\\S]*") : null;
  return source === null ? null : `/^${source}$/${flagsOf(term)}`;
}

/** A class of code units. Those beyond ASCII stand for each other, which keeps it short. */
export function unitsPattern(set: sets.CharSet): string {
  const isWide = !sets.isSubset(set, sets.ASCII);
  // Control characters other than whitespace count as present, so that none has to be written.
  const listed = sets.intersect(isWide ? sets.complement(set) : set, [[0x20, 0x7e]]);
  const blanks = [..."\t\n\r"].filter((char) => sets.has(set, char.charCodeAt(0)) !== isWide);
  const hasControls = sets.overlaps(set, [
    [0, 8],
    [11, 12],
    [14, 31],
    [127, 127],
  ]);
  if (hasControls && !isWide) return unitsPattern(sets.union(set, [[0x80, 0x80]]));
  // Where `-` and `^` need an escape depends on their place, and linters mind a needless one.
  const inClass = (code: number): string =>
    String.fromCharCode(code)
      .replace(/[\\\]]/, "\\$&")
      .replace(/[-^]/, `\\x${code.toString(16)}`);
  const ranges = listed.map(([first, last]) =>
    last - first > 1
      ? `${inClass(first)}-${inClass(last)}`
      : sets
          .codesOf([[first, last]])
          .map(inClass)
          .join(""),
  );
  const members = blanks.map((char) => escaped(char.charCodeAt(0))).join("") + ranges.join("");
  return isWide && members === "" ? "[\\s\\S]" : `[${isWide ? "^" : ""}${members}]`;
}

export function ignoresCase(term: Term): boolean {
  return termsIn(term).some((part) => part.kind === "literal" && part.ignoreCase);
}

function flagsOf(term: Term): string {
  return ignoresCase(term) ? "iu" : "u";
}

function sourceOf(term: Term, gap: string): string | null {
  const joined = (parts: Term[], between: string): string | null => {
    const sources = parts.map((part) => sourceOf(part, gap));
    return sources.includes(null)
      ? null
      : sources.filter((own) => own !== "" || between === "|").join(between);
  };
  const grouped = (source: string | null, suffix = ""): string | null =>
    source === null
      ? null
      : `${/^(\[(\\.|[^\]\\])*\]|\\?.)$/.test(source) ? source : `(?:${source})`}${suffix}`;
  switch (term.kind) {
    case "literal":
      return [...term.text].map((char) => escaped(char.codePointAt(0) ?? 0)).join("");
    case "class": {
      const { pattern, matchesUnits } = term.chars;
      return matchesUnits || pattern?.ignoreCase ? null : classSource(term.chars);
    }
    case "empty":
      return "(?:)";
    case "cut":
      return "";
    case "sequence":
      return joined(term.items, gap) || null;
    case "choice":
      return grouped(joined(term.alternatives, "|"));
    case "optional":
      return grouped(sourceOf(term.body, gap), "?");
    case "repeat": {
      // Anything more may take a pattern exponential time to refuse.
      if (term.separator || term.body.kind !== "class") return null;
      const { min, max } = term;
      const count = `{${min},${max === Infinity ? "" : max}}`;
      return grouped(sourceOf(term.body, gap), { "{0,}": "*", "{1,}": "+" }[count] ?? count);
    }
    case "text":
    case "described":
      return sourceOf(term.body, gap);
    default:
      return null;
  }
}

function classSource({ set, pattern, matchesUnits }: CharClass): string {
  if (pattern) return pattern.source;
  const isNegated = !matchesUnits && sets.has(set, sets.MAX_CODE_POINT);
  const source = classPattern(isNegated ? sets.complement(set) : set, isNegated);
  // Without the u flag, which would join surrogates, a code cannot be written in braces.
  return matchesUnits
    ? source.replace(/\\(?:u\{(\w+)\}|.)/g, (escape, code?: string) =>
        code ? `\\u${code.padStart(4, "0")}` : escape,
      )
    : source;
}

function escaped(code: number): string {
  const char = String.fromCodePoint(code);
  const control = { "\t": "\\t", "\n": "\\n", "\r": "\\r" }[char];
  if (control) return control;
  if (code > 0x7e) return `\\u{${code.toString(16)}}`;
  if (code < 0x20) return `\\x${code.toString(16).padStart(2, "0")}`;
  return /[$()*+./?[\\\]^{|}]/.test(char) ? `\\${char}` : char;
}
