// A PEG cannot repeat what may match nothing, so `("a"? "b"?)*` becomes `("a" | "b")*`.

import type { Grammar } from "../grammar.js";
import * as model from "../model.js";
import type { Expression, Rule } from "../model.js";
import type { NonEmpty } from "./non-empty.js";

/** A rule with more parts is not written out in a repetition. */
const MAX_INLINED = 6;

/** It may add rules. */
export function rewriteLoops(grammar: Grammar, nonEmpty: NonEmpty): void {
  const standIns = new Map<Rule, Rule>();
  // The loop also comes to the rules that are added on the way.
  for (const rule of grammar.byName.values()) rule.body = model.rewritten(rule.body, rewrite);
  grammar.refresh();

  function rewrite(part: Expression): Expression {
    if (part.kind === "except" && model.isEmptyText(part.excluded))
      return model.choice(nonEmpty.of(part.body));
    if (part.kind !== "repeat" || part.max < Infinity || !grammar.canBeEmpty(part.body))
      return part;
    const rounds = withoutInnerLoops(roundsOf(part.body));
    if (rounds.length === 0) return model.literal("");
    return { ...part, body: model.rewritten(model.choice(rounds), rewrite), min: 0 };
  }

  /** Alternatives that cannot be empty, whose repetition spells the same texts as that of `part`. */
  function roundsOf(part: Expression): Expression[] {
    if (part.kind === "choice") return part.alternatives.flatMap(roundsOf);
    if (!grammar.canBeEmpty(part)) return [model.copyOf(part)];
    if (part.kind === "except") return nonEmpty.of(part);
    // In a sequence each item can be empty too, so rounds of single items will do.
    if (part.kind !== "reference") return model.readChildrenOf(part).flatMap(roundsOf);
    if (grammar.alphabetOf(part).length === 0) return [];
    const rule = grammar.target(part);
    const isSimple =
      model.partsIn(rule.body).length <= MAX_INLINED &&
      !grammar.calledIn(rule.body).some(({ body }) => grammar.canBeEmpty(body)) &&
      !grammar.recursion.has(rule);
    return isSimple ? roundsOf(rule.body) : [{ ...part, name: standIn(rule).name }];
  }

  function standIn(source: Rule): Rule {
    const known = standIns.get(source);
    if (known) return known;
    const { name, at, isToken = false } = source;
    const rule = grammar.add({ name: `${name}_part`, at, body: model.choice([]), isToken, source });
    standIns.set(source, rule);
    const rounds = roundsOf(source.body).filter(
      (part) => part.kind !== "reference" || part.name !== rule.name,
    );
    rule.body = model.choice(rounds);
    return rule;
  }
}

/** In `(a | b a*)*` the outer repetition can do the inner one's work, which leaves one place to end. */
function withoutInnerLoops(rounds: Expression[]): Expression[] {
  const shapes = new Set(rounds.map((round) => model.shapeOf(round)));
  const isSpare = (item: Expression): boolean =>
    item.kind === "repeat" && item.min === 0 && shapes.has(model.shapeOf(item.body));
  return rounds.map((round) => {
    const items = model.itemsOf(round);
    const last = items.findLastIndex((item) => !isSpare(item));
    return last === items.length - 1 ? round : model.sequence(items.slice(0, last + 1));
  });
}
