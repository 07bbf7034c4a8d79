// The named constants and character tests of a module.

import type { Analysis } from "../../analysis/analyse.js";
import { findOwners, type Owners } from "./owners.js";
import { constantCase, charName, pascalCase, wordsFor } from "../../analysis/terms/words.js";
import {
  classPattern,
  DIGITS,
  LETTERS,
  SPACES,
  unitWidth,
  WORD_CHARS,
  type CharClass,
} from "../../grammar/char-class.js";
import * as sets from "../../grammar/char-set.js";
import type { CharSet } from "../../grammar/char-set.js";
import type { ModuleNames } from "./names.js";
import { codeOf, js, print, soleName, verbatim, type Code, type Insert } from "../code/code.js";
import {
  all,
  any,
  compare,
  conditionCode,
  not,
  truthy,
  type Condition,
} from "../code/conditions.js";
import type { Declaration } from "../code/declarations.js";
import { docComment, stringList, stringLiteral } from "../code/text.js";

const KNOWN_SETS: [name: string, set: CharSet][] = [
  ["isWordChar", WORD_CHARS],
  ["isLetterOrDigit", sets.union(LETTERS, DIGITS)],
  ["isLetter", LETTERS],
  ["isHexDigit", sets.union(DIGITS, sets.charsOf("abcdefABCDEF"))],
  ["isLowerCase", [[0x61, 0x7a]]],
  ["isUpperCase", [[0x41, 0x5a]]],
  ["isDigit", DIGITS],
  ["isNonZeroDigit", [[0x31, 0x39]]],
  ["isOctalDigit", [[0x30, 0x37]]],
  ["isSpace", SPACES],
  ["isWhitespace", sets.charsOf(" \t\r\n")],
];

/** A list is named by what it holds, if that takes no more characters than this. */
const MAX_NAME = 32;

/** A test that takes more comparisons than this is a table. */
const MAX_COMPARED = 4;
const SPACE = 0x20;
/** A longer list is written as words in one string, which is shorter than an array of them. */
const MAX_LIST = 3;

export class Constants {
  private readonly names: ModuleNames;
  private readonly ownerOf: Owners;
  private readonly chars = new Map<number, string>();
  private readonly lists = new Map<string, Declaration>();
  private readonly tests = new Map<string, Declaration>();

  constructor(names: ModuleNames, analysis: Analysis) {
    this.names = names;
    this.ownerOf = findOwners(analysis);
  }

  char(code: number): string {
    const words = charName(String.fromCodePoint(code));
    if (words === undefined) return hex(code);
    if (!this.chars.has(code))
      this.chars.set(
        code,
        this.names.values.claim(constantCase(words), constantCase(`${words} char`)),
      );
    return this.chars.get(code) ?? "";
  }

  /** A constant array of strings, named after its first user. */
  list(texts: string[], hints: string[], suffix = ""): string {
    return this.named(verbatim(stringList(texts) + suffix), hints, texts[0]);
  }

  /** A constant set of strings. */
  set(texts: string[], hints: string[]): string {
    return this.named(js`new Set(${wordList(texts)})`, hints, texts[0]);
  }

  /** The argument with which a miss or failure says what was expected; none for nothing. */
  expected(unsorted: string[], hint: string): string {
    const names = unsorted.toSorted();
    if (names.length <= 1) return names.map(stringLiteral).join("");
    const inWords = names
      .map((name) => (/^[\w ]+$/.test(name) ? name : wordsFor(name.slice(1, -1))))
      .join(" or ");
    const isShort = inWords.length <= MAX_NAME;
    const own = `${this.ownerOf(names) ?? hint} start`;
    return this.list(names, isShort ? [inWords, own] : [own, `${own} names`]);
  }

  /** Whether `code`, a code unit or END, is in `set`. `hints` name the function that may take. */
  unitTest(set: CharSet, code: Insert, hints: string[]): Condition {
    const units = sets.intersect(set, sets.ALL_UNITS);
    const excluded = sets.complement(units, sets.MAX_CODE_UNIT);
    const isVariable = soleName(codeOf(code)) !== null;
    // The compiler would narrow a field that is compared, and not see that a call changes it.
    const isField = !isVariable && !print(codeOf(code)).endsWith(")");
    const isShort =
      sets.sizeOf(units) <= (isField ? 0 : 2) ||
      (!isField && sets.sizeOf(excluded) <= Number(isVariable));
    if (isShort) return this.comparisons(units, code, sets.MAX_CODE_UNIT);
    return truthy(js`${this.testFor(units, sets.MAX_CODE_UNIT, hints)}(${code})`);
  }

  /** Whether the character at a place is in a class; `unit` and `pos` both stand for that place. */
  classTest(chars: CharClass, unit: Insert, pos: Insert, hints: string[]): Condition {
    if (unitWidth(chars) !== "undecided") return this.unitTest(chars.set, unit, hints);
    return truthy(js`${this.codePointTest(chars, hints)}(this.codePointAt(${pos}))`);
  }

  /** The name of a function that tells whether a code point is in a class. */
  codePointTest({ set, pattern }: CharClass, hints: string[]): string {
    if (!pattern) return this.testFor(set, sets.MAX_CODE_POINT, hints);
    const candidates = [...hints, hints[0]?.replace(/(.*) start$/, "first of $1") ?? ""];
    return this.defineTable(String(pattern), candidates.map(testName));
  }

  /** Character constants, then lists, then tests, each in an order that edits do not disturb. */
  declarations(): Declaration[] {
    const chars = [...this.chars].toSorted(([a], [b]) => a - b);
    const byName = (named: Map<string, Declaration>): Declaration[] =>
      [...named.values()].toSorted((a, b) => (a.name < b.name ? -1 : 1));
    return [
      ...chars.map(([code, name]) => declared(name, verbatim(hex(code)))),
      ...byName(this.lists),
      ...byName(this.tests),
    ];
  }

