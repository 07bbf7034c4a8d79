import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatDiagnostic } from "../../src/grammar/diagnostics.js";
import { textAt } from "../../src/grammar/source.js";
import { Coverage } from "../../src/tools/coverage.js";
import { loadParser } from "../../src/tools/run.js";

export const textsOf = (alternatives) => [...alternatives].map(({ at }) => textAt(at));

/** A grammar's parser that records what it matches. */
export async function loadCovered(grammar: string) {
  const folder = mkdtempSync(join(tmpdir(), "gen-parser-"));
  try {
    const path = join(folder, "grammar.peg");
    writeFileSync(path, grammar);
    const coverage = new Coverage();
    const { parser, diagnostics } = await loadParser(path, { instrument: coverage.instrument });
    if (!parser) throw new Error(diagnostics.map(formatDiagnostic).join("\n"));
    return { parser, coverage };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
