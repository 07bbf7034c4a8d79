// Iterative, since a grammar may chain thousands of rules.

export function reachable<T>(roots: Iterable<T>, next: (item: T) => Iterable<T>): Set<T> {
  const found = new Set(roots);
  for (const item of found) for (const successor of next(item)) found.add(successor);
  return found;
}

/** Strongly connected components; each comes after those that it leads to. */
export function components<T>(items: readonly T[], next: (item: T) => readonly T[]): T[][] {
  const order = new Map<T, number>();
  const finished = new Set<T>();
  const open: T[] = [];
  const found: T[][] = [];
  const frames: { item: T; successors: Iterator<T>; lowest: number }[] = [];
  const visit = (item: T): void => {
    frames.push({ item, successors: next(item)[Symbol.iterator](), lowest: order.size });
    order.set(item, order.size);
    open.push(item);
  };
  for (const root of items) {
    if (!order.has(root)) visit(root);
    for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
      const step = frame.successors.next();
      if (!step.done) {
        const seen = order.get(step.value);
        if (seen === undefined) visit(step.value);
        else if (!finished.has(step.value)) frame.lowest = Math.min(frame.lowest, seen);
        continue;
      }
      frames.pop();
      const caller = frames.at(-1);
      if (caller) caller.lowest = Math.min(caller.lowest, frame.lowest);
      if (frame.lowest !== order.get(frame.item)) continue;
      const component = open.splice(open.lastIndexOf(frame.item));
      for (const member of component) finished.add(member);
      found.push(component);
    }
  }
  return found;
}

/** For each item that lies on a cycle, all the items that share one with it. */
export function cycles<T>(items: readonly T[], next: (item: T) => readonly T[]): Map<T, Set<T>> {
  const found = new Map<T, Set<T>>();
  for (const component of components(items, next)) {
    const members = new Set(component);
    for (const item of component) {
      if (members.size > 1 || next(item).includes(item)) found.set(item, members);
    }
  }
  return found;
}

export function memoize<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

/** For each key, its values in the order given. */
export function groupsOf<Key, Value>(pairs: [Key, Value][]): Map<Key, [Value, ...Value[]]> {
  const groups = new Map<Key, [Value, ...Value[]]>();
  for (const [key, value] of pairs) if (!groups.get(key)?.push(value)) groups.set(key, [value]);
  return groups;
}

/** The inverse of `next`: the items that lead straight to a given one. */
export function inverseOf<T, Next>(items: T[], next: (item: T) => Next[]): (next: Next) => T[] {
  const groups = groupsOf(items.flatMap((item) => next(item).map((own): [Next, T] => [own, item])));
  return (own) => groups.get(own) ?? [];
}
