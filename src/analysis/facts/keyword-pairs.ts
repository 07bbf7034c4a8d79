// Keywords that stand around a block as brackets do: `do … end`, `repeat … until`.

import { childrenOf, ordinary, termsOf, unwrap } from "../terms/ir.js";
import type { Rule, Term, TermOf } from "../terms/ir.js";
import type { Property } from "../terms/properties.js";
import type { BracketPair } from "./brackets.js";

type Literal = TermOf<"literal">;

/** Each pair within one sequence, under its closer. */
export function findKeywordPairs(rules: Rule[], canBeEmpty: Property): Map<Term, BracketPair> {
  const pairs = new Map<Term, BracketPair>();
  for (const sequence of termsOf(ordinary(rules))) {
    if (sequence.kind !== "sequence") continue;
    const keywords = keywordsAroundBlock(sequence.items, canBeEmpty);
    const [opener, closer] = [keywords[0], keywords.at(-1)];
    if (opener && closer) pairs.set(closer, { sequence, opener, closer });
  }
  return pairs;
}

/** The keywords of these items from the first to the last that follows a block; none if there is no pair. */
export function keywordsAroundBlock(items: Term[], canBeEmpty: Property): Literal[] {
  const keywords: Literal[] = [];
  let [count, isAfterBlock] = [0, false];
  for (const item of items) {
    if (isKeyword(item)) {
      keywords.push(item);
      if (isAfterBlock && keywords.length > 1) count = keywords.length;
    }
    isAfterBlock = isBlock(item, canBeEmpty) || (isAfterBlock && canBeEmpty(item));
  }
  return keywords.slice(0, count);
}

function isKeyword(term: Term): term is Literal {
  return term.kind === "literal" && !term.silent && /^[a-z]\w+$/i.test(term.text);
}

/** A list of items that no bracket of its own ends. With commas it is a clause, as in `SELECT a, b FROM`. */
function isBlock(item: Term, canBeEmpty: Property, depth = 0): boolean {
  const term = unwrap(item);
  if (term.kind === "call")
    return !term.rule.isToken && depth < 3 && isBlock(term.rule.body, canBeEmpty, depth + 1);
  if (term.kind === "repeat") {
    const [body, separator] = [unwrap(term.body), term.separator && unwrap(term.separator)];
    const isLeaf = body.kind === "call" ? body.rule.isToken : childrenOf(body).length === 0;
    return (
      term.max === Infinity && !isLeaf && !(separator?.kind === "literal" && separator.text !== ";")
    );
  }
  if (term.kind === "described" || term.kind === "skipping" || term.kind === "optional")
    return isBlock(term.body, canBeEmpty, depth);
  if (term.kind !== "sequence") return false;
  const blocks = term.items.filter((own) => isBlock(own, canBeEmpty, depth));
  return blocks.length > 0 && term.items.every((own) => blocks.includes(own) || canBeEmpty(own));
}
