/** What a source grammar does not say of itself. */
export interface ImportOptions {
  /** EBNF and ABNF: whether whitespace may stand between tokens. Without it, the grammar decides. */
  skip?: boolean | undefined;
  /** EBNF and ABNF: keywords match in either case. */
  ignoreCase?: boolean | undefined;
  /** EBNF and ABNF: the rules to start from, the default first. */
  start?: string[] | undefined;
  /** Peggy: results may be remembered although code has side effects, as with Peggy's `--cache`. */
  cache?: boolean | undefined;
}
