// The tables in which a parser looks up the literal at its place.

import { joined, js } from "../code/code.js";
import { moduleConstant, type Declaration } from "../code/declarations.js";
import { docComment } from "../code/text.js";
import type { ModuleContext } from "../context.js";
import { wordList } from "../names/constants.js";

export function lexiconTables({ plan: { lexicon } }: ModuleContext): Declaration[] {
  const [symbols = [], words = []] = [false, true].map((isWord) =>
    lexicon.literals
      .flatMap((literal) => (literal.isWord === isWord ? literal.text : []))
      .toSorted(),
  );
  const lists = joined([wordList(symbols), words.length > 0 ? wordList(words) : null]);
  return [
    moduleConstant(
      "LITERALS",
      lexicon.ignoresCase ? js`caseless(${lists})` : js`trieOf(${lists})`,
      docComment([
        words.length > 0 ? "The rules' symbols, and their keywords." : "The rules' literals.",
      ]),
    ),
    moduleConstant(
      "PREFIXES",
      js`new Set(${wordList(lexicon.prefixes().toSorted())})`,
      docComment(["The literals that also match as the beginning of a longer one."]),
    ),
  ];
}
