import { nextChange, snapshotOf } from "../tools/watch.js";
import { reportFailure } from "./crashes.js";
import { writeOutput, type Output } from "./files.js";
import { paint } from "./terminal.js";

type Generate = () => Promise<Output[] | null>;

/** Runs until the process is interrupted. */
export async function watchGrammar(grammarPath: string, generate: Generate): Promise<never> {
  for (let isFirst = true; ; isFirst = false) {
    // Taken first, so that an edit during the rebuild is not missed.
    const snapshot = snapshotOf(grammarPath);
    const result = await rebuild(generate).catch((error: unknown) => {
      // At the outset, a file that cannot be read or written is a mistake in the call.
      if (isFirst) throw error;
      reportFailure(error);
      return null;
    });
    const time = paint("dim", new Date().toTimeString().slice(0, 8));
    process.stderr.write(`${time} ${result ?? paint("red", "failed; waiting for a change")}\n`);
    await nextChange(snapshot);
  }
}

/** Tells what it did; null if the grammar has errors. */
async function rebuild(generate: Generate): Promise<string | null> {
  const outputs = await generate();
  if (!outputs) return null;
  const written = outputs.filter(({ path, text }) => writeOutput(path, text));
  if (written.length === 0) return `${outputs.at(-1)?.path} is up to date`;
  return `${paint("green", "wrote")} ${written.map(({ path }) => path).join(" and ")}`;
}
