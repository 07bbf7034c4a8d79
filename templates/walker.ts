import { lastOf } from "./base/arrays.js";
import { nodesInside, typeOf, type TreeNode } from "./nodes.js";
import { INTERLEAVED, type AnyNode } from "./tree-generated.js";

export interface Visitor<Visited = AnyNode> {
  /** Return `false` to pass over the node's children and its `leave`. */
  enter?: ((node: Visited, parent: Visited | null) => unknown) | undefined;
  leave?: ((node: Visited, parent: Visited | null) => void) | undefined;
}

/** A loop, since a chain of operators may be longer than the stack is deep. */
export function walkTree(root: unknown, visitor: Visitor<TreeNode>): void {
  const open = [{ node: null as TreeNode | null, rest: nodesInside({ root }) }];
  for (let parent = lastOf(open); parent; parent = lastOf(open)) {
    const node = parent.rest.pop();
    if (!node) {
      open.pop();
      if (parent.node) visitor.leave?.(parent.node, lastOf(open)?.node ?? null);
    } else if (visitor.enter?.(node, parent.node) !== false) {
      const rest = nodesInside(node);
      if (INTERLEAVED.has(typeOf(node))) sortByPosition(rest);
      open.push({ node, rest });
    }
  }
}

/** Last first. A node without a position stays behind the one before it. */
function sortByPosition(nodes: TreeNode[]): void {
  let start = 0;
  const starts = new Map<TreeNode, number>();
  for (const node of nodes.reverse()) {
    start = node.start ?? start;
    starts.set(node, start);
  }
  nodes.sort((a, b) => (starts.get(a) ?? 0) - (starts.get(b) ?? 0)).reverse();
}
