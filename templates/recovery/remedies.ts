// The ways past an error, and where in a parse they apply.

import type { Mark } from "../base/grammar.js";
import type { Span } from "../base/types.js";

/** Where skipping stops for one %recover. */
export interface RecoverySet {
  before: string[];
  after?: string[];
  /** Something else may follow too, such as another item. */
  restarts?: true;
  separator?: string;
  /** User code looks at its list, so no item may be jumped over. */
  isInspected?: true;
}

/** One use of a %recover. The outermost frame stands for the whole input. */
export interface Frame {
  set?: RecoverySet;
  start: number;
  outer?: Frame;
  /** That of its first line, and that of the items in its latest list. */
  indent?: number;
  list?: unknown;
  listIndent?: number;
}

/** A span replaced by one token, by nothing, or by an error node of `set`. */
export interface Edit extends Span {
  text: string;
  /** What the rules call the token. */
  name?: string;
  /** It only lets the parse go on: the item around it becomes an error node. */
  isHole?: boolean;
  set?: RecoverySet | undefined;
  expected?: string[];
  /** Where the bracket stands that it closes. */
  opening?: number | undefined;
}

/** A line whose indentation disagrees with how it was parsed. */
export interface Misfit {
  pos: number;
  owner: number;
  /** The line that it is wrongly indented under may have one of these indentations. */
  under: number[];
}

/** A finished item of a list, to which a later parse may jump. */
export interface Finished {
  value: unknown;
  after: Mark;
}

/** No rule takes this token, so they all tell what they would take instead. */
export const WALL = "\0";
/** The same, but every open bracket is closed in front of it. */
export const LAST_WALL = "\0\0";
