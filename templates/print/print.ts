import { parse } from "../api/parse.js";
import type { Options, Span, StartRule } from "../base/types.js";
import { NEVER } from "../parser/cursor.js";
import type { OwnOptions, StartRules } from "../base/grammar.js";
import { isNode, typeOf } from "../nodes.js";
import { LONE_NODES, MAIN_SKIPPING, Parser, START } from "../tree-generated.js";
import type { AnyNode, Computed, Tag } from "../tree-generated.js";
import { draftText } from "./draft.js";
import { Output, type Form, type Job, type Print } from "./output.js";
import { findChanges } from "./source/changes.js";
import { originOf, outputOf, wholeSpan } from "./source/reading.js";

/** A value as `print` takes it: positions, computed fields, `null` and `[]` may be left out. */
export type Printable<T> = T extends [infer First, infer Second]
  ? [Printable<First>, Printable<Second>]
  : T extends (infer Item)[]
    ? Printable<Item>[]
    : T extends object
      ? Built<T, Unprinted<T>> | Lacking<T>
      : T;

type Built<T, Optional> = {
  [Key in keyof T as Exclude<Key, Optional>]: Printable<T[Key]>;
} & {
  [Key in keyof T as Extract<Key, Optional>]?: Key extends Unprinted<T>
    ? T[Key]
    : Printable<T[Key]>;
};

/** One type for each field that is left out, so that a whole node is known to have them all. */
type Lacking<T, Key = Omissible<T>> = Key extends string
  ? Built<T, Unprinted<T> | Omissible<T>> & Partial<Record<Key, never>>
  : never;

type Omissible<T> = keyof {
  [Key in keyof T as null extends T[Key] ? Key : [] extends T[Key] ? Key : never]: 0;
};

type Unprinted<T, Place = Computed> =
  | keyof Span
  | (Place extends `${T extends Record<Tag, infer Name extends string> ? Name : ""}.${infer Key}`
      ? Key
      : never);

/**
 * Text that parses to an equal tree. With the `source` that the tree was parsed from, only what
 * was changed is written anew. Throws a TypeError for a tree that the grammar cannot express.
 */
export function print(
  node: Printable<AnyNode | StartRules[StartRule]>,
  options = {} as { source?: string | undefined } & OwnOptions,
): string {
  return printTree(jobFor(options), node, options.source !== undefined);
}

export function jobFor(given: { source?: string | undefined }): Job {
  const options = { ...given, maxDepth: Infinity } as Options;
  const [parser, { source = "" }] = [new Parser("", options, NEVER), given];
  return { parser, options, source, changed: new Map(), skipping: MAIN_SKIPPING };
}

export function printTree(job: Job, tree: unknown, hasSource: boolean): string {
  const write = LONE_NODES.get(typeOf(tree)) ?? START;
  if (hasSource) {
    const root = parse(job.source, job.options);
    if (findChanges(job, tree, root)) return job.source;
    if (write === START) replaceWhole(job, tree, root, write);
  }
  const out = hasSource ? null : firstPass(job, tree, write);
  return out?.text ?? byteOrderMark(job) + draftText(job, rootForm(tree, write));
}

export function firstPass(job: Job, tree: unknown, write: Print): Output | null {
  const out = new Output(job, null);
  try {
    write(out, tree);
    return out;
  } catch {
    // The second pass needs no stack, and knows which field is at fault.
    return null;
  }
}

export function rootForm(value: unknown, write: Print): Form {
  // A function of its own, so that a node at the root becomes a part like any other.
  return { value, print: write.bind(null), path: "" };
}

export function byteOrderMark(job: Job): string {
  return job.whole ? job.source.slice(0, wholeSpan(job).start) : "";
}

/** Lets the tree take the place of the whole source, unless it is only a part of that. */
export function replaceWhole(job: Job, tree: unknown, root: unknown, write: Print): void {
  const { parser, source, skipping, changed } = job;
  const whole = wholeSpan(job);
  const origin = isNode(tree) ? originOf(job, tree) : undefined;
  if (origin && origin !== root) return;
  if (isNode(root) && (origin || typeOf(tree) === typeOf(root))) {
    const [before, after] = [whole.start, root.end ?? 0].map((pos) =>
      parser.endOfGap(skipping, source, pos),
    );
    changed.set(tree, root);
    if (Number(before) >= Number(root.start) && after === whole.end) job.outermost = root;
  }
  const out = outputOf(job, rootForm(root, write), whole);
  if (!out.failed) job.whole = out.parts;
}
