export interface SyntaxNode {
  type: string;
  start: number;
  end: number;
  name?: unknown;
}

/** Every node of a generated parser's tree, whatever its grammar, parents first. */
export function nodesOf(tree: unknown): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  const pending: unknown[] = [tree];
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value !== "object" || value === null) continue;
    if ("type" in value && "start" in value && "end" in value) nodes.push(value as SyntaxNode);
    for (const child of Object.values(value).reverse()) pending.push(child);
  }
  return nodes;
}
