// What a parse knows of why it stopped.

import type { Span } from "./types.js";

export type Expected = string | readonly string[];

/** How far a parse got, and why no further. */
export interface Failure {
  pos: number;
  expected: Expected[];
  /** The bracket, string or comment that the expected `closer` would end. */
  unclosed?: { start: number; closer?: string; name?: string } | undefined;
  /** A reason of its own, given instead of what was expected. */
  raised?: Span & { reason: string; isTooDeep?: boolean };
  /** Something looked for a character beyond the last one. */
  sawEnd?: boolean;
}

/** Unwinds a parse that has failed. It is made once, since recording a stack is slow. */
export const HALT = new Error("The parse has failed");

/** Descriptions first, then literals, then the end of input. */
export function expectedBy({ expected }: Failure): string[] {
  const rank = (name: string): number => (name === "end of input" ? 2 : Number(/^["']/.test(name)));
  return [...new Set(expected.flat())].sort((a, b) => rank(a) - rank(b) || (a < b ? -1 : 1));
}

/** The failure that got further, or both in one if they got equally far. */
export function furthestOf(one: Failure, other: Failure): Failure {
  if (one.pos !== other.pos) return one.pos > other.pos ? one : other;
  const expected = [...new Set([...one.expected, ...other.expected])];
  return { ...other, ...one, expected, unclosed: one.unclosed ?? other.unclosed };
}

export function quote(text: string): string {
  const quoted = JSON.stringify(text);
  if (!text.includes('"') || text.includes("'")) return quoted;
  return `'${quoted.slice(1, -1).replace(/\\"/g, '"')}'`;
}
