// parseTolerant for a grammar with %recover.

import type { ParseError } from "../base/errors.js";
import type { DefaultRule, StartRules, Tolerant } from "../base/grammar.js";
import type { ErrorNode, Options, StartRule } from "../base/types.js";
import { NEVER } from "../parser/cursor.js";
import { Parser } from "../parser/parser.js";
import { Recovery } from "../recovery/recovery.js";

/** Parses `source` as far as possible, past any errors. It never throws for bad input. */
export function parseTolerant<Rule extends StartRule = DefaultRule>(
  source: string,
  options = {} as Options<Rule>,
): { value: Tolerant<StartRules[Rule]> | ErrorNode; errors: ParseError[] } {
  const parser = new Parser(source, options, NEVER);
  const outcome = parser.run(true);
  const errors: ParseError[] = [];
  const value =
    "value" in outcome ? outcome.value : new Recovery(source, options, parser).parse(errors);
  return { value: value as Tolerant<StartRules[Rule]>, errors };
}
