// Rewrites the repetitions that a PEG cannot take as they stand.

import { Facts } from "./facts.js";
import {
  childrenOf,
  choice,
  partsIn,
  type Expression,
  type ExpressionOf,
  type Rule,
} from "./model.js";

/** A rule with more parts is not written out in a repetition. */
const MAX_INLINED = 6;
const HEADING = "What is repeated in place of a rule that can match nothing";

/** It may add rules. */
export function rewriteLoops(rules: Map<string, Rule>): void {
  const facts = new Facts(rules);
  /** For each added rule, the one that it stands in for. */
  const originals = new Map<Rule, Rule>();
  const standIns = new Map<Rule, Rule>();

  for (const rule of rules.values()) {
    const original = originals.get(rule);
    if (original) {
      const rounds = roundsOf(structuredClone(original.body)).filter(
        (part) => part.kind !== "reference" || part.name !== rule.name,
      );
      rule.body.alternatives = rounds.length > 0 ? rounds : [choice([])];
    }
    rewrite(rule.body);
  }

  function rewrite(part: Expression): void {
    const run = part.kind === "except" && runUpTo(part);
    if (run) Object.assign(part, run);
    if (part.kind === "repeat" && part.max === Infinity && facts.canBeEmpty(part.body)) {
      part.body = choice(roundsOf(part.body));
      part.min = 0;
    }
    childrenOf(part).forEach(rewrite);
  }

  /** Alternatives that cannot be empty, whose repetition spells the same texts as that of `part`. */
  function roundsOf(part: Expression): Expression[] {
    if (part.kind === "choice") return part.alternatives.flatMap(roundsOf);
    if (!facts.canBeEmpty(part) || part.kind === "except") return [part];
    // In a sequence each item can be empty too, so rounds of single items will do.
    if (part.kind !== "reference") return childrenOf(part).flatMap(roundsOf);
    const rule = facts.target(part);
    const isSimple =
      partsIn(rule.body).length <= MAX_INLINED &&
      !facts.calledIn(rule.body).some(({ body }) => facts.canBeEmpty(body)) &&
      !facts.recursion.has(rule);
    return isSimple
      ? roundsOf(structuredClone(rule.body))
      : [{ ...part, name: standIn(rule).name }];
  }

  function standIn(original: Rule): Rule {
    const known = standIns.get(original);
    if (known) return known;
    // No notation allows a colon in a name.
    const name = `${original.name}:part`;
    const body = { kind: "choice" as const, alternatives: [] };
    const rule: Rule = { name, at: original.at, body, heading: HEADING };
    standIns.set(original, rule);
    originals.set(rule, original);
    rules.set(name, rule);
    return rule;
  }
}

/** `c* - (c* "end" c*)`, which is how the W3C writes text up to a delimiter. */
function runUpTo({ body, excluded }: ExpressionOf<"except">): Expression | null {
  if (body.kind !== "repeat" || body.max !== Infinity || excluded.kind !== "sequence") return null;
  const [before, stop, after, ...others] = excluded.items;
  const shapeOf = (part: Expression): string =>
    JSON.stringify(part, (key, value: unknown) => (key === "at" ? 0 : value));
  const isAnything = (part: Expression | undefined): boolean =>
    part !== undefined && shapeOf(part) === shapeOf({ ...body, min: 0 });
  const fits =
    stop?.kind === "literal" && others.length === 0 && isAnything(before) && isAnything(after);
  return fits ? { ...body, stop: stop.text } : null;
}
