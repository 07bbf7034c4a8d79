// Finds the programs that the longer checks drive.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

export const BROWSERS = ["chromium", "chromium-browser", "google-chrome"];

/** The command to check: this folder's, or that of the installed package that GEN_PARSER_PACKAGE names. */
export const LAUNCHER = join(process.env["GEN_PARSER_PACKAGE"] ?? ROOT, "bin", "gen-parser.js");

/** Ends the script, with a note, if none of these is on PATH. */
export function programOrSkip(...names: string[]): string {
  const folders = (process.env["PATH"] ?? "").split(delimiter);
  const found = names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find(existsSync);
  if (found !== undefined) return found;
  console.log(`SKIPPED: none of ${names.join(", ")} is on PATH`);
  process.exit();
}

/** Keeps Chromium from calling anywhere on its own. */
export const QUIET_BROWSER = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
