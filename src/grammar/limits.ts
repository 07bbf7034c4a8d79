/** Far above real use. Past one of these, a grammar is refused instead of exhausting memory. */
export const LIMITS = {
  grammarLength: 2_000_000,
  /** In a grammar and all that it imports. */
  rules: 10_000,
  /** Groups, arguments and operators around one expression. */
  grammarNesting: 64,
  /** Levels of the syntax tree of one piece of user code. */
  codeNesting: 200,
  /** Syntax errors in one file, after which the rest is not read. */
  syntaxErrors: 100,
  /** Distinct uses of rules with parameters. */
  expansions: 2000,
  /** The text of one use's arguments, with the arguments that they hold written out. */
  argumentLength: 4000,
  repetitionCount: 1_000_000,
} as const;
