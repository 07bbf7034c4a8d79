// A PEG takes the longest `a` in `a - b`, and then fails if that holds too much. Where `b` is "any
// text with a delimiter in it", `a` has to stop at the delimiter instead.

import * as sets from "../../../grammar/char-set.js";
import type { CharSet } from "../../../grammar/char-set.js";
import type { Grammar } from "../grammar.js";
import * as model from "../model.js";
import type { Expression, ExpressionOf } from "../model.js";

export function rewriteDifferences(grammar: Grammar): void {
  for (const rule of grammar.rules)
    rule.body = model.rewritten(rule.body, (part) =>
      part.kind === "except" ? (upToDelimiter(part, grammar) ?? part) : part,
    );
  grammar.refresh();
}

/** `Char* - (Char* "?>" Char*)` is `(!"?>" Char)*`. */
function upToDelimiter(part: ExpressionOf<"except">, grammar: Grammar): Expression | null {
  const { body, excluded } = part;
  const alphabet = grammar.alphabetOf(body);
  const isAnything = (own: Expression | undefined): boolean =>
    own?.kind === "repeat" &&
    own.min === 0 &&
    own.max === Infinity &&
    sets.isSubset(alphabet, grammar.singleCharsOf(own.body));
  const delimiters: Expression[] = [];
  for (const items of model.alternativesOf(excluded).map(model.itemsOf)) {
    if (items.length < 3 || !isAnything(items[0]) || !isAnything(items.at(-1))) return null;
    delimiters.push(model.sequence(items.slice(1, -1)));
  }
  const delimiter = model.choice(delimiters);
  if (body.kind === "repeat" && grammar.charsOf(body.body))
    return { ...body, body: model.sequence([model.not(delimiter), body.body]) };
  const banned = grammar.charsOf(delimiter);
  const isRegular = [...grammar.reachedFrom(grammar.calledIn(body))].every(
    (rule) => !grammar.recursion.has(rule),
  );
  return banned && isRegular ? without(body, banned, grammar) : null;
}

/** `Name - (Char* ":" Char*)` is a name whose every character is no colon. */
function without(part: Expression, banned: CharSet, grammar: Grammar): Expression {
  if (!sets.overlaps(grammar.alphabetOf(part), banned)) return model.copyOf(part);
  if (grammar.charsOf(part)) return model.except(model.copyOf(part), model.chars(banned));
  if (part.kind === "literal") return model.choice([]);
  if (part.kind === "reference") {
    const alternatives = model.alternativesOf(grammar.target(part).body);
    return model.choice(alternatives.map((own) => without(own, banned, grammar)));
  }
  const read = new Set(model.readChildrenOf(part));
  return model.mapChildren(part, (child) =>
    read.has(child) ? without(child, banned, grammar) : model.copyOf(child),
  );
}
