import { join } from "node:path";
import { formatDiagnostic } from "../../src/grammar/diagnostics.js";
import { textAt } from "../../src/grammar/source.js";
import { Coverage } from "../../src/tools/coverage.js";
import { loadParser } from "../../src/tools/run.js";
import { folderWith } from "../cli/support.js";
import { exposeScanner } from "../../src/tools/sample/spellings.js";

export const textsOf = (alternatives) => [...alternatives].map(({ at }) => textAt(at));

/** A grammar's parser that records what it matches. */
export async function loadCovered(grammar: string) {
  const path = join(folderWith({ "grammar.peg": grammar }), "grammar.peg");
  const coverage = new Coverage();
  const { parser, diagnostics } = await loadParser(path, {
    instrument: coverage.instrument,
    append: exposeScanner,
  });
  if (!parser) throw new Error(diagnostics.map(formatDiagnostic).join("\n"));
  return { parser, coverage };
}
