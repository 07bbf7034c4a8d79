// Literals and classes. Peggy's classes match UTF-16 code units unless they ask for Unicode.

import { escapedUnits } from "../../emit/code/text.js";
import { charClass, classHas } from "../../grammar/char-class.js";
import type { CharSet } from "../../grammar/char-set.js";
import * as sets from "../../grammar/char-set.js";
import type { Diagnostics } from "../../grammar/diagnostics.js";
import { stringAt } from "../../grammar/escapes.js";
import { textAt, type Place } from "../../grammar/source.js";
import { literalText, membersText, memberText } from "../characters.js";

export interface ConvertedClass {
  text: string;
  /** Peggy's class matches half of a surrogate pair, and `text` does not. */
  missesUnits: boolean;
  /** `text` matches a whole surrogate pair. */
  matchesPairs: boolean;
}

interface Member {
  set: CharSet;
  text: string;
}

const PART = /\\[pP]\{[^}]*\}|\\u\{[\da-fA-F]+\}|\\u[\da-fA-F]{4}|\\x[\da-fA-F]{2}|\\[^]|[^]/gu;
/** Spellings that mean the same in both notations. */
const PORTABLE = /^(\\[bfnrtv\\\]^-]|\\x..|\\u(?![dD][89a-fA-F])[^{]{4}|[^\\^\p{C}-])$/u;
/** The only characters beyond ASCII that Unicode folds onto ASCII letters. */
const FOLDED: [letters: string, escape: string][] = [
  ["sS", "\\u017F"],
  ["kK", "\\u212A"],
];

export function convertLiteral(at: Place, diagnostics: Diagnostics): string {
  const source = textAt(at);
  const ignoreCase = source.endsWith("i");
  const value = stringAt({ ...at, end: at.end - Number(ignoreCase) }, diagnostics);
  return source.includes("\\\n") ? literalText(value, ignoreCase) : source;
}

export function convertClass(at: Place, diagnostics: Diagnostics): ConvertedClass {
  const source = textAt(at);
  const flags = source.slice(source.lastIndexOf("]") + 1);
  const negation = source.startsWith("[^") ? "^" : "";
  const { members, properties } = readMembers(
    at,
    1 + negation.length,
    flags.length + 1,
    diagnostics,
  );
  const listed = sets.union(...members.map(({ set }) => set));
  const ignoreCase = flags.includes("i");
  const write = (body: string): string => `[${negation}${body}]${ignoreCase ? "i" : ""}`;
  const isUnicode =
    flags.includes("u") || properties !== "" || !sets.isSubset(listed, sets.ALL_UNITS);

  if (isUnicode) {
    const folded = FOLDED.filter(
      ([letters]) => ignoreCase && sets.overlaps(listed, sets.charsOf(letters)),
    );
    const body = [
      properties,
      ...folded.map(([, escape]) => escape),
      ...members.map((member) => unicodeMember(member, at, diagnostics)),
    ].join("");
    const text = write(body || (negation && "\\p{Cs}"));
    return { text, missesUnits: false, matchesPairs: true };
  }
  const text = write(members.map((member) => member.text).join(""));
  const ours = charClass(text, members, { negated: negation !== "", ignoreCase });
  const theirs = ours.pattern && unitsMatchedBy(listed, negation);
  const units = (): number[] => sets.codesOf(sets.ALL_UNITS);
  if (
    theirs &&
    (ours.matchesUnits || units().some((code) => theirs[code] !== classHas(ours, code)))
  ) {
    const set = sets.union(units().flatMap((code) => (theirs[code] ? sets.only(code) : [])));
    const missesUnits = sets.isSubset(sets.SURROGATES, set);
    return { text: `[${membersText(set)}]`, missesUnits, matchesPairs: false };
  }
  const missesUnits = !ours.matchesUnits && classHas(ours, 0xd800);
  return { text, missesUnits, matchesPairs: missesUnits && negation !== "" };
}

/** Without its `u` flag, JavaScript ignores case by other rules than the generator does. */
function unitsMatchedBy(set: CharSet, negation: string): boolean[] {
  const escape = (code: number): string => escapedUnits(String.fromCharCode(code));
  const pattern = new RegExp(
    `[${negation}${set.map((range) => range.map(escape).join("-")).join("")}]`,
    "i",
  );
  return sets.codesOf(sets.ALL_UNITS).map((code) => pattern.test(String.fromCharCode(code)));
}

/** Naming a surrogate would make the whole class match code units. */
function unicodeMember({ set, text }: Member, at: Place, diagnostics: Diagnostics): string {
  if (!sets.overlaps(set, sets.SURROGATES)) return text;
  const others = membersText(sets.subtract(set, sets.SURROGATES));
  if (!set.flat().some((end) => sets.has(sets.SURROGATES, end))) return others;
  if (!sets.isSubset(sets.SURROGATES, set)) {
    diagnostics.error(
      at,
      "A Unicode class that holds only some of the surrogates cannot be converted",
      "write whole code points, as in \\u{1F600}, or give the surrogates a class of their own",
    );
  }
  return `${others}\\p{Cs}`;
}

function readMembers(
  at: Place,
  before: number,
  after: number,
  diagnostics: Diagnostics,
): { members: Member[]; properties: string } {
  const parts = [...textAt(at).slice(before, -after).matchAll(PART)]
    .filter(([text]) => text !== "\\\n")
    .map(({ 0: text, index }) => {
      const start = at.start + before + index;
      if (/^\\p\{/i.test(text)) return { text, code: null };
      const quoted = { ...at, start: start - 1, end: start + text.length + 1 };
      const code = stringAt(quoted, diagnostics).codePointAt(0) ?? 0;
      return { text: PORTABLE.test(text) ? text : memberText(code), code, isDash: text === "-" };
    });
  const members: Member[] = [];
  let properties = "";
  for (let index = 0; index < parts.length; index++) {
    const [first, dash, last] = parts.slice(index, index + 3);
    if (first === undefined) break;
    if (first.code === null) properties += first.text;
    else if (!dash?.isDash || !last || last.code === null) {
      const isPlain = first.isDash && index === parts.length - 1;
      members.push({ set: sets.only(first.code), text: isPlain ? "-" : first.text });
    } else {
      const text = `${first.text}-${last.text}`;
      if (first.code <= last.code) members.push({ set: [[first.code, last.code]], text });
      else
        diagnostics.error(
          at,
          `The range ${text} runs backward`,
          `write ${last.text}-${first.text}`,
        );
      index += 2;
    }
  }
  return { members, properties };
}
