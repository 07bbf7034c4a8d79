// Copies the ordinary rules into the shape in which they are parsed. The copy matches the same
// text, gives the same values and fails in the same way. Each of its terms points to its `origin`.

import type { BracketPair } from "../facts/brackets.js";
import { findKeywordPairs } from "../facts/keyword-pairs.js";
import type { Facts } from "../facts/facts.js";
import { findNesting, type Nested } from "./nesting.js";
import { ordinary, withChildren } from "../terms/ir.js";
import type { Program, Rule, Sequence, Term } from "../terms/ir.js";
import type { Values } from "../values/values.js";
import type { Lexicon } from "./lexicon.js";
import type { Variant } from "./noting.js";
import { withOneOperator } from "./operators.js";
import { withItems } from "./items.js";
import { shareBeginnings } from "./sharing.js";

export interface Written extends Facts {
  brackets: Map<Term, BracketPair>;
  values: Values;
}

export function rearrange(facts: Written, lexicon: Lexicon, variant?: Variant): Program {
  const { program, used, recursion, brackets, canBeEmpty } = facts;
  const nesting = findNesting(used, recursion, brackets, canBeEmpty);
  const keywordPairs = findKeywordPairs(used, canBeEmpty);
  const copies = new Map(
    ordinary(used).map((rule): [Rule, Rule] => [rule, { ...rule, origin: rule }]),
  );
  const copyOfRule = (rule: Rule): Rule => copies.get(rule) ?? rule;
  const copied = new Map<Term, Term>();

  for (const [rule, copy] of copies) {
    const body = copyOf(rule.body);
    copy.body = body.kind === "climb" ? withOneOperator(body, rule, facts, lexicon) : body;
    copy.body = variant?.adaptBody?.(copy.body) ?? copy.body;
  }
  shareBeginnings([...copies.values()], facts);
  return { ...program, rules: used.map(copyOfRule), starts: program.starts.map(copyOfRule) };

  function copyOf(term: Term): Term {
    const copy = withChildren(term, copyOf);
    copy.origin = term;
    copied.set(term, copy);
    if (copy.kind === "call") copy.rule = copyOfRule(copy.rule);
    const opener = copied.get((brackets.get(term) ?? keywordPairs.get(term))?.opener as Term);
    if (opener) copy.opener = opener;
    const nested = nesting.get(term);
    const whole = nested && copy.kind === "sequence" ? withDepth(copy, nested) : copy;
    return variant?.adapt?.(whole, term) ?? whole;
  }
}

function withDepth(sequence: Sequence, { first, last }: Nested): Sequence {
  const { items, at } = sequence;
  return withItems(sequence, [
    ...items.slice(0, first),
    { kind: "depth", change: 1, at },
    ...items.slice(first, last + 1),
    { kind: "depth", change: -1, at },
    ...items.slice(last + 1),
  ]);
}
