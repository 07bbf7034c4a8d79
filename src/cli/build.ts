import { relative } from "node:path";
import { Diagnostics } from "../grammar/diagnostics.js";
import { sourceFile } from "../grammar/source.js";
import { nearestFile } from "../project/folders.js";
import { EXAMPLE_ENTRIES } from "./additions.js";
import { reportFailure } from "./crashes.js";
import { entriesIn, type Entry } from "./entries.js";
import { readInput } from "./files.js";
import { runJob, type Mode } from "./jobs.js";
import { reportDiagnostics } from "./report.js";
import { EXIT, failWith, Refusal } from "./terminal.js";

export async function buildCommand(mode: Mode): Promise<void> {
  const found = nearestFile(".", "package.json");
  if (found === null)
    throw new Refusal(`there is no package.json here or above; make one with ${EXAMPLE_ENTRIES}`);
  const manifest = relative(".", found);
  if (mode.watch) {
    const { watchJobs } = await import("./watch.js");
    return watchJobs(
      [manifest],
      () => readEntries(manifest),
      (entry) => runEntry(entry, mode),
    );
  }
  for (const entry of readEntries(manifest)) await runEntry(entry, mode);
}

/** Gives the sound entries, and reports the others. */
function readEntries(manifest: string): Entry[] {
  const diagnostics = new Diagnostics();
  try {
    return entriesIn(sourceFile(manifest, readInput(manifest)), diagnostics);
  } catch (error) {
    reportFailure(error);
    return [];
  } finally {
    reportWrongEntries(diagnostics);
  }
}

/** Reports whatever goes wrong, so that the other entries still run. */
async function runEntry(entry: Entry, mode: Mode): Promise<string[] | null> {
  try {
    return await runJob(entry, mode);
  } catch (error) {
    const diagnostics = new Diagnostics();
    if (error instanceof Refusal) {
      const at = error.message.startsWith("cannot read") ? entry.grammarAt : entry.outputAt;
      diagnostics.error(at, error.message.charAt(0).toUpperCase() + error.message.slice(1));
    } else reportFailure(error);
    reportWrongEntries(diagnostics);
    return null;
  }
}

function reportWrongEntries(diagnostics: Diagnostics): void {
  reportDiagnostics(diagnostics.list());
  if (diagnostics.hasErrors()) failWith(EXIT.wrongCall);
}
