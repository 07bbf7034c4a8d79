// Gives tokens and something to skip to a grammar that leaves whitespace to its prose.

import { WORD_CHARS } from "../../../grammar/char-class.js";
import * as sets from "../../../grammar/char-set.js";
import type { CharSet } from "../../../grammar/char-set.js";
import { categorySet } from "../../characters.js";
import type { ImportOptions } from "../../options.js";
import type { Grammar } from "../grammar.js";
import * as model from "../model.js";
import type { Expression, Rule } from "../model.js";
import type { Source } from "../read/notations.js";
import {
  closeAtDelimiters,
  commentFrom,
  leaveDoubledSigns,
  putEscapesFirst,
} from "./delimiters.js";
import { findTokens, isKeyword, isKeywordPart, nameTokens, wordsCanMeet } from "./tokens.js";

const BLANKS = sets.charsOf(" \t\r\n");
const LINE_ENDS = sets.charsOf("\r\n");

export interface Spacing {
  /** The characters that cannot follow a keyword; null if no token could go on with them. */
  word: CharSet | null;
  /** The tokens that can be any word. */
  names: Rule[];
}

/** Marks the tokens, and adds the rules `PASS` and `COMMENT`. Null where nothing is skipped. */
export function addSpacing(
  grammar: Grammar,
  source: Source,
  options: ImportOptions,
): Spacing | null {
  const { family, notes } = source;
  const isMarked = grammar.rules.some(({ isToken }) => isToken);
  if (options.skip === false) grammar.byName.delete(model.PASS);
  const pass = grammar.byName.get(model.PASS);
  const { rules: tokens, areDeclared } = findTokens(grammar, family);
  if (isMarked) for (const rule of tokens) rule.isToken = true;
  for (const rule of grammar.reachedFrom(pass ? [pass] : [])) tokens.add(rule);
  const unused = grammar.roots().filter((rule) => rule !== grammar.rules[0]);
  const comments = pass ? [] : unused.filter(({ name }) => /comment$/i.test(name));
  const blanks = pass ? [] : unused.filter(({ body }) => grammar.isBlank(body));
  for (const rule of grammar.reachedFrom([...comments, ...blanks])) {
    if (grammar.reachedFrom([rule]).has(grammar.rules[0] as Rule)) continue;
    tokens.add(rule);
  }
  const syntax = grammar.rules.filter((rule) => !tokens.has(rule));
  const spelled = spelledBlanks(grammar, syntax, tokens);
  const isImplied =
    family !== "abnf" &&
    !sets.has(spelled, 0x20) &&
    (areDeclared || comments.length > 0 || wordsCanMeet(grammar, tokens));
  const skips = syntax.length > 0 && (options.skip ?? (pass !== undefined || isImplied));
  if (options.ignoreCase) ignoreCase(syntax, () => true);
  if (!skips) {
    grammar.byName.delete(model.PASS);
    grammar.refresh();
    return null;
  }

  for (const rule of tokens) rule.isToken = true;
  for (const rule of syntax) rule.body = model.rewritten(rule.body, splitWords);
  if (isMarked && !options.ignoreCase) ignoreCaseByQuotes(syntax, source);
  if (!options.ignoreCase && hasCapitalKeywords(syntax))
    notes.push("Keywords match only in capitals; if any case will do, import with --ignore-case.");
  if (pass) pass.body = { kind: "choice", alternatives: roundsOf(pass.body) };
  else {
    const at = { start: 0, end: 0 };
    const add = (name: string, alternatives: Expression[]): void => {
      if (alternatives.length > 0)
        grammar.add({ name, at, body: { kind: "choice", alternatives }, isToken: true });
    };
    const skipped = sets.subtract(
      BLANKS,
      sets.overlaps(spelled, LINE_ENDS) ? sets.union(spelled, LINE_ENDS) : spelled,
    );
    const usesHash = isMarked && comments.length === 0 && isFree("#", grammar, syntax);
    const hasLineRuns = syntax.some(({ body }) =>
      grammar.calledIn(body).some((own) => isLineRun(own, grammar)),
    );
    add(model.PASS, [
      model.repeat(model.chars(skipped), 1, Infinity),
      ...blanks
        .filter(({ body }) => !sets.isSubset(grammar.alphabetOf(body), BLANKS))
        .map(model.reference),
      ...(hasLineRuns ? [beforeEmptyLine(usesHash)] : []),
    ]);
    const hashComment = model.joined(
      model.literal("#"),
      model.repeat(model.chars(LINE_ENDS, true), 0, Infinity),
    );
    add(model.COMMENT, usesHash ? [hashComment] : comments.map(model.reference));
    for (const rule of comments) commentFrom(rule, grammar);
    notes.push("The source leaves whitespace to its prose, so it is skipped between tokens.");
    if (usesHash)
      notes.push('So are comments from "#" on, as is usual in grammars with @terminals.');
    else if (comments.length === 0)
      notes.push("If the language has comments, add them with %comment.");
  }
  grammar.refresh();
  for (const rule of tokens)
    if (closeAtDelimiters(rule, grammar))
      notes.push(`"${rule.name}" ends at its first closing delimiter.`);
  const signs = new Set(
    syntax.flatMap(({ body }) =>
      model.partsIn(body).flatMap((part) => (part.kind === "literal" ? [part.text] : [])),
    ),
  );
  for (const rule of tokens) {
    putEscapesFirst(rule, grammar);
    leaveDoubledSigns(rule, signs, grammar);
  }
  grammar.refresh();
  const names = nameTokens(grammar, tokens);
  const isWide = names.some(({ body }) => sets.overlaps(grammar.alphabetOf(body), sets.NON_ASCII));
  const word = isWide ? sets.union(WORD_CHARS, categorySet("L"), categorySet("Nd")) : WORD_CHARS;
  const hasKeywords = syntax.some(({ body }) => model.partsIn(body).some(isKeywordPart));
  return { word: names.length > 0 && hasKeywords ? word : null, names };
}

