// Remembers where a recursive token ends, so that backtracking inside it is never exponential.

import { NO_MATCH } from "../base/characters.js";
import { partOf } from "../base/pieces.js";
import { Cursor } from "./cursor.js";

/** One token's ends. They are kept only once it is scanned a second time at some place. */
export class ScanMemory {
  source = "";
  reached = -1;
  /** For each offset, where the token ends, plus 2; 0 where that is not known. */
  ends: Int32Array | undefined;
}

export abstract class RememberingScans extends partOf("Parser", Cursor) {
  rememberScan(memory: ScanMemory, pos: number, scan: () => number): number {
    const { source } = this;
    // The right side of `-` sees a shorter source, which says nothing about the whole.
    if (source !== memory.source) {
      if (source.length < memory.source.length) return scan();
      Object.assign(memory, new ScanMemory(), { source });
    }
    if (pos <= memory.reached) memory.ends ??= new Int32Array(source.length + 1);
    else memory.reached = pos;
    const known = memory.ends?.[pos] ?? 0;
    const end = known === 0 ? scan() : known + NO_MATCH - 1;
    if (memory.ends) memory.ends[pos] = end - NO_MATCH + 1;
    return end;
  }
}
