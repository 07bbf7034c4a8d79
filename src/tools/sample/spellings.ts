// A grammar does not say how the tokens of its %scanner are spelled, so the scanner is asked.

import { groupsOf } from "../../analysis/terms/graph.js";
import type { Compiled } from "../../pipeline.js";
import type { LoadedParser } from "../run.js";

const GUESSES = [
  ...String.raw`a b x1 total _tmp Name X 0 7 42 1.5 0x1F "s" 's' $v @v :k #c //c /*c*/ --c ;c`.split(
    " ",
  ),
  ..."+-*/%<>=!&|^~?.,:;()[]{} \t\n",
  ..."== != <= >= && || -> => true false null".split(" "),
];
/** What may give an empty token, as a line break gives the end of a line, or a space an indent. */
export const LAYOUT = ["", "", "\n", "\n", "  ", "\n  "];

/** What `loadParser` must append for `findSpellings`. */
export function exposeScanner({ analysis, names }: Compiled): string {
  if (!analysis.program.grammar.scanner) return "";
  return `export const $tokensOf = ${names.support("tokensOf")};`;
}

/** Texts for each type of token. */
export function findSpellings({ module }: LoadedParser): Map<string, string[]> {
  type Scan = (source: string, options: object) => { type: string; text: string }[];
  const tokensOf = module["$tokensOf"] as Scan | undefined;
  const typed = GUESSES.flatMap((guess): [string, string][] => {
    try {
      const token = tokensOf?.(guess, {}).find(({ text }) => text === guess);
      return token ? [[token.type, guess]] : [];
    } catch {
      // A scanner may refuse any text.
      return [];
    }
  });
  return groupsOf(typed);
}
