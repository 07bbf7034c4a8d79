import { formatDiagnostic } from "../../src/index.js";
import { compile } from "../../src/pipeline.js";

/** All of a grammar's diagnostics, as the command shows them. */
export function report(grammar: string, options = {}): string {
  const { diagnostics } = compile(grammar, {
    grammarPath: "g.peg",
    outputPath: "g.ts",
    ...options,
  });
  return diagnostics.map(formatDiagnostic).join("\n");
}
