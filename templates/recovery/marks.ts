// What the parser does at a %recover while nothing is wrong, and with error nodes.

import { HALT } from "../base/failure.js";
import { partOf } from "../base/pieces.js";
import type { ErrorNode } from "../base/types.js";
import { Lists } from "../parser/lists.js";
import type { RecoverySet } from "./remedies.js";

export function isErrorNode(value: unknown): boolean {
  const node = value as Partial<ErrorNode> | null | undefined;
  return node?.type === "Error" && node.skipped !== undefined;
}

export abstract class Marks extends partOf("Parser", Lists) {
  /** How many of a recovery's edits lie behind, and how many holes that no error node covers yet. */
  edits = 0;
  holes = 0;

  /** `%recover`. `list` tells one run of the repetition around it from another. */
  recover<T>(_set: RecoverySet, parse: () => T, _list?: number): T {
    return parse();
  }

  recoverList<T>(_set: RecoverySet, separator: string, item: () => T): T[] {
    return this.separated(separator, item);
  }

  /** Whether a marked item stands here though it does not begin as one should. */
  resumes(_set: RecoverySet): boolean {
    return false;
  }

  /** Keeps the error nodes of a tolerant parse from user code. */
  unbroken<T>(items: T): T {
    return items;
  }

  /** Runs user code, and gives the error node in `values` if it throws over one. */
  guarded<T>(values: unknown[], code: () => T): T {
    try {
      return code();
    } catch (thrown) {
      const parts = new Set(thrown === HALT ? [] : values);
      for (const part of parts) {
        if (isErrorNode(part)) return part as T;
        if (typeof part === "object" && part !== null)
          for (const inner of Object.values(part)) parts.add(inner);
      }
      throw thrown;
    }
  }
}
