// Parses what was written, and finds where it is not the tree.

import { parse } from "../../api/parse.js";
import type { StartRule } from "../../base/types.js";
import { ParseError } from "../../base/errors.js";
import { countUpTo } from "../../base/locate.js";
import { isList, isNode, isObject, keysOf, nodesInside, typeOf } from "../../nodes.js";
import type { TreeNode } from "../../nodes.js";
import type { Job } from "../output.js";
import type { Piece, Placed } from "../pieces.js";
import { isLeftOut } from "../source/changes.js";

export interface Draft {
  text: string;
  pieces: Piece[];
  placed: Placed[];
  /** Where each piece starts in the text. */
  starts: number[];
}

/** Why a draft does not parse to the tree. */
export interface Flaw {
  message: string;
  /** The pieces between which it lies. */
  from: number;
  to: number;
  /** How much is still wrong from there on; the first number counts most. */
  remaining: number[];
}

interface Difference {
  node: unknown;
  field: string;
  /** How many values were found equal before it. */
  count: number;
}

export function parsedOrError({ options }: Job, text: string, rule: StartRule): unknown {
  try {
    return parse(text, { ...options, startRule: rule });
  } catch (thrown) {
    if (thrown instanceof ParseError) return thrown;
    throw thrown;
  }
}

/** Where two trees first differ, positions and computed fields aside. */
export function findDifference(tree: unknown, parsed: unknown): Difference | null {
  const found: Difference = { node: null, field: "", count: 0 };
  const pending = [[tree, parsed]];
  const isSame = (own: unknown, other: unknown, depth: number): boolean => {
    found.count++;
    if (!isObject(own) || !isObject(other)) return (own ?? null) === other || isLeftOut(own, other);
    // What lies deep is compared later, from an empty stack.
    if (depth > 400) return pending.push([own, other]) > 0;
    if (isList(own)) {
      if (!isList(other)) return false;
      for (let index = 0; index < own.length && index < other.length; index++)
        if (!isSame(own[index], other[index], depth + 1)) return false;
      return own.length === other.length;
    }
    if (typeOf(own) !== typeOf(other) || isList(other)) return false;
    for (const key of keysOf(other)) {
      if (own[key] === other[key] || isSame(own[key], other[key], depth + 1)) continue;
      if (!found.node && isNode(own)) [found.node, found.field] = [own, key];
      return false;
    }
    return typeOf(own) !== "" || Object.keys(own).every((key) => key in other);
  };
  for (const [own, other] of pending) if (!isSame(own, other, 0)) return found;
  return null;
}

/** The parser's stack is the limit of what can be checked, not of what can be printed. */
export function isBeyondChecking(parsed: unknown): boolean {
  return parsed instanceof ParseError && parsed.reason.includes("too deeply for the stack");
}

export function findFlaw(draft: Draft, tree: unknown, parsed: unknown): Flaw | null {
  const { pieces, starts } = draft;
  const nodes = draft.placed.filter(({ form }) => form.path && isNode(form.value));
  const endOf = (to: number) => (starts[to - 1] ?? 0) + (pieces[to - 1]?.text.length ?? 0);
  if (isBeyondChecking(parsed)) return null;
  if (parsed instanceof ParseError) {
    let at = Math.max(0, countUpTo(starts, parsed.start) - 1);
    if (endOf(at + 1) <= parsed.start && at + 1 < pieces.length) at++;
    const { key = "", owner } = pieces[at] ?? {};
    const type = owner?.path ? typeOf(owner.value) : "";
    const path = /^\../.test(key) ? (type || "the root") + key : owner?.path || "the root";
    const message = `Cannot print ${path}: its text would not parse (${parsed.reason})`;
    const later = pieces.slice(at).filter((piece) => piece.key[0] === ".").length;
    const remaining = [2, nodes.filter(({ to }) => to > at).length, later];
    return { message, from: at, to: at, remaining };
  }
  const difference = findDifference(tree, parsed);
  if (!difference) return null;
  const { node, field, count } = difference;
  const parsedNodes = new Set<TreeNode>(nodesInside({ parsed }));
  for (const own of parsedNodes) for (const child of nodesInside(own)) parsedNodes.add(child);
  const spans = new Set([...parsedNodes].map((own) => [typeOf(own), own.start, own.end].join()));
  const isLost = ({ form, from, to }: Placed) =>
    from < to && !spans.has([typeOf(form.value), starts[from], endOf(to)].join());
  const index = nodes.findIndex((own) => own.form.value === node || isLost(own));
  const { form, from = 0, to = pieces.length } = nodes[index] ?? {};
  const path = form && form.value !== node ? form.path : `${typeOf(node)}.${field}`;
  const message = `Cannot print ${form ? path : "the root"}: its text would be read as another tree`;
  return { message, from, to, remaining: [1, form ? nodes.length - index : 0, -count] };
}

export function compareFlaws({ remaining }: Flaw, other: Flaw): number {
  return remaining.map((own, index) => own - (other.remaining[index] ?? 0)).find(Boolean) ?? 0;
}
