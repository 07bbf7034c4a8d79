// Expressions for all that another matches but the empty text.

import type { Grammar } from "../grammar.js";
import * as model from "../model.js";
import type { Expression, Rule } from "../model.js";

export class NonEmpty {
  private readonly grammar: Grammar;
  private readonly standIns = new Map<Rule, Rule>();

  constructor(grammar: Grammar) {
    this.grammar = grammar;
  }

  /** Alternatives, of which there may be none. It may add rules to the grammar. */
  of(part: Expression): Expression[] {
    if (!this.grammar.canBeEmpty(part)) return [model.copyOf(part)];
    switch (part.kind) {
      case "choice":
        return part.alternatives.flatMap((own) => this.of(own));
      case "sequence":
        return part.items.flatMap((item, index) =>
          this.followedBy(item, part.items.slice(index + 1)),
        );
      case "repeat":
        if (part.max === Infinity && !this.grammar.canBeEmpty(part.body))
          return [model.repeat(model.copyOf(part.body), 1, Infinity)];
        return this.followedBy(part.body, [model.repeat(part.body, 0, part.max - 1)]);
      case "except":
        return this.of(part.body).map((body) => model.except(body, model.copyOf(part.excluded)));
      case "reference": {
        const rule = this.grammar.target(part);
        const isOnlyEmpty = this.grammar.alphabetOf(part).length === 0;
        return isOnlyEmpty ? [] : [{ ...part, name: this.standIn(rule).name }];
      }
      default:
        return [];
    }
  }

  private followedBy(first: Expression, rest: Expression[]): Expression[] {
    const heads = this.of(first);
    if (heads.length === 0) return [];
    return [model.joined(model.choice(heads), ...rest.map(model.copyOf))];
  }

  private standIn(source: Rule): Rule {
    const known = this.standIns.get(source);
    if (known) return known;
    const { name, at, isToken = false } = source;
    const body = model.choice([]);
    const rule = this.grammar.add({ name: `${name}_nonempty`, at, body, isToken, source });
    this.standIns.set(source, rule);
    rule.body = { kind: "choice", alternatives: this.of(source.body) };
    return rule;
  }
}
