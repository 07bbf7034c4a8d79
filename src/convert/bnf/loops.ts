// Rewrites the repetitions that a PEG cannot take as they stand.

import type { Facts } from "./facts.js";
import { choice, partsIn, type Expression, type ExpressionOf } from "./model.js";

/** How many rules may be written out in one repetition. */
const MAX_INLINED = 50;

export function rewriteLoops(facts: Facts): void {
  for (const part of facts.rules.flatMap(({ body }) => partsIn(body))) {
    const run = part.kind === "except" && runUpTo(part);
    if (run) Object.assign(part, run);
    if (part.kind !== "repeat" || part.max !== Infinity || !facts.canBeEmpty(part.body)) continue;
    part.body = structuredClone(withoutEmpty(part.body, facts, { inlined: 0 }));
    part.min = 0;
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

/** What a round matches, apart from the empty text. Repeated, it gives the same language. */
function withoutEmpty(
  expression: Expression,
  facts: Facts,
  budget: { inlined: number },
): Expression {
  if (!facts.canBeEmpty(expression)) return expression;
  const inner = (part: Expression): Expression => withoutEmpty(part, facts, budget);
  const anyOf = (parts: Expression[]): Expression =>
    choice(parts.filter((part) => part.kind !== "literal" || part.text !== "").map(inner));
  switch (expression.kind) {
    case "reference":
      return budget.inlined++ < MAX_INLINED
        ? inner(structuredClone(facts.target(expression).body))
        : expression;
    case "repeat":
      return inner(expression.body);
    // Each item can be empty, so rounds of single items spell the same texts.
    case "sequence":
      return anyOf(expression.items);
    case "choice":
      return anyOf(expression.alternatives);
    case "literal":
      return choice([]);
    default:
      return expression;
  }
}
