// Which nodes of a tree differ from those that the source parses to. A node is known by its span.

import { countUpTo } from "../../base/locate.js";
import { isList, isNode, isObject, keysOf, nodesInside, typeOf } from "../../nodes.js";
import type { Fields, TreeNode } from "../../nodes.js";
import type { Job } from "../output.js";

const MAX_COMPARED_DEPTH = 400;

/** Fills `job.changed`, and tells whether the trees are the same. */
export function findChanges({ changed }: Job, tree: unknown, root: unknown): boolean {
  const originOf = nodeFinder(root);
  const seen = new Set<unknown>();
  const pending = [[tree, root]];
  const isSame = (own: unknown, old: unknown, depth: number): boolean => {
    if (!isObject(own)) return (own ?? null) === old || isLeftOut(own, old);
    const isPair = isObject(old) && own["start"] === old["start"] && own["end"] === old["end"];
    // Only a value without a partner can hold itself.
    if (!isPair && seen.size === seen.add(own).size) return false;
    const isOwnNode = isNode(own);
    const other = (isOwnNode && !isPair ? originOf(own) : old) as Fields | undefined;
    let same = isPair && typeOf(own) === typeOf(old) && isList(own) === isList(old);
    if (depth > MAX_COMPARED_DEPTH) same = pending.push([own, other]) < 0;
    else if (isList(own)) {
      same &&= own.length === other?.["length"];
      for (let index = 0; index < own.length; index++)
        same = isSame(own[index], other?.[index], depth + 1) && same;
    } else {
      let fits = isObject(other) && typeOf(own) === typeOf(other);
      for (const key of keysOf(isOwnNode || !isPair ? own : { ...old, ...own }))
        fits = isSame(own[key], other?.[key], depth + 1) && fits;
      if (isOwnNode && fits && !changed.has(own)) return same;
      same &&= fits;
    }
    if (isOwnNode) changed.set(own, other);
    return same;
  };
  let same = true;
  for (const [own, old] of pending) {
    seen.delete(own);
    same = isSame(own, old, 0) && same;
  }
  return same;
}

export function isLeftOut(own: unknown, old: unknown): boolean {
  return own === undefined && isList(old) && old.length === 0;
}

/** Finds the parsed node with a node's span; of several, that of its type. */
function nodeFinder(root: unknown): (node: TreeNode) => TreeNode | undefined {
  const top = { root };
  const inside = new Map<Fields, [TreeNode[], number[]]>();
  return (node) => {
    let found: TreeNode | undefined;
    for (let own: TreeNode | undefined = top; own && node.start !== undefined;) {
      if (own.start === node.start && own.end === node.end) found = own;
      if (typeOf(found) === typeOf(node)) break;
      let known = inside.get(own);
      if (!known) {
        const nodes = nodesInside(own).reverse();
        nodes.sort((a, b) => Number(a.start) - Number(b.start));
        known = [nodes, nodes.map(({ start }) => start ?? 0)];
        inside.set(own, known);
      }
      own = known[0][countUpTo(known[1], node.start) - 1];
    }
    return found;
  };
}
