import { dirname, resolve } from "node:path";
import { Diagnostics } from "../grammar/diagnostics.js";
import { sourceFile } from "../grammar/source.js";
import type { Transport } from "../lsp/session.js";
import { stopSubprocesses } from "../lsp/subprocess.js";
import { nearestFile } from "../project/folders.js";
import { entriesIn } from "./entries.js";
import { readInput } from "./files.js";
import { EXIT, Refusal } from "./terminal.js";

export async function lspCommand(
  grammarPath: string | undefined,
  { start, width }: { start?: string; width?: number },
  version: string,
): Promise<void> {
  process.on("exit", stopSubprocesses);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit());
  const transport: Transport = {
    input: process.stdin,
    output: process.stdout,
    version,
    onClose: (wasShutDown) => process.exit(wasShutDown ? EXIT.done : EXIT.fault),
  };
  if (grammarPath === undefined) {
    if (start !== undefined || width !== undefined)
      throw new Refusal("--start and --width are for a grammar's language; name the grammar");
    const { serveGrammars } = await import("../lsp/grammar/server.js");
    return serveGrammars(transport, outputOf);
  }
  // A grammar with faults may be mended while the server runs, but a wrong path is a wrong call.
  readInput(grammarPath);
  const { serveLanguage } = await import("../lsp/language/server.js");
  serveLanguage(transport, { grammarPath: resolve(grammarPath), startRule: start, width });
}

/** Where `build` writes a grammar's module, or else beside the grammar. */
function outputOf(grammarPath: string): string {
  const manifest = nearestFile(dirname(grammarPath), "package.json");
  try {
    const file = manifest === null ? null : sourceFile(manifest, readInput(manifest));
    const entries = file ? entriesIn(file, new Diagnostics()) : [];
    const entry = entries.find(({ grammar }) => resolve(grammar) === grammarPath);
    if (entry) return resolve(entry.output);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  return `${grammarPath}.ts`;
}
