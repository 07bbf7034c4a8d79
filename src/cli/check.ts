import { existsSync } from "node:fs";
import { readInput, type Output } from "./files.js";
import { EXIT, paint, reportError } from "./terminal.js";

/** A diff's cost grows with the square of its length, and nobody reads a longer one. */
const MAX_CHANGED_LINES = 5000;

/** Reports each output that is not what its file holds. */
export async function reportStale(outputs: Output[]): Promise<void> {
  for (const { path, text } of outputs) {
    const current = existsSync(path) ? readInput(path) : null;
    if (current !== null) process.stdout.write(await diffOf(path, current, text));
    const state = current === null ? "missing" : "out of date";
    reportError(`${path} is ${state}; run the same command without --check`, EXIT.fault);
  }
}

async function diffOf(path: string, current: string, wanted: string): Promise<string> {
  const { createTwoFilesPatch } = await import("diff");
  const patch = createTwoFilesPatch(
    path,
    `${path} (generated)`,
    current,
    wanted,
    undefined,
    undefined,
    {
      stripTrailingCr: true,
      maxEditLength: MAX_CHANGED_LINES,
    },
  );
  if (patch === undefined) return `More than ${MAX_CHANGED_LINES} lines of ${path} differ.\n`;
  return patch
    .replace(/^=+\n/, "")
    .replace(/^[+-].*/gm, (line) =>
      paint(line.startsWith("+") ? "green" : "red", line, process.stdout),
    );
}
