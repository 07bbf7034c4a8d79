// Lines and columns.

/** The line and column of an offset, both from 1. A line ends at \n, \r\n or \r. */
export function locate(source: string, offset: number): { line: number; column: number } {
  const starts = knownLineStarts(source);
  const lineEnd = /\r\n?|\n/g;
  for (let last = starts[starts.length - 1] ?? 0; last < offset;) {
    lineEnd.lastIndex = last;
    last = lineEnd.test(source) ? lineEnd.lastIndex : Infinity;
    starts.push(last);
  }
  const line = Math.max(1, countUpTo(starts, offset));
  return { line, column: Math.max(0, offset - (starts[line - 1] ?? 0)) + 1 };
}

interface Weak<T> {
  deref(): T | undefined;
}
let recentSources: Weak<Map<string, number[]>> | undefined;

/** Kept for a few sources at a time, so that locating many offsets reads each source once. */
function knownLineStarts(source: string): number[] {
  const known = recentSources?.deref() ?? new Map<string, number[]>();
  const runtime = globalThis as unknown as { WeakRef: new <T>(target: T) => Weak<T> };
  if (known.size === 0) recentSources = new runtime.WeakRef(known);
  if (known.size > 16) known.clear();
  const starts = known.get(source) ?? [source.startsWith("\uFEFF") ? 1 : 0];
  known.set(source, starts);
  return starts;
}

/** How many of the sorted `offsets` are at most `limit`. */
export function countUpTo(offsets: ArrayLike<number>, limit: number): number {
  let low = 0;
  for (let high = offsets.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((offsets[middle] ?? 0) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function placeOf(source: string, offset: number): string {
  const { line, column } = locate(source, offset);
  return [line, column].join(":");
}
