import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The files of these names in a folder and in those above it, the nearest first. */
export function filesAbove(folder: string, ...names: string[]): string[] {
  const here = resolve(folder);
  const own = names.map((name) => join(here, name)).filter(isFile);
  return dirname(here) === here ? own : [...own, ...filesAbove(dirname(here), ...names)];
}

export function nearestFile(folder: string, ...names: string[]): string | null {
  return filesAbove(folder, ...names)[0] ?? null;
}

/** The file that `require(name)` would load in the file `from`, if there is one. */
export function installedFor(from: string, name: string): string | null {
  try {
    return createRequire(resolve(from)).resolve(name);
  } catch {
    return null;
  }
}

/** A text field of a package.json; null if the file is not sound or lacks it. */
export function manifestField(path: string | null, name: string): string | null {
  try {
    const text = path === null ? "{}" : readFileSync(path, "utf8").replace(/^\uFEFF/, "");
    const value = (JSON.parse(text) as Record<string, unknown>)[name];
    return typeof value === "string" ? value : null;
  } catch {
    return null;
  }
}
