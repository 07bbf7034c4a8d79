// Trees of any grammar, as plain data.

import { FIELDS } from "./tree-generated.js";

export type Fields = Record<string, unknown>;

export type TreeNode = Fields & { start?: number; end?: number };

export function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null;
}

export function isList(value: unknown): value is unknown[] {
  return Array.isArray(value);
}

/** What a node is called; empty for any other value. */
export function typeOf(value: unknown): string {
  const { type } = (value ?? "") as { type?: unknown };
  return typeof type === "string" ? type : "";
}

export function isNode(value: unknown): value is TreeNode {
  return FIELDS.has(typeOf(value));
}

/** Without positions and computed fields. */
export function keysOf(value: Fields): string[] {
  const keys = FIELDS.get(typeOf(value)) ?? Object.keys(value);
  return isNode(value) ? keys : (FIELDS.get(`{ ${keys.join()} }`) ?? keys);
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
      const inner = isList(value) ? value : keysOf(value).map((key) => value[key]);
      for (const item of inner) pending.push(item);
    }
  }
  return found;
}
