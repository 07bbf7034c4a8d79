import type { Diagnostics } from "./diagnostics.js";
import { ModelBuilder, TooDeep } from "./from-tree.js";
import { afterGap, beginsDefinition, nextDefinition } from "./layout.js";
import { LIMITS } from "./limits.js";
import type { Definition } from "./model.js";
import { explainSlip, tooDeepAt, type Slip } from "./slips.js";
import type { SourceFile } from "./source.js";
import { ParseError, parsePrefix } from "./syntax.js";

interface FileContents {
  definitions: Definition[];
  /** The definitions that hold a syntax error. */
  unread: string[];
}

/** The reader takes a few levels of its own for each of the grammar's. */
const MAX_DEPTH = 4 * LIMITS.grammarNesting;

export function readDefinitions(file: SourceFile, diagnostics: Diagnostics): FileContents {
  const { text } = file;
  const contents: FileContents = { definitions: [], unread: [] };
  for (let offset = 0; offset < text.length;) {
    try {
      const { value, end } = parsePrefix(text.slice(offset), { maxDepth: MAX_DEPTH });
      if (value.type === "End") break;
      contents.definitions.push(new ModelBuilder(file, offset, diagnostics).definition(value));
      offset += end;
    } catch (thrown) {
      const start = afterGap(text, offset);
      const { at, message, fix, spoilsRest } = slipOf(thrown, offset, start);
      diagnostics.error(at, message, fix);
      const givesUp = spoilsRest || contents.unread.length + 1 >= LIMITS.syntaxErrors;
      offset = givesUp ? text.length : nextDefinition(text, start, Math.max(at.start, start) + 1);
      contents.unread.push(text.slice(start, offset));
    }
  }
  return contents;

  function slipOf(thrown: unknown, offset: number, start: number): Slip {
    if (thrown instanceof TooDeep) return tooDeepAt(thrown.at);
    if (!(thrown instanceof ParseError)) throw thrown;
    const at = { file, start: offset + thrown.start, end: offset + thrown.end };
    const isCutShort = at.start > start && beginsDefinition(text, at.start);
    return explainSlip(thrown, at, start, isCutShort);
  }
}
