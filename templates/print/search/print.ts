// `print` for a grammar with choices, or with parts that analysis cannot be sure of.

import type { StartRule } from "../../base/types.js";
import { ParseError } from "../../base/errors.js";
import { typeOf } from "../../nodes.js";
import { NODE_PRINTERS, STARTS } from "../../tree-generated.js";
import type { Job } from "../output.js";
import { byteOrderMark, firstPass, replaceWhole } from "../print.js";
import { findChanges } from "../source/changes.js";
import { spacedText } from "../spacing.js";
import type { Search } from "./attempts.js";
import { compareFlaws, findDifference, isBeyondChecking, parsedOrError } from "./flaws.js";
import type { Flaw } from "./flaws.js";
import { unlessEndless } from "./forms.js";
import { mended, type Start } from "./mending.js";

export function printTree(given: Job, tree: unknown, hasSource: boolean): string {
  const state = { flips: new Map(), reopened: new Set<number>(), forms: new Map(), depth: 0 };
  const job: Search = { ...given, ...state, trusted: [] };
  let starts: Start[] = STARTS;
  if (hasSource) {
    const { start, root } = parseSource(job, tree);
    job.skipping = start.skipping;
    if (findChanges(job, tree, root) || isRebuilt(job, tree, root)) return job.source;
    unlessEndless(() => {
      replaceWhole(job, tree, root, start.print);
    });
    starts = [start, ...starts.filter((other) => other !== start)];
  } else {
    for (const { rule, print } of STARTS) {
      const text = checkedText(job, tree, rule, print);
      if (text === null) break;
      if (text !== undefined) return text;
    }
  }
  const lone = NODE_PRINTERS.get(typeOf(tree))?.map((print) => ({ rule: null, print })) ?? [];
  const flaws: Flaw[] = [];
  for (const start of [...starts, ...lone]) {
    // Where a start rule wrote the tree but could not read it back, no unchecked way will do.
    if (start.rule === null && flaws.some(({ remaining }) => remaining[0] !== 3)) break;
    const outcome = mended(job, tree, start);
    if ("text" in outcome) return byteOrderMark(job) + outcome.text;
    flaws.push(outcome);
    job.whole = job.outermost = undefined;
  }
  throw new TypeError(flaws.sort(compareFlaws)[0]?.message);
}

/** Undefined if the rule does not give such a tree, and null if only the second pass can tell. */
function checkedText(job: Job, tree: unknown, rule: StartRule, print: Start["print"]) {
  const out = firstPass(job, tree, print);
  if (!out || out.failed) return out ? undefined : null;
  const text = spacedText(out);
  if (out.isSure && !text.startsWith("\uFEFF")) return text;
  const parsed = parsedOrError(job, text, rule);
  const isFaithful =
    parsed instanceof ParseError ? isBeyondChecking(parsed) : !findDifference(tree, parsed);
  return isFaithful ? text : null;
}

/** Whether the tree is equal to the parsed one, though it has nodes without their positions. */
function isRebuilt({ changed }: Job, tree: unknown, root: unknown): boolean {
  return [...changed.values()].includes(undefined) && !findDifference(tree, root);
}

/** By the start rule that gives a root like the tree's, if there is one. */
function parseSource(job: Job, tree: unknown): { start: (typeof STARTS)[number]; root: unknown } {
  const outcomes = [];
  for (const start of STARTS) {
    const root = parsedOrError(job, job.source, start.rule);
    if (!(root instanceof ParseError) && typeOf(root) === typeOf(tree)) return { start, root };
    outcomes.push({ start, root });
  }
  const outcome = outcomes.find(({ root }) => !(root instanceof ParseError));
  if (outcome) return outcome;
  throw outcomes[0]?.root;
}
