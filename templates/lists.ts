// Arrays of exact size for a tree's lists.

import { Lookahead } from "./lookahead.js";

/** An array grown by `push` has room for 17 items, which makes a tree large and slow to build. */
export function trimmed<T>(items: T[]): T[] {
  if (items.length === 1) return [items[0] as T];
  if (items.length === 2) return [items[0] as T, items[1] as T];
  return items.length > 2 ? items.slice() : items;
}

export abstract class Lists extends Lookahead {
  protected readonly spareLists: unknown[][] = [];

  /** An empty array to gather items in, until `keep` copies them out. */
  protected scratchList<T>(): T[] {
    return (this.spareLists.pop() ?? []) as T[];
  }

  /** A scratch array left full would keep a dropped tree alive through the next collections. */
  protected keep<T>(items: T[]): T[] {
    const kept = items.length === 0 ? [] : trimmed(items);
    while (items.length > 0) items.pop();
    this.spareLists.push(items);
    return kept;
  }
}
