// Labels and @ need a value to take, and a sequence gives its value in one way.

import { hasValue, isPicked } from "../analysis/terms/shapes.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import { allExpressions, type Grammar } from "../grammar/model.js";

export function checkLabels(grammar: Grammar, diagnostics: Diagnostics): void {
  for (const expression of allExpressions(grammar)) {
    if (expression.kind === "labelled" && !hasValue(expression.body)) {
      const mark = expression.label ? "label" : "@";
      diagnostics.error(
        expression.at,
        `This has no value for its ${mark} to take`,
        `remove the ${mark}`,
      );
    }
    if (expression.kind !== "sequence" || (!expression.action && !expression.node)) continue;
    const picked = expression.elements.find(isPicked);
    const other = expression.action ? "an action" : "a node name";
    if (picked)
      diagnostics.error(
        picked.at,
        `A sequence cannot have both @ and ${other}`,
        "replace the @ with a label",
      );
  }
}
