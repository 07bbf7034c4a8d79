// What the parser does at a %recover, and with the error nodes that come of it.

import { Actions } from "../actions.js";
import { errorNode, type ErrorNode } from "../api.js";
import { Failure } from "../errors.js";
import { Replay, type Frame, type RecoverySet } from "./replay.js";
import type { Scanners } from "./tokens.js";

export function isErrorNode(value: unknown): boolean {
  const node = value as ErrorNode | null | undefined;
  return node?.type === "Error" && node.skipped !== undefined;
}

export abstract class Marks extends Actions {
  abstract tokenScanners(): Scanners;

  /** `%recover`. `list` tells one run of the repetition around it from another. */
  protected recover<T>(set: RecoverySet, rule: () => T, list?: number): T {
    return this.recovery ? (this.runMarked(this.recovery, set, rule, list) as T) : rule.call(this);
  }

  protected runMarked(
    recovery: Replay,
    set: RecoverySet,
    rule: () => unknown,
    list?: number,
  ): unknown {
    const finished = list === undefined ? undefined : recovery.lastFinished(set, list);
    if (finished && finished.after.pos > this.pos) {
      this.resume(finished.after);
      return finished.value;
    }
    const frame: Frame = { set, start: this.pos, outer: this.frame, next: undefined };
    const skip = recovery.skipAt(set, this.pos);
    if (skip && skip.end > skip.start) {
      this.end = skip.end;
      this.seekEdited(recovery);
    }
    this.frame = frame;
    const value = skip ? errorNode(this.source, skip, skip.expected) : rule.call(this);
    this.frame = frame.outer;
    if (
      !skip &&
      (this.pos === frame.start ||
        value === undefined ||
        value === false ||
        typeof value === "symbol")
    )
      return value;
    frame.next = this.pos;
    if (!skip) this.finishedFrame = frame;
    if (list !== undefined) recovery.finish(set, list, value, this.mark());
    return value;
  }

  /** Keeps the error nodes of a tolerant parse from user code. */
  protected unbroken<T>(items: T): T {
    return this.recovery && Array.isArray(items)
      ? (items.filter((item) => !isErrorNode(item)) as T)
      : items;
  }

  /** Runs user code, and gives the error node in `values` if it throws over one. */
  protected guarded<T>(values: unknown[], code: () => T): T {
    try {
      return code();
    } catch (thrown) {
      const parts = new Set(this.recovery && !(thrown instanceof Failure) ? values : []);
      for (const part of parts) {
        if (isErrorNode(part)) return part as T;
        if (typeof part === "object" && part !== null)
          for (const inner of Object.values(part)) parts.add(inner);
      }
      throw thrown;
    }
  }
}
