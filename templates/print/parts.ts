// What a node is written as.

import type { Span, StartRule } from "../api.js";
import type { Skipping } from "../generated.js";
import { isNode, isObject } from "../nodes.js";
import type { Original } from "./original.js";

export type Print = (value: unknown) => void;

/** How a value is written: by a method, as one of these literals, or not at all, if it is null. */
export type Form = Print | string[] | null;

/** Text of which the tree keeps nothing: a literal, or whatever a method writes. */
export type Filler = string | (() => void);

/** The name of a token rule, or a sticky pattern. */
export type Scanner = string | RegExp;

export interface Start {
  rule: StartRule | null;
  print: Print;
  skipping: Skipping;
}

export interface Token {
  text: string;
  scanner: Scanner | null;
  /** What may be skipped before it; null where that is up to the parent node. */
  gap: Skipping | null;
  /** Optional whitespace that the grammar has before it. */
  spare: string;
}

/** A token or a child node. Only one that was read from the source has a span. */
export interface Part extends Token, Span {
  /** The field that it comes from, or else a quote and what it stands for. */
  key: string;
  /** The same in the source and in the edited tree. */
  identity: unknown;
  child: Layout | null;
  /** The separator and optional text before it. */
  lead: Token[];
  /** The list whose separator is before it. */
  list: string | null;
  previous: Part | null;
}

/** Which operators may stand at a place without brackets; `levels` has the tightest first. */
export interface Precedence {
  levels: string[];
  /** The first level that is too loose. */
  limit: number;
  /** The level of the operator that comes next. */
  following: number;
}

/** The value at which an attempt failed. That of the attempt with the most progress is reported. */
interface Blame {
  path: string;
  value: unknown;
  progress: number;
}

/** A node as one method writes it; the root and deeply nested arrays have one too. */
export class Layout {
  readonly value: unknown;
  readonly print: Print;
  readonly precedence: Precedence | null;
  /** The node's type; empty for any other value. */
  readonly type: string;
  /** The field that holds it, for messages. */
  path = "the root";
  state: "new" | "open" | "done" | "refused" = "new";
  /** Between two empty parts that stand for its start and end. */
  parts: Part[] = [];
  blame: Blame | null = null;
  isOperator = false;
  /** Its text in the source, if that is taken as it is. */
  copy: Span | null = null;

  constructor(value: unknown, print: Print, type = "", precedence: Precedence | null = null) {
    this.value = value;
    this.print = print;
    this.type = type;
    this.precedence = precedence;
  }

  pathOf(field: string): string {
    return this.type === "" ? this.path + field : this.type + field;
  }
}

/** What is tried when a node's text does not parse to it; a number is how many layouts to pass over. */
export type Fallback = "spaces" | "brackets" | "optional text" | number | "afresh";

export class Fallbacks {
  /** By node, or by kind for all that are new or changed. */
  readonly chosen: Map<unknown, Fallback>;
  private readonly original: Original | null;

  constructor(original: Original | null, chosen = new Map<unknown, Fallback>()) {
    this.original = original;
    this.chosen = chosen;
  }

  of(value: unknown, path: string): Fallback | undefined {
    if (this.chosen.size === 0) return undefined;
    const own = this.chosen.get(value);
    return (
      own ?? (this.original?.unchanged.has(value) ? own : this.chosen.get(kindOf(value, path)))
    );
  }
}

export function kindOf(value: unknown, path: string): unknown {
  return isNode(value) ? `${value.type} in ${path}` : value;
}

export function describeValue(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === "string") return JSON.stringify(value.replace(/(?<=^.{40}).+/s, "…"));
  if (!isObject(value)) return String(value);
  const type = value["type"];
  if (isNode(value)) return `${/^[AEIOU]/i.test(value.type) ? "an" : "a"} ${type} node`;
  return typeof type === "string" ? `the unknown type ${JSON.stringify(type)}` : "this object";
}
