// Both Chevrotain parsers follow its performance guide: an optimised lexer that tracks offsets
// only, one parser instance, embedded actions, cached alternatives, no MANY_SEP, and no rule for a
// single token.

import { createToken, type EmbeddedActionsParser, Lexer } from "chevrotain";

const Space = createToken({ name: "Space", pattern: /[ \t\r\n]+/, group: Lexer.SKIPPED });
export const StringToken = createToken({
  name: "String",
  // oxlint-disable-next-line no-control-regex -- JSON forbids these characters in strings.
  pattern: /"[^"\\\x00-\x1F]*(?:\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})[^"\\\x00-\x1F]*)*"/,
});
export const NumberToken = createToken({
  name: "Number",
  pattern: /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/,
});
export const Comma = createToken({ name: "Comma", pattern: "," });
export const Colon = createToken({ name: "Colon", pattern: ":" });
export const LeftBrace = createToken({ name: "LeftBrace", pattern: "{" });
export const RightBrace = createToken({ name: "RightBrace", pattern: "}" });
export const LeftBracket = createToken({ name: "LeftBracket", pattern: "[" });
export const RightBracket = createToken({ name: "RightBracket", pattern: "]" });
export const True = createToken({ name: "True", pattern: "true" });
export const False = createToken({ name: "False", pattern: "false" });
export const Null = createToken({ name: "Null", pattern: "null" });

export const TOKENS = [
  Space,
  StringToken,
  NumberToken,
  Comma,
  Colon,
  LeftBrace,
  RightBrace,
  LeftBracket,
  RightBracket,
  True,
  False,
  Null,
];

const lexer = new Lexer(TOKENS, { positionTracking: "onlyOffset", ensureOptimizations: true });

export function parseWith<Result>(
  parser: EmbeddedActionsParser & { value(): Result },
  source: string,
): Result {
  const { tokens, errors } = lexer.tokenize(source);
  parser.input = tokens;
  const result = parser.value();
  const error = errors[0] ?? parser.errors[0];
  // The instance would otherwise keep the tokens alive, and they would count as part of the result.
  parser.input = [];
  if (error !== undefined) throw new SyntaxError(error.message);
  return result;
}
