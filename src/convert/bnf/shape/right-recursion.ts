// `rest = "*/" | char rest` nests once for each character, and a parser's depth is limited. So it
// becomes `char* "*/"`. Recursion over larger items gives the tree its shape, and stays.

import type { Grammar } from "../grammar.js";
import * as model from "../model.js";
import type { Expression } from "../model.js";

export function rewriteRightRecursion(grammar: Grammar): void {
  for (const rule of grammar.recursion.keys()) {
    const isCall = (part: Expression | undefined): boolean =>
      part?.kind === "reference" && part.name === rule.name;
    const alternatives = model.alternativesOf(rule.body);
    const ends = alternatives.filter((part) => !isCall(model.itemsOf(part).at(-1)));
    const rounds = alternatives
      .filter((part) => !ends.includes(part))
      .map((part) => model.sequence(model.itemsOf(part).slice(0, -1)));
    const isPlain = [...ends, ...rounds].every((part) => !model.partsIn(part).some(isCall));
    const spells = rounds.some(
      (round) =>
        round.kind !== "literal" &&
        grammar.singleCharsOf(round).length > 0 &&
        !grammar.canBeEmpty(round),
    );
    const isWords = grammar.byName.has(model.PASS) && !rule.isToken;
    if (!isPlain || !spells || isWords || ends.length === 0) continue;
    const notes = alternatives.flatMap((part) => part.notes ?? []);
    rule.body = {
      ...model.joined(model.repeat(model.choice(rounds), 0, Infinity), model.choice(ends)),
      notes,
    };
  }
  grammar.refresh();
}
