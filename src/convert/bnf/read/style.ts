// Tells how an EBNF file writes, where the notations give one sign several meanings.

export interface Style {
  /** Rules have `::=` and brackets hold characters, as in the W3C's specifications. */
  isW3c: boolean;
  /** Commas join the elements of a sequence, as in ISO 14977. */
  hasCommas: boolean;
  /** A backslash in quotes begins an escape. */
  hasEscapes: boolean;
  hasLeadingBars: boolean;
  /** A "." after a rule's last element ends the rule, and is not any character. */
  endsWithDot: boolean;
  /** `a-b` and `a b` are one name where a rule is called so, and otherwise two. */
  endOfName: (start: number) => number;
  /** `[a-z]`, and not `[sign]`. */
  beginsClass: (start: number) => boolean;
  /** `? any character ?`, and not the mark of something optional. */
  beginsSpecial: (start: number) => boolean;
}

const COMMENTS = String.raw`/\*[^]*?(?:\*/|$)|\(\*[^]*?(?:\*\)|$)|(?://|#(?!x[\da-fA-F]))[^\n]*`;
const STRINGS = String.raw`"""(?=\s)|"\\""|'\\''|"[^"\n]*"|'[^'\n]*'|‘[^’\n]*’|“[^”\n]*”|\x60[^\x60\n]*\x60`;
/** Brackets without a blank in them are kept whole, so that `["#]` opens no string or comment. */
const PIECES = new RegExp(String.raw`(\[[^\]\s]*\])|(${COMMENTS})|${STRINGS}`, "g");
const HEAD =
  /(?:^|[;.])[ \t\u00A0]*(?:\[\w+\]\s*)?<?([\p{L}_](?:[\p{L}\d_]|[ .-](?=[\p{L}\d_])){0,200})>?\s*(::=|:=|=|→|->|:(?!\)))/gmu;
const WORD = /[\p{L}\d_]+/uy;
const FURTHER_WORD = /(?:[.-]|\s+)[\p{L}\d_]+/uy;
const MOST_WORDS = 12;

/** The likelier style first. The two differ in `hasEscapes`. */
export function stylesOf(text: string): [Style, Style] {
  const bare = text.replace(PIECES, (_, brackets?: string, comment?: string) =>
    comment ? comment.replace(/[^\n]+/g, " ") : (brackets ?? '""'),
  );
  const heads = [...bare.matchAll(HEAD)];
  const names = new Set(heads.map(([, name = ""]) => name));
  const outside = bare.replace(/\[[^\]\s]*\]|\{\d+,\d*\}|\{\d+\}/g, "");
  const isW3c = heads[0]?.[2] === "::=" && !hasOptionBrackets(bare, outside, names);
  const hasCommas = !isW3c && /,/.test(outside.replace(/\?[^?\n]*\?/g, ""));
  const hasIsoSign = heads[0]?.[2] !== "::=";
  const style: Style = {
    isW3c,
    hasCommas,
    hasEscapes: looksEscaped(text),
    hasLeadingBars: /(=|:)[ \t]*\n\s*\|/.test(bare) && !/(=|:)[ \t]*\n\s*[^|\s]/.test(bare),
    endsWithDot: hasIsoSign || (bare.match(/\.[ \t]*$/gm) ?? []).length * 2 > heads.length,
    endOfName: (start) => endOfName(text, start, names, hasCommas),
    beginsClass: (start) => isW3c || looksLikeClass(text, start, names),
    beginsSpecial: (start) =>
      hasIsoSign && /^\s\? ?\w[^?\n|;()]*\?/.test(text.slice(start - 1, start + 200)),
  };
  return [style, { ...style, hasEscapes: !style.hasEscapes }];
}

/** Some grammars with `::=` write `{ stat }` and `[ label ]` all the same. */
function hasOptionBrackets(bare: string, outside: string, names: Set<string>): boolean {
  if (/\{/.test(outside.replace(/\[[^\]\n]*\]/g, ""))) return true;
  return [...bare.matchAll(/\[(?:\s|""|<)*([\p{L}_][\p{L}\d_ -]*?)>?\s*\]/gu)].some(
    ([, name = ""]) => name.length > 3 && names.has(name),
  );
}

/**
 * No standard for EBNF has escapes, and `'\n'` is two characters to them. They are taken to be meant
 * where a file has `"\""` or `"\\"`, or has `"\n"` beside a blank or in a rule for the ends of lines.
 */
function looksEscaped(text: string): boolean {
  if (/(["'])\\\1(?!\1)[\s)\],;]/.test(text)) return false;
  if (/(["'])\\(\1|\\)\1|`\\`/.test(text)) return true;
  const isAboutSpace = /(["']) \1|^\W*[\w ]*(ws|space|line|eol|nl|lf|cr|tab|comment)[\w ]*[:=]/i;
  return text.split("\n").some((line) => /["']\\[nrt]/.test(line) && isAboutSpace.test(line));
}

function endOfName(text: string, start: number, names: Set<string>, hasCommas: boolean): number {
  WORD.lastIndex = start;
  WORD.test(text);
  const ends = [WORD.lastIndex];
  FURTHER_WORD.lastIndex = WORD.lastIndex;
  while (ends.length < MOST_WORDS && FURTHER_WORD.test(text)) ends.push(FURTHER_WORD.lastIndex);
  const nameTo = (end: number): string => text.slice(start, end);
  const defined = ends.findLast((end) => names.has(nameTo(end).replace(/\s+/g, " ")));
  // A name that no rule has is taken whole, for the error's sake.
  return defined ?? ends.findLast((end) => !(hasCommas ? /\n/ : /\s/).test(nameTo(end))) ?? start;
}

function looksLikeClass(text: string, start: number, names: Set<string>): boolean {
  const inner = /^\[([^\]\n]+)\]/.exec(text.slice(start, start + 400))?.[1];
  if (inner === undefined || names.has(inner.trim())) return false;
  if (/^\^|^ ?\\[tnrdsw]/.test(inner)) return true;
  if (/\s|(["']).*\1/.test(inner)) return false;
  const isRange = /(\w)-\w/.test(inner) && /^(#x[\da-f]+-?|\w-\w|[\W_])+$/i.test(inner);
  return isRange || /0-9|a-[fz]\b|A-[FZ]/.test(inner) || /^[^\p{L}"'`‘“]+$/u.test(inner);
}
