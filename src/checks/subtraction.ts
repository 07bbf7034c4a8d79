// `-` binds tighter than a sequence, so `[a-z] \w* - keyword` is seldom what was meant.

import type { Diagnostics } from "../grammar/diagnostics.js";
import { formatExpression } from "../grammar/format.js";
import { allExpressions, allParts, type Grammar } from "../grammar/model.js";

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
