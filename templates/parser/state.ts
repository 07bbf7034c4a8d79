// Remembering, in a grammar with %state.

import type { Mark } from "../base/grammar.js";
import { partOf } from "../base/pieces.js";
import { Remembering } from "./memory.js";

export abstract class RememberingState extends partOf("Parser", Remembering) {
  override isAsAt(mark: Mark): boolean {
    return mark.end === this.end && mark.next === this.next && isSameState(mark.state, this.state);
  }
}

/** States are plain data as a rule, and backtracking makes equal ones anew. */
export function isSameState(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  const isPlain = (value: unknown): value is Record<string, unknown> =>
    Array.isArray(value) || (typeof value === "object" && value?.constructor === Object);
  if (!isPlain(a) || !isPlain(b) || Array.isArray(a) !== Array.isArray(b)) return false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => key in b && isSameState(a[key], b[key]))
  );
}
