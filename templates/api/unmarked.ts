// parseTolerant for a grammar without %recover.

import { toError, type ParseError } from "../base/errors.js";
import type { DefaultRule, StartRules } from "../base/grammar.js";
import { errorNode, type ErrorNode, type Options, type StartRule } from "../base/types.js";
import { parseWhole } from "./parse.js";

/** Like `parse`, but gives the error and an error node instead of throwing. */
export function parseTolerant<Rule extends StartRule = DefaultRule>(
  source: string,
  options = {} as Options<Rule>,
): { value: StartRules[Rule] | ErrorNode; errors: ParseError[] } {
  const outcome = parseWhole(source, options);
  if ("value" in outcome) return { value: outcome.value as StartRules[Rule], errors: [] };
  const error = toError(outcome, source, options);
  const all = { start: 0, end: source.length };
  return { value: errorNode(source, all, error.expected), errors: [error] };
}