/** The whitespace that the rules above the tokens ask for themselves. */
function spelledBlanks(grammar: Grammar, syntax: Rule[], tokens: Set<Rule>): CharSet {
  const blanksOf = (part: Expression): CharSet => {
    if (grammar.isBlank(part)) return grammar.alphabetOf(part);
    const isToken = part.kind === "reference" && tokens.has(grammar.target(part));
    // As in `c_wsp ::= WSP | c_nl WSP`, a token may be a blank or something else.
    const ways = isToken ? model.alternativesOf(grammar.target(part).body) : [];
    const isWord = (way: Expression): boolean => sets.has(grammar.singleCharsOf(way), 0x61);
    return ways.some(isWord)
      ? []
      : ways.filter((way) => grammar.isBlank(way)).flatMap((way) => grammar.alphabetOf(way));
  };
  const spaced = syntax.filter(({ isTight }) => !isTight);
  return sets.union(
    spaced.flatMap(({ body }) => model.partsIn(body, model.readChildrenOf).flatMap(blanksOf)),
  );
}

/** Whether no literal or token begins with the character. */
function isFree(char: string, grammar: Grammar, syntax: Rule[]): boolean {
  const code = char.charCodeAt(0);
  const seen = new Set<Rule>();
  const begins = (part: Expression): boolean => {
    if (part.kind === "literal" || part.kind === "chars")
      return part.kind === "chars" ? sets.has(part.set, code) : part.text.startsWith(char);
    if (part.kind === "reference") {
      const rule = grammar.target(part);
      return rule.isToken === true && !seen.has(rule) && begins(seen.add(rule) && rule.body);
    }
    const children = model.readChildrenOf(part);
    const solid =
      part.kind === "sequence" ? children.findIndex((own) => !grammar.canBeEmpty(own)) : -1;
    return (solid < 0 ? children : children.slice(0, solid + 1)).some(begins);
  };
  return !syntax.some(({ body }) => model.partsIn(body).some(begins));
}

/** `EOL ::= [#xD#xA]+`, for which a line with only blanks or a comment must count as an empty one. */
function isLineRun({ body }: Rule, grammar: Grammar): boolean {
  const [only, ...others] = model.alternativesOf(body);
  const isRun = only?.kind === "repeat" && only.max === Infinity && others.length === 0;
  return isRun && sets.sameSet(grammar.alphabetOf(body), LINE_ENDS);
}

function beforeEmptyLine(usesHash: boolean): Expression {
  const next = model.chars(sets.charsOf(usesHash ? "#\r\n" : "\r\n"));
  return model.joined(
    model.repeat(model.chars(LINE_ENDS), 1, Infinity),
    model.repeat(model.chars(sets.charsOf(" \t")), 0, Infinity),
    { kind: "lookahead", body: next, isNegative: false },
  );
}

/** What is skipped is tried over and over, so `(a | b)+` is just `a` and `b`. */
function roundsOf(part: Expression): Expression[] {
  if (part.kind === "choice") return part.alternatives.flatMap(roundsOf);
  const isOuter =
    part.kind === "repeat" && part.min <= 1 && (part.min === 0 || part.body.kind === "choice");
  return isOuter ? roundsOf(part.body) : [part];
}

/** `'INSERT DATA'` allows any space between its words. */
function splitWords(part: Expression): Expression {
  if (part.kind !== "literal" || !/^\w+( \w+)+$/.test(part.text)) return part;
  return model.sequence(part.text.split(" ").map((word) => model.literal(word, part.ignoreCase)));
}

function ignoreCase(syntax: Rule[], applies: (text: string) => boolean): void {
  for (const part of syntax.flatMap(({ body }) => model.partsIn(body)))
    if (part.kind === "literal" && /[a-z]/i.test(part.text) && applies(part.text))
      part.ignoreCase = true;
}

/** SPARQL and SQL say in prose that these ignore case, and Oberon that they do not. */
function hasCapitalKeywords(syntax: Rule[]): boolean {
  const keywords = syntax
    .flatMap(({ body }) => model.partsIn(body))
    .flatMap((part) => (part.kind === "literal" && isKeyword(part.text) ? [part] : []));
  const capitals = keywords.filter(({ text, ignoreCase }) => !ignoreCase && !/[a-z]/.test(text));
  return capitals.length * 2 > keywords.length;
}

/** Turtle and its kin write `'true'` for that very word, and `"PREFIX"` for it in any case. */
function ignoreCaseByQuotes(syntax: Rule[], { file: { text }, notes }: Source): void {
  const words = new Set(
    syntax
      .flatMap(({ body }) => model.partsIn(body))
      .flatMap((own) => (own.kind === "literal" ? [own.text] : [])),
  );
  const isDouble = (word: string): boolean =>
    text.includes(`"${word}"`) && !text.includes(`'${word}'`);
  const double = [...words].filter((word) => !word.includes("'") && isDouble(word));
  if (double.length === 0 || !double.every(isKeyword) || double.length === words.size) return;
  ignoreCase(syntax, (word) => double.includes(word));
  notes.push(`Keywords in double quotes, such as "${double[0]}", are taken to ignore case.`);
}
