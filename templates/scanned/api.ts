// The functions that every module exports, for a grammar with %scanner.

import { parseWhole } from "../api/parse.js";
import { toError, type ParseError } from "../base/errors.js";
import type { DefaultRule, StartRules } from "../base/grammar.js";
import type { Options, StartRule } from "../base/types.js";
import { Parser } from "../parser/parser.js";
import { parseStreamTolerantly } from "./generated.js";
import { inInput } from "./places.js";
import { overTokens } from "./stream.js";

/** Parses all of `source`, or throws a ParseError. */
export function parse<Rule extends StartRule = DefaultRule>(
  source: string,
  options = {} as Options<Rule>,
): StartRules[Rule] {
  return overTokens(source, options, ({ text }) => {
    const outcome = parseWhole(text, options);
    if ("value" in outcome) return outcome.value as StartRules[Rule];
    throw inInput(toError(outcome, text, options), options);
  });
}

/** Parses the beginning of `source`, and tells where its last token ends. */
export function parsePrefix<Rule extends StartRule = DefaultRule>(
  source: string,
  options = {} as Options<Rule>,
): { value: StartRules[Rule]; end: number } {
  return overTokens(source, options, (stream) => {
    const outcome = new Parser(stream.text, options, 0).run(false);
    if (!("value" in outcome)) throw inInput(toError(outcome, stream.text, options), options);
    return { value: outcome.value as StartRules[Rule], end: stream.endBefore(outcome.end) };
  });
}

/** Parses `source` as far as possible. For bad input, only the scanner can make it throw. */
export function parseTolerant<Rule extends StartRule = DefaultRule>(
  source: string,
  options = {} as Options<Rule>,
): ReturnType<typeof parseStreamTolerantly<Rule>> {
  return overTokens(source, options, ({ text }) => {
    const { value, errors } = parseStreamTolerantly<Rule>(text, options);
    return { value, errors: errors.map((error: ParseError) => inInput(error, options)) };
  });
}
