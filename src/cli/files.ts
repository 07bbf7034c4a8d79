import {
  chmodSync,
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileErrorReason, readTextFile, UnreadableFile } from "../grammar/files.js";
import { Refusal } from "./terminal.js";

export function readInput(path: string): string {
  try {
    return readTextFile(path);
  } catch (error) {
    throw refusalToRead(path, error);
  }
}

/** A Refusal for a file that could not be read; any other error as it is. */
export function refusalToRead(path: string, error: unknown): unknown {
  return error instanceof UnreadableFile
    ? new Refusal(`cannot read ${path}: ${error.message}`)
    : error;
}

/** What an output file holds now; null if it is missing or not text. */
export function currentText(path: string): string | null {
  try {
    return readTextFile(path);
  } catch (error) {
    if (error instanceof UnreadableFile) return null;
    throw error;
  }
}

/** Git may have converted the line ends of a checked-in file. */
export function isSameText(a: string, b: string): boolean {
  return a.replace(/\r\n?/g, "\n") === b.replace(/\r\n?/g, "\n");
}

export function refuseToOverwrite(output: string, inputs: string[]): void {
  const identityOf = (path: string): string | null => {
    const stats = existsSync(path) ? statSync(path, { bigint: true }) : null;
    return stats && `${stats.dev}:${stats.ino}`;
  };
  const own = identityOf(output);
  const input = inputs.find((path) => own !== null && identityOf(path) === own);
  if (input !== undefined)
    throw new Refusal(`cannot write ${output}: it would replace ${input}, which is being read`);
}

/** Replaces a file in one step, so that nothing ever sees half of it. Tells whether it changed. */
export function writeOutput(path: string, text: string): boolean {
  let temporary: string | null = null;
  try {
    const old = existsSync(path) ? statSync(path) : null;
    if (old && !old.isFile()) {
      // A device or pipe cannot be replaced, and a folder gives its own error.
      writeFileSync(path, text);
      return true;
    }
    if (old && isSameText(currentText(path) ?? "", text)) return false;
    const target = old ? realpathSync(path) : path;
    mkdirSync(dirname(target), { recursive: true });
    temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
    writeFileSync(temporary, text);
    if (old) chmodSync(temporary, old.mode);
    renameSync(temporary, target);
    return true;
  } catch (error) {
    if (temporary !== null && existsSync(temporary)) rmSync(temporary);
    throw new Refusal(`cannot write ${path}: ${fileErrorReason(error)}`);
  }
}
