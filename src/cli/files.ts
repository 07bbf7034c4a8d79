import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileErrorReason, readTextFile, UnreadableFile } from "../grammar/files.js";
import { Refusal } from "./terminal.js";

const MAX_LINKS = 40;

export interface Output {
  path: string;
  text: string;
}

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

/** Git may have converted the line ends of a checked-in file. */
export function isSameText(a: string, b: string): boolean {
  return a.replace(/\r\n?/g, "\n") === b.replace(/\r\n?/g, "\n");
}

/** Refuses a path at which no file can stand. */
export function checkOutputPlace(output: string): void {
  if (output === "") throw new Refusal("the output's name is empty");
  let isFolder = /[/\\]$/.test(output);
  try {
    isFolder ||= statSync(output).isDirectory();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT")
      throw new Refusal(`cannot write ${output}: ${fileErrorReason(error)}`);
  }
  if (isFolder) throw new Refusal(`cannot write ${output}: it is a folder`);
}

/** Refuses an output that is one of the inputs under any name, or that no file can stand at. */
export function refuseToOverwrite(output: string, inputs: string[]): void {
  checkOutputPlace(output);
  const identityOf = (path: string): string | null => {
    const stats = existsSync(path) ? statSync(path, { bigint: true }) : null;
    return stats?.isFile() ? `${stats.dev}:${stats.ino}` : null;
  };
  const own = identityOf(output);
  const input = inputs.find((path) => own !== null && identityOf(path) === own);
  if (input !== undefined)
    throw new Refusal(`cannot write ${output}: it would replace ${input}, which is being read`);
}

/** Replaces a file in one step, so that nothing ever sees half of it. Tells whether it changed. */
export function writeOutput(path: string, content: string | Uint8Array): boolean {
  let temporary: string | null = null;
  try {
    const old = existsSync(path) ? statSync(path) : null;
    if (old && !old.isFile()) {
      // A device or pipe cannot be replaced, and a folder gives its own error.
      writeFileSync(path, content);
      return true;
    }
    if (old && holds(path, content)) return false;
    const target = old ? realpathSync(path) : endOfLinks(path);
    mkdirSync(dirname(target), { recursive: true });
    temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
    writeFileSync(temporary, content);
    if (old) chmodSync(temporary, old.mode);
    renameSync(temporary, target);
    return true;
  } catch (error) {
    if (temporary !== null && existsSync(temporary)) rmSync(temporary);
    throw new Refusal(`cannot write ${path}: ${fileErrorReason(error)}`);
  }
}

/** Where a missing file must be made: a link to it stays a link. */
function endOfLinks(path: string, depth = 0): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  if (depth === MAX_LINKS) throw Object.assign(new Error("too many links"), { code: "ELOOP" });
  return endOfLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)), depth + 1);
}

function holds(path: string, content: string | Uint8Array): boolean {
  const current = readFileSync(path);
  return typeof content === "string"
    ? isSameText(current.toString(), content)
    : current.equals(content);
}
