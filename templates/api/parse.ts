// The functions that every module exports.

import { toError } from "../base/errors.js";
import type { Failure } from "../base/failure.js";
import type { DefaultRule, StartRules } from "../base/grammar.js";
import type { Options, StartRule } from "../base/types.js";
import { NEVER } from "../parser/cursor.js";
import { Parser } from "../parser/parser.js";
import type { Success } from "../parser/running.js";

/** Parses all of `source`, or throws a ParseError. */
export function parse<Rule extends StartRule = DefaultRule>(
  source: string,
  options = {} as Options<Rule>,
): StartRules[Rule] {
  const outcome = parseWhole(source, options);
  if ("value" in outcome) return outcome.value as StartRules[Rule];
  throw toError(outcome, source, options);
}

/** Parses the beginning of `source`, and tells where its last token ends. */
export function parsePrefix<Rule extends StartRule = DefaultRule>(
  source: string,
  options = {} as Options<Rule>,
): { value: StartRules[Rule]; end: number } {
  const outcome = new Parser(source, options, 0).run(false);
  if (!("value" in outcome)) throw toError(outcome, source, options);
  return { value: outcome.value as StartRules[Rule], end: outcome.end };
}

/** Only input that fails pays for noting what was expected, in a second pass. */
export function parseWhole(source: string, options: Options): Success | Failure {
  const parser = new Parser(source, options, NEVER);
  const outcome = parser.run(true);
  if ("value" in outcome || outcome.pos !== NEVER) return outcome;
  const notesFrom = parser.pos > source.length ? 0 : parser.pos;
  return new Parser(source, options, notesFrom).run(true);
}
