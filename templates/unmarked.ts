// parseTolerant for a grammar without %recover.

import { errorNode, parseWhole, type ErrorNode, type Options, type StartRule } from "./api.js";
import { Failure, toError, type ParseError } from "./errors.js";
import type { DefaultRule, StartRules } from "./generated.js";

/** Like `parse`, but gives the error and an error node instead of throwing. */
export function parseTolerant<Rule extends StartRule = DefaultRule>(
  source: string,
  options = {} as Options<Rule>,
): { value: StartRules[Rule] | ErrorNode; errors: ParseError[] } {
  const outcome = parseWhole(source, options);
  if (!(outcome instanceof Failure))
    return { value: outcome.value as StartRules[Rule], errors: [] };
  const error = toError(outcome, source, options);
  const whole = { start: 0, end: source.length };
  return { value: errorNode(source, whole, error.expected), errors: [error] };
}
