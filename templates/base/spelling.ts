// "Did you mean", for a grammar that has keywords.

import { hintFor as unclosedHint, isIncomplete as wantsMore, wordAt } from "./errors.js";
import { expectedBy, quote, type Failure } from "./failure.js";
import { KEYWORDS } from "./grammar.js";

export function hintFor(failure: Failure, source: string): string {
  const found = wordAt(source, failure.pos) ?? "";
  const [meant] = keywordsLike(found, expectedBy(failure));
  const spelling = meant === undefined ? "" : `; did you mean ${quote(meant)}?`;
  return unclosedHint(failure, source) + spelling;
}

/** Also if the input ends in the beginning of a keyword that may stand there. */
export function isIncomplete(failure: Failure, source: string): boolean {
  const [rest, names] = [source.slice(failure.pos), expectedBy(failure)];
  const begins = (word: string): boolean =>
    word.toLowerCase().startsWith(rest.slice(0, 99).toLowerCase());
  if (wantsMore(failure, source)) return true;
  return names.length > 0 ? keywordsAmong(names).some(begins) : /^\w+$/.test(rest);
}

export function keywordsAmong(expected: string[]): string[] {
  return expected.flatMap(
    (name) => KEYWORDS.get(name)?.split(" ") ?? /^"(\w.+)"$/.exec(name)?.[1] ?? [],
  );
}

/** The expected keywords that are one typing slip from `word`. */
export function keywordsLike(word: string, expected: string[]): string[] {
  return keywordsAmong(expected).filter(
    (keyword) =>
      word.length > 1 && word !== keyword && !/\W/.test(keyword) && isMistyped(word, keyword),
  );
}

export function isMistyped(word: string, keyword: string): boolean {
  return word.toLowerCase() === keyword.toLowerCase() || isOneSlipFrom(word, keyword);
}

export function isOneSlipFrom(word: string, keyword: string): boolean {
  let same = 0;
  while (same < word.length && word[same] === keyword[same]) same++;
  const [typed, meant] = [word.slice(same), keyword.slice(same)];
  const [first, rest] = [typed.charAt(0), meant.slice(1)];
  const swapped = meant.charAt(1) + meant.charAt(0) + meant.slice(2);
  return [rest, swapped, first + meant, first + rest].includes(typed);
}
