// What arrays lack in ES2020.

export function lastOf<T>(items: readonly T[] | undefined): T | undefined {
  return items?.[items.length - 1];
}
