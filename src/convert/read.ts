// Runs one of the generated readers.

import type { Diagnostics } from "../grammar/diagnostics.js";
import { LIMITS } from "../grammar/limits.js";
import type { SourceFile } from "../grammar/source.js";

export interface Comment {
  text: string;
  start: number;
  end: number;
}

/** What the generated modules have in common. */
export interface Reader<Tree> {
  parse: (
    source: string,
    options: { maxDepth: number; onComment: (comment: Comment) => void },
  ) => Tree;
  ParseError: abstract new (...args: never[]) => { reason: string; start: number; end: number };
}

export function readWith<Tree>(
  reader: Reader<Tree>,
  file: SourceFile,
  diagnostics: Diagnostics,
): { tree: Tree; comments: Comment[] } | null {
  const comments: Comment[] = [];
  try {
    const tree = reader.parse(file.text, {
      maxDepth: LIMITS.grammarNesting,
      onComment: (comment) => comments.push(comment),
    });
    return { tree, comments };
  } catch (error) {
    if (!(error instanceof reader.ParseError)) throw error;
    const at = { file, start: error.start, end: error.end };
    diagnostics.error(at, error.reason.replace(" (maxDepth)", ""));
    return null;
  }
}
