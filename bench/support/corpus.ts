import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inPackages } from "./paths.js";

export function readText(path: string): string {
  return readFileSync(path, "utf8");
}

/** Sorted, so that a seed picks the same files on every file system. */
export function filesUnder(folder: string, pattern: RegExp): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => name.replaceAll("\\", "/"))
    .filter((name) => pattern.test(name))
    .sort()
    .map((name) => join(folder, name));
}

export const PROTO3_SYNTAX: RegExp = /^syntax\s*=\s*["']proto3["']\s*;/m;

export function proto3Files(): string[] {
  return filesUnder(inPackages("google-proto-files"), /^(?!node_modules).*\.proto$/).filter(
    (path) => PROTO3_SYNTAX.test(readText(path)),
  );
}

/** The indented `package.json` files of the installed packages. */
export function manifestFiles(): string[] {
  return filesUnder(inPackages(), /^[^.].*\/package\.json$/).filter((path) =>
    /^\{\r?\n\s+"/.test(readText(path)),
  );
}
