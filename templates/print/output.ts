// What print functions write to. A first pass only joins strings. Where that will not do (there is
// a source, the tree is deep, or something is wrong), each node is written to a list of parts.

import type { Options, Span } from "../base/types.js";
import type { Skipping } from "../base/grammar.js";
import { isList, isNode, isObject, typeOf, type TreeNode } from "../nodes.js";
import { MAIN_SKIPPING, type Parser } from "../tree-generated.js";

export type Print = (out: Output, value: unknown, ...levels: number[]) => void;

/** Text of which the tree keeps nothing. */
export type Fill = string | ((out: Output) => void);

/** A token or a child node. Only text from the source has a span. */
export interface Part extends Span {
  /** A dot and its field, or a quote and its text. */
  key: string;
  text: string;
  child: Form | null;
  /** The separator and optional text before it. */
  lead: Part[];
  isSeparated: boolean;
  /** What may be skipped before it; null where that is up to the parent. */
  gap: Skipping | null;
}

/** A node as one function writes it. `path` is the field that holds it. */
export interface Form {
  value: unknown;
  print: Print;
  path: string;
  levels?: number[];
}

/** One call of `print`, and what it knows of the source. */
export interface Job {
  parser: Parser;
  options: Options;
  source: string;
  /** The new and changed nodes, each with the one that it was, if any. */
  changed: Map<unknown, TreeNode | undefined>;
  /** The parsed root, if the gaps around it are its own. */
  outermost?: unknown;
  /** The parts of the whole source, if the tree takes its place. */
  whole?: Part[] | undefined;
  /** What is skipped at its ends. */
  skipping: Skipping;
}

/** A place where two tokens might merge: the first of them, and where it ends. */
export interface Seam {
  token: string;
  end: number;
  gap: Skipping | null;
  spare: string;
}

/** The items of a field that several labels fill, and how many have been written. */
export interface Queue {
  key: string;
  items: unknown[];
  taken: number;
  /** Where each stood in the source. */
  places: number[];
}

/** A choice that may be made otherwise for one `owner`, or for all of its `kind`. */
export interface Decision {
  owner: unknown;
  name: string;
  kind: string;
  /** How many parts came before it. */
  index: number;
}

/** The value at which the attempt that came furthest failed. */
export interface Blame {
  path: string;
  value: unknown;
  progress: number;
}

export class Output {
  text = "";
  failed = false;
  parts: Part[] = [];
  lead: Part[] = [];
  isLead = false;
  isSeparated = false;
  key = "";
  mode = MAIN_SKIPPING;
  gap: Skipping | null = null;
  /** The place in the source, while that is followed instead of writing. */
  pos = -1;
  /** Whether all that was written is certain to parse to the tree. */
  isSure = true;
  lastToken = "";
  /** Whitespace that the grammar allows before the next token. */
  spare = "";
  readonly seams: Seam[] = [];
  readonly taken: Queue[] = [];
  /** How much was written and then taken back. */
  waste = 0;
  blame: Blame | null = null;
  /** The value that is being put in brackets, and how many are open. */
  bracketed: unknown;
  brackets = 0;
  depth = 0;
  readonly decisions: Decision[] = [];
  readonly job: Job;
  /** Null in the first pass. */
  readonly form: Form | null;

  constructor(job: Job, form: Form | null) {
    this.job = job;
    this.form = form;
  }

  /** Names the field that is written next. */
  at(key: string): this {
    this.key = key;
    return this;
  }
}

const NO_LEAD: Part[] = [];

export function newPart(key: string, text = "", start = -1, end = -1): Part {
  const lead = NO_LEAD;
  return { key, text, child: null, lead, isSeparated: false, gap: null, start, end };
}

/** Where the next token of the source starts. */
export function nextStart({ job: { parser, source }, gap, pos }: Output): number {
  return gap === null ? pos : parser.endOfGap(gap, source, pos);
}

export function addPart(out: Output, part: Part): void {
  if (out.pos >= 0) {
    if (part.start < 0) part.start = part.text ? nextStart(out) : out.pos;
    out.pos = part.end = Math.max(part.end, part.start + part.text.length);
    if (!out.job.source.startsWith(part.text, part.start)) out.failed = true;
  }
  part.gap = out.gap;
  if (out.pos < 0 ? part.text || part.child : part.end > part.start) out.gap = out.mode;
  if (out.isLead) out.lead = [...out.lead, part];
  else {
    part.lead = out.lead;
    part.isSeparated = out.isSeparated;
    out.lead = NO_LEAD;
    out.isSeparated = false;
    out.parts.push(part);
  }
}

export function append(out: Output, text: string): void {
  out.text += text;
}

/** Such as `Setting.key`. */
export function fieldPath({ form, key }: Output): string {
  const owner = form?.path ? typeOf(form.value) || form.path : "the root";
  return key ? `${owner}.${key}` : owner;
}

export function describeValue(value: unknown): string {
  if (isList(value)) return `a list of ${String(value.length)}`;
  if (typeof value === "string") return JSON.stringify(value.replace(/(?<=^.{40}).+/s, "…"));
  const type = typeOf(value);
  if (isNode(value)) return `${/^[AEIOU]/i.test(type) ? "an" : "a"} ${type} node`;
  if (type) return `the unknown type ${JSON.stringify(type)}`;
  return isObject(value) ? "this object" : String(value);
}

export function refusalOf(path: string, value: unknown): string {
  const what = describeValue(value);
  return `Cannot print ${path}: the grammar does not allow ${what} there`;
}

/** Where a grammar has only one way to write each value, there is nothing else to try. */
export function refuse(out: Output, value: unknown): void {
  throw new TypeError(refusalOf(fieldPath(out), value));
}
