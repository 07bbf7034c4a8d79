// What is sound inside a broken item.

import type { Salvaged } from "../base/grammar.js";
import type { Span } from "../base/types.js";
import { isErrorNode } from "./marks.js";
import type { ErrorNode } from "./reports.js";

/** The largest nodes in `value` that touch no hole. On a hole's line, only items of a list count. */
export function soundNodesIn(value: unknown, whole: ErrorNode, holes: number[]): Salvaged[] {
  const text = (start: number, end: number): string =>
    whole.skipped.slice(Math.max(0, start - whole.start), end - whole.start);
  const isSound = ({ start, end }: Span): boolean =>
    holes.every(
      (hole) =>
        (hole < start || hole > end) &&
        (/[\r\n]/.test(hole < start ? text(hole, start) : text(end, hole)) ||
          /[([{,;}]\s*$/.test(text(start - 20, start))),
    );
  const found: Salvaged[] = [];
  const parts = new Set([value]);
  for (const part of parts) {
    if (typeof part !== "object" || part === null) continue;
    const node = part as Partial<ErrorNode>;
    const isNode = node.type && node.end !== undefined && !isErrorNode(node);
    if (isNode && isSound(part as Span)) found.push(part as Salvaged);
    else for (const inner of Object.values(part)) parts.add(inner);
  }
  return found.sort((a, b) => a.start - b.start);
}
