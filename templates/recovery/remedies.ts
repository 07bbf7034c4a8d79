// The ways past an error, and where in a parse they apply.

import type { Failure } from "../base/failure.js";
import type { Mark } from "../base/grammar.js";
import type { Span } from "../base/types.js";

/** Where skipping stops for one %recover. */
export interface RecoverySet {
  before: string[];
  after?: string[];
  /** Something else may follow too, such as another item: skipping stops where that parses. */
  restarts?: true;
  /** What stands between the items of its list. */
  separator?: string;
  /** An error at its first token is not its own. */
  optional?: true;
  /** User code looks at its list, so no item may be jumped over. */
  isInspected?: true;
}

/** One use of a %recover. */
export interface Frame {
  set: RecoverySet;
  start: number;
  outer: Frame | undefined;
  /** Where the next token starts, once it has matched. */
  next: number | undefined;
}

export interface Stumble extends Failure {
  /** The innermost %recover that got here, and the one that finished right before. */
  frame?: Frame | undefined;
  previous?: Frame | undefined;
  /** Where the skipped text that holds this failure starts. */
  gap?: number;
}

/** The tokens in a span, replaced by a literal or by nothing. */
export interface Edit extends Span {
  text: string;
}

export interface Skip extends Span {
  set: RecoverySet;
  expected: string[];
}

/** A way past an error. Parsing with it differs from parsing without it from `start` on. */
export interface Remedy {
  start: number;
  edit?: Edit;
  skip?: Skip;
  /** The token at which parsing goes on. An error right there is still the same mistake. */
  resumesAt: number;
}

export interface Finished {
  value: unknown;
  before: Mark;
  after: Mark;
}

/** What a tolerant parser asks of the recovery that runs it. */
export interface Remedies {
  /** In order of position. */
  readonly edits: Edit[];
  skipAt(set: RecoverySet, pos: number): Skip | undefined;
  lastFinished(set: RecoverySet, list: number): Finished | undefined;
  finish(set: RecoverySet, list: number, item: Finished): void;
}
