// A token's value is its text, so it has no use for anything that builds a value.

import type { Diagnostics } from "../grammar/diagnostics.js";
import { formatExpression } from "../grammar/format.js";
import { allExpressions, allParts, type Expression, type Grammar } from "../grammar/model.js";
import type { Place } from "../grammar/source.js";

export function checkTokens(
  { rules, skips, comments }: Grammar,
  diagnostics: Diagnostics,
): boolean {
  let isSound = true;
  const refuse = (at: Place, message: string, fix: string): void => {
    diagnostics.error(at, message, fix);
    isSound = false;
  };
  const tokens = rules.filter(({ isToken }) => isToken);
  for (const { skipping, returns } of tokens) {
    if (skipping)
      refuse(skipping.at, "A token never skips", "remove `skipping`, or the word `token`");
    if (returns)
      refuse(
        returns.at,
        "A token's value is always its text",
        "remove `returns`, or the word `token`",
      );
  }
  for (const expression of [...tokens.map(({ body }) => body), ...skips, ...comments].flatMap(
    (body) => allParts(body),
  )) {
    const [what, at = expression.at] = forbiddenPart(expression) ?? [];
    if (what)
      refuse(at, `A token cannot hold ${what}`, "move it to an ordinary rule that uses the token");
  }
  return isSound;
}

function forbiddenPart(expression: Expression): [string, Place?] | null {
  switch (expression.kind) {
    case "labelled":
    case "computed":
      return [expression.label ? "a label" : "@"];
    case "recover":
      return ["%recover"];
    case "update":
      return ["%update"];
    case "sequence":
      if (expression.action) return ["an action", expression.action.at];
      return expression.node && ["a node name", expression.node.at];
    default:
      return null;
  }
}

export function warnOfPartialSubtraction(grammar: Grammar, diagnostics: Diagnostics): void {
  const tokenParts = new Set(
    grammar.rules.flatMap(({ isToken, body }) => (isToken ? allParts(body) : [])),
  );
  for (const sequence of allExpressions(grammar)) {
    if (sequence.kind !== "sequence") continue;
    for (const [index, element] of sequence.elements.entries()) {
      const previous = sequence.elements[index - 1];
      const beginsWord =
        previous?.kind === "class" || (previous?.kind === "reference" && tokenParts.has(sequence));
      if (!beginsWord || element.kind !== "except" || element.body.kind !== "repeat") continue;
      const [whole, body, excluded] = [previous, element.body, element.excluded].map((part) =>
        formatExpression(part),
      );
      diagnostics.warn(
        element.at,
        `This subtracts from ${body} alone`,
        `write (${whole} ${body}) - ${excluded}`,
      );
    }
  }
}
