// The `layout` option of `print`.

import { parse } from "../api/parse.js";
import type { OwnOptions, StartRules } from "../base/grammar.js";
import { countUpTo } from "../base/locate.js";
import type { Options, StartRule } from "../base/types.js";
import { isList, isNode, isObject, keysOf, typeOf } from "../nodes.js";
import type { Job } from "../print/output.js";
import { jobFor, printTree, type Printable } from "../print/print.js";
import type { AnyNode } from "../tree-generated.js";
import { format, readForLayout, soundPageOf, styleOf, type Layout } from "./format.js";
import { OUTER_GAPS } from "./generated.js";
import type { Outline } from "./outline.js";
import { OLD } from "./roles.js";

/**
 * Text that parses to an equal tree. With the `source` that the tree was parsed from, only what
 * was changed is written anew, and with a `layout` that is laid out as by `format`. Throws a
 * TypeError for a tree that the grammar cannot express.
 */
export function print(
  node: Printable<AnyNode | StartRules[StartRule]>,
  options = {} as { source?: string | undefined; layout?: Layout | undefined } & OwnOptions,
): string {
  const { source, layout } = options;
  const job = jobFor(options);
  const text = printTree(job, node, source !== undefined);
  if (!layout || text === source) return text;
  const style = styleOf(source ?? text, layout);
  for (const startRule of OUTER_GAPS.keys()) {
    const own = { ...job.options, startRule } as Options;
    const reading = readForLayout(text, own);
    const parsed = reading && parse(text, own);
    if (!reading || typeOf(parsed) !== typeOf(node)) continue;
    if (source === undefined) return format(text, layout, own);
    keepOldGaps(reading.outline, newTokensIn(job, reading.outline, node, parsed));
    return soundPageOf(reading, style).text;
  }
  return text;
}

/** For each token, whether the innermost node around it is new. `parsed` is the tree, read back. */
function newTokensIn(
  { changed }: Job,
  outline: Outline,
  tree: unknown,
  parsed: unknown,
): Uint8Array {
  const starts = outline.starts.subarray(0, outline.count);
  const isNew = new Uint8Array(outline.count);
  const pending = [[tree, parsed]];
  for (const [own, other] of pending) {
    if (!isObject(own) || !isObject(other)) continue;
    if (isNode(other)) {
      const [from, to] = [other.start, other.end].map((pos = 0) => countUpTo(starts, pos - 1));
      isNew.fill(Number(changed.has(own) && !changed.get(own)), from, to);
      if (!changed.has(own)) continue;
    }
    for (const key of isList(own) ? Object.keys(own) : keysOf(other))
      pending.push([own[key], other[key]]);
  }
  return isNew;
}

/** Between new and old text the printer has copied a gap, unless it has left none. */
function keepOldGaps({ count, starts, ends, wishes }: Outline, isNew: Uint8Array): void {
  for (let gap = 0; gap <= count; gap++) {
    const newSides = (isNew[gap - 1] ?? 0) + (isNew[gap] ?? 0);
    const isEmpty = (ends[gap - 1] ?? 0) === starts[gap];
    if (newSides < (isEmpty ? 1 : 2)) wishes[gap] = (wishes[gap] ?? 0) | OLD;
  }
}
