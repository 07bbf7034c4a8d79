// What the generator has decided about each part of a grammar, as bits. Several parts may have
// wishes for one gap between two tokens; `settleGaps` weighs them.

/** No space. */
export const TIGHT = 1;
/** No space and no line break, as before a comma. */
export const GLUED = 1 << 1;
/** A line break if the innermost group does not fit. */
export const SOFT = 1 << 2;
export const LINE = 1 << 3;
/** The first and the last gap inside brackets or a block. */
export const OPENS = 1 << 4;
export const CLOSES = 1 << 5;
/** No space, unless the sign is a word such as `not`. */
export const AFTER_PREFIX = 1 << 6;
export const BEFORE_POSTFIX = 1 << 7;
/** A gap that has all three stands before the bracket of a call or an index. */
export const CALLEE = 1 << 8;
export const ARGUMENTS = 1 << 9;
export const BRACKET = 1 << 10;
/** A line break if the token before it is a semicolon. */
export const AFTER_STATEMENT = 1 << 11;
export const HINT_TIGHT = 1 << 12;
export const HINT_SPACE = 1 << 13;
export const HINT_WRAP = 1 << 14;
export const HINT_LINE = 1 << 15;
/** The grammar skips no line break here. */
export const NO_BREAK = 1 << 16;
/** It stays empty, or not empty. */
export const SAME_EMPTINESS = 1 << 17;
/** It stays empty, a space, or a line break. */
export const SAME_KIND = 1 << 18;
/** It stays as it is. */
export const KEPT = 1 << 19;
/** It stays as it is, and new lines are indented from the line that it begins. */
export const OLD = 1 << 20;

export const IS_TOKEN = 1;
export const IS_LITERAL = 1 << 1;
export const IS_OPENER = 1 << 2;
export const IS_CLOSER = 1 << 3;
/** Its own soft gaps all break, or none does. */
export const IS_GROUP = 1 << 4;
/** A group that may stay unbroken around a block, as `f(a, function () {` does. */
export const HUGS = 1 << 5;
/** A group that is one with the brackets around it, if nothing else is in them. */
export const JOINS = 1 << 6;
/** A group that is one with a group like it on its left, as in `a + b + c`. */
export const CHAINS = 1 << 7;
/** A group whose later lines are one step deeper. */
export const HANGS = 1 << 8;
/** One step deeper, once a line begins directly inside it. */
export const INDENTS = 1 << 9;
export const HINT_INDENT = 1 << 10;
/** It decides the %wrap hints inside it. */
export const IS_NODE = 1 << 11;
/** Its text is part of the tree, gaps included. */
export const IS_TEXT = 1 << 12;
/** Its second item stays beside a first that is one token, as in `(define x`. */
export const HAS_HEAD = 1 << 13;
/** It has a soft gap before its second part, whichever that is. */
export const BREAKS_SECOND = 1 << 14;

export interface Role {
  shape: number;
  /** Wishes for the gaps at its two ends. */
  first: number;
  last: number;
  /** Likewise, but only where its own sequence or list has something on that side. */
  before: number;
  after: number;
  /** For the gaps between its parts. */
  inside: number;
}

export function roleOf({
  shape = 0,
  first = 0,
  last = 0,
  before = 0,
  after = 0,
  inside = 0,
}: Partial<Role>): Role {
  return { shape, first, last, before, after, inside };
}
