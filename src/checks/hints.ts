// A layout hint must stand where there is a gap for it to decide.

import type { Diagnostics } from "../grammar/diagnostics.js";
import {
  allExpressions,
  allParts,
  type Expression,
  type Grammar,
  type Hint,
} from "../grammar/model.js";
import { textAt, type Place } from "../grammar/source.js";

export function checkHints(grammar: Grammar, diagnostics: Diagnostics): void {
  const tokens = grammar.rules.filter(({ isToken }) => isToken);
  for (const at of allExpressions({ ...grammar, rules: tokens }).flatMap(hintPlaces))
    diagnostics.error(at, "A token has no gaps to lay out", `remove ${textAt(at)}`);

  for (const { isToken, body, skipping } of grammar.rules) {
    if (isToken) continue;
    for (const part of allParts(body)) {
      const { before = [], after = [] } = part.hints ?? {};
      for (const gap of [before, after]) checkGap(gap, diagnostics);
      for (const at of unwrittenParts(part).flatMap(hintPlaces)) {
        const message = "This hint has no effect inside a lookahead or after -";
        diagnostics.warn(at, message, `remove ${textAt(at)}`);
      }
      if (part.kind !== "sequence" || skipping?.text !== "nothing") continue;
      const inner = part.elements.slice(1).flatMap(({ hints }) => hints?.before ?? []);
      for (const { name, at } of inner.filter((hint) => hint.name !== "tight")) {
        const message = "This rule skips nothing, so it has no room for whitespace here";
        diagnostics.warn(at, message, `remove %${name}`);
      }
    }
  }
}

/** Only `%wrap` goes with another hint, which then says what is there when the line fits. */
function checkGap(hints: Hint[], diagnostics: Diagnostics): void {
  for (const [index, { name, at }] of hints.entries()) {
    const clash = hints.slice(0, index).find((other) => {
      const names = [name, other.name];
      return name === other.name || !names.includes("wrap") || names.includes("line");
    });
    if (clash) diagnostics.error(at, `This gap has %${clash.name} already`, "keep one of the two");
  }
}

function hintPlaces({ hints = {} }: Expression): Place[] {
  const { before = [], after = [], indent } = hints;
  return [...[...before, ...after].map(({ at }) => at), ...(indent ? [indent] : [])];
}

function unwrittenParts(expression: Expression): Expression[] {
  if (expression.kind === "lookahead") return allParts(expression.body);
  return expression.kind === "except" ? allParts(expression.excluded) : [];
}
