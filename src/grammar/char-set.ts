/** Sorted, disjoint, inclusive ranges of character codes. */
export type CharSet = readonly Range[];
export type Range = readonly [first: number, last: number];

export const MAX_CODE_POINT = 0x10ffff;
export const MAX_CODE_UNIT = 0xffff;
export const SURROGATES: CharSet = [[0xd800, 0xdfff]];
export const ASCII: CharSet = [[0, 0x7f]];
export const NON_ASCII: CharSet = [[0x80, MAX_CODE_POINT]];
export const ALL_UNITS: CharSet = [[0, MAX_CODE_UNIT]];

export function charsOf(text: string): CharSet {
  return union(...[...text].map((char) => only(char.codePointAt(0) ?? 0)));
}

export function only(code: number): CharSet {
  return [[code, code]];
}

export function union(...sets: CharSet[]): CharSet {
  const merged: [number, number][] = [];
  for (const [first, last] of sets.flat().toSorted((a, b) => a[0] - b[0])) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

export function complement(set: CharSet, max = MAX_CODE_POINT): CharSet {
  const gaps: Range[] = [];
  let next = 0;
  for (const [first, last] of set) {
    if (first > next && next <= max) gaps.push([next, Math.min(first - 1, max)]);
    next = last + 1;
  }
  if (next <= max) gaps.push([next, max]);
  return gaps;
}

export function subtract(set: CharSet, removed: CharSet): CharSet {
  return complement(union(complement(set), removed));
}

export function intersect(a: CharSet, b: CharSet): CharSet {
  return subtract(a, complement(b));
}

export function overlaps(a: CharSet, b: CharSet): boolean {
  return a.some(([first, last]) => b.some((other) => first <= other[1] && other[0] <= last));
}

export function isSubset(set: CharSet, of: CharSet): boolean {
  return set.every(([first, last]) => of.some((other) => other[0] <= first && last <= other[1]));
}

export function sameSet(a: CharSet, b: CharSet): boolean {
  return isSubset(a, b) && isSubset(b, a);
}

export function has(set: CharSet, code: number): boolean {
  return set.some(([first, last]) => first <= code && code <= last);
}

export function sizeOf(set: CharSet): number {
  return set.reduce((size, [first, last]) => size + last - first + 1, 0);
}

export function codesOf(set: CharSet): number[] {
  return set.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, index) => first + index),
  );
}

/** The UTF-16 code units with which the members of `set` begin. */
export function leadingUnits(set: CharSet): CharSet {
  const astral = intersect(set, [[0x10000, MAX_CODE_POINT]]);
  const leads = astral.map(([first, last]): Range => [leadOf(first), leadOf(last)]);
  return union(intersect(set, ALL_UNITS), leads);
}

function leadOf(codePoint: number): number {
  return String.fromCodePoint(codePoint).charCodeAt(0);
}
