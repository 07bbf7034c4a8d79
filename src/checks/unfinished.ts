// Forms that are read and checked, but for which no code can be written yet.

import type { Diagnostics } from "../grammar/diagnostics.js";
import { allExpressions, type Grammar } from "../grammar/model.js";

export function refuseUnfinished(grammar: Grammar, diagnostics: Diagnostics): void {
  const [file] = grammar.files;
  for (const part of allExpressions(grammar)) {
    const form =
      (["times", "same"].includes(part.kind) && part.kind) ||
      (part.kind === "scanned" && "tokens") ||
      (part.kind === "repeat" && part.trailing && "trailing") ||
      (part.kind === "sequence" && part.nonassoc && "nonassoc");
    if (form) diagnostics.error(part.at, `%${form} is not supported yet`);
  }
  if (grammar.scanner) diagnostics.error(grammar.scanner.at, "%scanner is not supported yet");
  if (file && grammar.tag !== "type")
    diagnostics.error({ file, start: 0, end: 0 }, "%tag is not supported yet");
}
