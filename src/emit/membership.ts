// Tests of whether a text is one of several.

import { isComparable, type Term } from "../analysis/terms/ir.js";
import type { ModuleContext } from "./context.js";
import type { Condition } from "./statements.js";
import * as js from "./statements.js";
import { stringLiteral } from "./code/text.js";

/** Whether `text` is one of those `terms` that can be told by comparing. */
export function isAmongLiterals(
  context: ModuleContext,
  text: string,
  terms: Term[],
  hint: string,
): Condition {
  const literals = terms.filter(isComparable);
  const exact = literals.filter(({ ignoreCase }) => !ignoreCase).map((own) => own.text);
  const lower = literals
    .filter(({ ignoreCase }) => ignoreCase)
    .map((own) => own.text.toLowerCase());
  return js.any(
    isAmong(context, text, exact, hint),
    isAmong(context, `${text}.toLowerCase()`, [...new Set(lower)], hint),
  );
}

export function isAmong(
  { constants }: ModuleContext,
  text: string,
  texts: string[],
  hint: string,
): Condition {
  if (texts.length <= 1)
    return js.any(...texts.map((other) => js.compare(text, "===", stringLiteral(other))));
  return js.truthy(`${constants.set(texts, [`not ${hint}`])}.has(${text})`);
}