  /** A constant that all who ask for the same value share. */
  named(value: Code, hints: string[], example = "", comment = ""): string {
    const known = this.lists.get(print(value));
    if (known) return known.name;
    const name = this.names.values.claim(
      ...[...hints, `${hints[0]} ${wordsFor(example.replaceAll('"', "")).slice(0, 30)}`].map(
        constantName,
      ),
    );
    this.lists.set(print(value), declared(name, value, comment));
    return name;
  }

  private testFor(set: CharSet, max: number, hints: string[]): string {
    const [known] = KNOWN_SETS.find(([, candidate]) => sets.sameSet(candidate, set)) ?? [];
    const byContent = `${hints[0]} from ${wordsFor(String.fromCodePoint(set[0]?.[0] ?? 0))}`;
    const sole =
      sets.sizeOf(set) === 1 ? charName(String.fromCodePoint(set[0]?.[0] ?? 0)) : undefined;
    const owner = hints[0]?.endsWith(" start") ? this.ownerOf(set) : undefined;
    const candidates = [
      ...(known ? [known, `${known}Code`] : sole ? [testName(sole)] : []),
      ...[...(owner ? [owner.replace(/(Start)?$/, " start")] : []), ...hints, byContent].map(
        testName,
      ),
    ];
    const isNegated = sets.has(set, max);
    const listed = isNegated ? sets.complement(set, max) : set;
    const source = classPattern(listed, isNegated);
    // A letter by itself also needs a constant.
    const count = listed.reduce(
      (sum, [first, last]) => sum + (first === last && !sets.has(LETTERS, first) ? 1 : 2),
      0,
    );
    // Beyond ASCII a table is slow, and a negated class is asked about whole texts.
    if (count > MAX_COMPARED * (isNegated ? 2 : 1))
      return this.defineTable(
        `/${sets.has(set, 0) ? source : classPattern(set, false)}/u`,
        candidates,
      );
    const body = conditionCode(this.comparisons(set, "code", max));
    const parameter = verbatim(set.length === 0 ? "_code: number" : "code: number");
    // V8 takes a constant for settled, and checks a function declaration at each call.
    return this.defineTest(
      js`(${parameter}): boolean => ${body}`,
      candidates,
      docComment([source]),
    );
  }

  private defineTable(pattern: string, candidates: string[]): string {
    // Linters take a zero-width joiner between two members of a class for one joined character.
    const plain = pattern.replace(/^(\/\[\^?)([^^-].*?)(?<!-)(\\u\{200d\})(?!-)/i, "$1$3$2");
    return this.defineTest(js`charTest(${verbatim(plain)})`, candidates);
  }

  private defineTest(value: Code, candidates: string[], comment = ""): string {
    const known = this.tests.get(print(value));
    if (known) return known.name;
    const name = this.names.values.claim(...candidates);
    this.tests.set(print(value), declared(name, value, comment));
    return name;
  }

  private comparisons(set: CharSet, code: Insert, max: number): Condition {
    const within = ([first, last]: sets.Range): Condition[] => {
      if (last - first >= 2)
        return [all(compare(code, ">=", hex(first)), compare(code, "<=", hex(last)))];
      return [...new Set([first, last])].map((member) => compare(code, "===", this.char(member)));
    };
    // A space first and then the widest ranges, since most characters fall in them.
    const share = ([first, last]: sets.Range): number => (first === SPACE ? max : last - first);
    if (!sets.has(set, max))
      return any(...set.toSorted((a, b) => share(b) - share(a) || b[0] - a[0]).flatMap(within));
    const outside = (range: sets.Range): Condition[] => within(range).map(not);
    const [lowest, ...others] = sets.complement(set, max);
    if (lowest?.[0] === 0)
      return all(compare(code, ">", hex(lowest[1])), ...others.flatMap(outside));
    const excluded = lowest ? [lowest, ...others] : [];
    return all(...excluded.flatMap(outside), compare(code, "!==", js`END`));
  }
}

function declared(name: string, value: Code, comment = ""): Declaration {
  return { name, kind: "constant", comment, code: js`const ${name} = ${value};`, isGiven: true };
}

/** A list that stays on few lines however it grows. */
export function wordList(texts: string[]): Code {
  const isPlain = texts.every((text) => /^[!-~]+$/.test(text) && !/^\d+$/.test(text));
  if (!isPlain || texts.length <= MAX_LIST) return verbatim(stringList(texts));
  const lines = [""];
  for (const [index, text] of texts.entries()) {
    const line = lines.at(-1) ?? "";
    // A line ends where the first character changes, so that a new word moves few others.
    const isBreak = line.length > (text.charAt(0) === texts[index - 1]?.charAt(0) ? 84 : 60);
    if (isBreak) lines.push(text);
    else lines[lines.length - 1] = line === "" ? text : `${line} ${text}`;
  }
  const block = lines.join("\n  ").replace(/[`\\]|\$(?=\{)/g, "\\$&");
  const text =
    lines.length > 1 || block.includes("${") ? `\`\n  ${block}\n\`` : stringLiteral(lines.join(""));
  return js`split(${verbatim(text)})`;
}

export function constantName(words: string): string {
  return constantCase(words).replace(/^(?![A-Z])/, "RULE_");
}

function testName(hint: string): string {
  return `is${pascalCase(hint)}`;
}

function hex(code: number): string {
  return `0x${code.toString(16).padStart(2, "0")}`;
}
