// Chance never spells the word that a predicate waits for, but its code often holds that word.

import { loadCompiler, nodesIn, syntaxTreeOf } from "../../analysis/code/compiler.js";
import {
  ordinary,
  termsIn,
  termsOf,
  type Program,
  type Sequence,
  type Term,
} from "../../analysis/terms/ir.js";
import type { Code } from "../../grammar/model.js";

const MAX_HINT_LENGTH = 40;

/** What the sequence's own predicates, action and lookaheads may be asking for. */
export function hintsOf({ items, result }: Sequence, isMark: (term: Term) => boolean): string[] {
  const checks = items.flatMap((item) => termsIn(item)).filter((term) => !isMark(term));
  const awaited = items.flatMap((item) =>
    item.kind === "lookahead" && !item.negated ? termsIn(item) : [],
  );
  return [
    ...checks.flatMap((term) => (term.kind === "predicate" ? literalsIn(term.code) : [])),
    ...(result.kind === "action" && result.code.text.includes("error")
      ? literalsIn(result.code)
      : []),
    ...awaited.flatMap((term) => (term.kind === "literal" ? [term.text] : [])),
  ];
}

/** The strings and numbers written in a piece of code. */
export function literalsIn(code: Code): string[] {
  const { ts } = loadCompiler();
  const found = nodesIn(syntaxTreeOf(code.text)).flatMap((node) =>
    ts.isStringLiteralLike(node) || ts.isNumericLiteral(node) ? [node.text] : [],
  );
  return [...new Set(found)].filter((text) => text !== "" && text.length <= MAX_HINT_LENGTH);
}

export function keywordsOf({ rules }: Program): string[] {
  const terms = termsOf(ordinary(rules));
  return [
    ...new Set(terms.flatMap((term) => (term.kind === "literal" && term.isWord ? term.text : []))),
  ];
}
