// Finds the nodes in a parser's value, which actions may have given any shape.

import type { Span } from "./module.js";

export type Node = Span & Record<string, unknown>;

export function isNode(value: unknown): value is Node {
  const { start, end } = ((typeof value === "object" && value) || {}) as Partial<Span>;
  return Number.isInteger(start) && Number.isInteger(end);
}

/** What a value holds, with the name or number of each part. */
export function partsOf(value: unknown): [string, unknown][] {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return [];
  if (value instanceof Map) return [...value].map(([key, part]) => [String(key), part]);
  return Object.entries(value instanceof Set ? [...value] : value);
}

/** In source order, each before those inside it. A long chain of operators is too deep to recurse. */
export function nodesIn(root: unknown, length: number): Node[] {
  const seen = new Set([root]);
  for (const value of seen)
    for (const [, part] of partsOf(value)) if (typeof part === "object") seen.add(part);
  return [...seen]
    .filter(isNode)
    .filter(({ start, end }) => 0 <= start && start < end && end <= length)
    .sort(outerFirst);
}

export function outerFirst(a: Span, b: Span): number {
  return a.start - b.start || b.end - a.end;
}
