// The types of `complete` and `highlight`.

import type { Span } from "../base/types.js";

/** The innermost node around some text, the field that the text is in, and the nodes further out. */
export interface Context {
  readonly node: string;
  readonly field: string | null;
  readonly parent: Context | null;
}

/** A literal, or a token whose text is for the caller to offer. */
export type Choice =
  | { kind: "keyword" | "punctuation"; text: string; context: Context | null }
  | { kind: "token"; name: string; context: Context | null };

/** Its span is the word being typed, which a choice replaces. */
export interface Completion extends Span {
  choices: Choice[];
}

export interface Highlight extends Span {
  kind: "keyword" | "punctuation" | "token" | "comment" | "error";
  /** The token rule, or the literal. */
  name: string;
  context: Context | null;
}

/** A token that `isLoose` can stand wherever text is skipped. */
export type ListedToken = [name: string, scan: (pos: number) => number, isLoose: boolean];
