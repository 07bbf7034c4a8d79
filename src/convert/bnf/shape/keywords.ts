// Reserves a grammar's keywords, which specifications do in prose, where it cannot do without.

import type { Grammar } from "../grammar.js";
import * as model from "../model.js";
import type { Expression, Rule } from "../model.js";
import type { Source } from "../read/notations.js";
import type { Spacing } from "./spacing.js";
import { findTokens, isKeywordPart, nameTokens } from "./tokens.js";

/** Whether the PEG accepts more of the source's texts while a change holds. It gives its undoing. */
export type Helps = (change: () => () => void) => boolean;

export function reserveKeywords(
  grammar: Grammar,
  source: Source,
  spacing: Spacing | null,
  helps: Helps,
): void {
  // A list of them that no rule calls is there to be kept out of names.
  const listed = grammar
    .roots()
    .find(
      (rule) => /^(key|reserved)[-_ ]?(word)?s?$/i.test(rule.name) && rule !== grammar.rules[0],
    );
  // The W3C's languages have none: XPath can say `div div div`.
  if (!listed && (!spacing?.word || source.family === "w3c")) return;
  const names =
    spacing?.names ?? nameTokens(grammar, findTokens(grammar, source.family).rules, grammar.rules);
  const keyword = listed ?? grammar.add(keywordRule(grammar));
  if (spacing) for (const rule of grammar.reachedFrom([keyword])) rule.isToken = true;
  const called = grammar.reachedFrom([keyword]);
  const needed = names.filter(
    (name) => !called.has(name) && helps(() => reserve(name, keyword, grammar)),
  );
  for (const name of needed) {
    reserve(name, keyword, grammar);
    source.notes.push(`Keywords are taken to be reserved: "${name.name}" matches none.`);
  }
}

function keywordRule(grammar: Grammar): Rule {
  const keywords = grammar.rules
    .filter(({ isToken }) => !isToken)
    .flatMap(({ body }) => model.partsIn(body))
    .flatMap((part) => (part.kind === "literal" && isKeywordPart(part) ? [part] : []))
    .map(({ text, ignoreCase }): [string, Expression] => [text, model.literal(text, ignoreCase)]);
  const alternatives = [...new Map(keywords.toSorted(([a], [b]) => (a < b ? -1 : 1))).values()];
  return {
    name: "keyword",
    at: { start: 0, end: 0 },
    body: model.choice(alternatives),
    heading: "No name can be one of these",
  };
}

function reserve(rule: Rule, keyword: Rule, grammar: Grammar): () => void {
  const original = { ...rule };
  const alternatives = model.alternativesOf(rule.body);
  const notes = alternatives.flatMap((own) => own.notes ?? []);
  rule.body = { ...model.except(model.choice(alternatives), model.reference(keyword)), notes };
  delete rule.recursiveSlots;
  grammar.refresh();
  return () => {
    Object.assign(rule, original);
    grammar.refresh();
  };
}
