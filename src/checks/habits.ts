// What regular expressions and other grammar formats spell alike, but mean differently.

import type { Diagnostics } from "../grammar/diagnostics.js";
import { allExpressions, type Grammar } from "../grammar/model.js";
import { textAt, type Place } from "../grammar/source.js";

export function warnOfForeignHabits(grammar: Grammar, diagnostics: Diagnostics): void {
  const warnOfRange = (at: Place): void => {
    const [, from, to] = /^["'](\w)["'] *(?:-|\.\.) *["'](\w)["']/.exec(textAt(at)) ?? [];
    if (from && to && from < to)
      diagnostics.warn(at, "This is not a range of characters", `write [${from}-${to}]`);
  };
  for (const expression of allExpressions(grammar)) {
    const { at } = expression;
    if (expression.kind === "except") warnOfRange(at);
    if (expression.kind === "sequence") {
      for (const [index, first] of expression.elements.entries()) {
        const last = expression.elements[index + 3];
        if (last && first.kind === "literal") warnOfRange({ ...first.at, end: last.at.end });
      }
    }
    if (
      expression.kind === "optional" &&
      expression.body.kind === "repeat" &&
      expression.body.min === 0
    ) {
      diagnostics.warn(
        at,
        "This ? does not make the repetition lazy",
        "remove it; to stop before something, write (!stop e)*",
      );
    }
  }
}
