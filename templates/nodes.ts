// Trees of any grammar, as plain data.

import { FIELDS } from "./tree-generated.js";

export type Fields = { [field: string]: unknown };

export type TreeNode = Fields & { type: string; start?: number; end?: number };

export function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null;
}

export function isNode(value: unknown): value is TreeNode {
  return isObject(value) && FIELDS.has(value["type"] as string);
}

/** The keys of a node, array or plain object, without positions and computed fields. */
export function keysOf(value: Fields): string[] {
  if (isNode(value)) return FIELDS.get(value.type) ?? [];
  const keys = Object.keys(value);
  return (!Array.isArray(value) && FIELDS.get(`{ ${keys.join(", ")} }`)) || keys;
}

/** The nearest nodes inside `outer`, last first. */
export function nodesInside(outer: Fields): TreeNode[] {
  const found: TreeNode[] = [];
  const opened = new Set<unknown>();
  const pending = keysOf(outer).map((key) => outer[key]);
  while (pending.length > 0) {
    const value = pending.pop();
    if (isNode(value)) found.push(value);
    else if (isObject(value) && !opened.has(value)) {
      opened.add(value);
      const inner = Array.isArray(value) ? value : keysOf(value).map((key) => value[key]);
      for (const item of inner) pending.push(item);
    }
  }
  return found;
}
