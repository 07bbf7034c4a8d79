// Lays code out with the Prettier that a project has installed, or else with this package's own.

import { existsSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Prettier from "prettier";
import { filesAbove, installedFor } from "./folders.js";

/** Its functions give promises from version 3 on, and plain values before. */
type AnyPrettier = typeof Prettier;

/** Babel's TypeScript parser loads in a fraction of the time, and the layout is the same. */
const FAST_PARSER = "babel-ts";

export async function hasPrettierConfiguration(path: string): Promise<boolean> {
  const prettier = await prettierFor(path);
  return (await prettier.resolveConfigFile(resolve(path))) !== null;
}

export async function formatWithPrettier(code: string, outputPath: string): Promise<string> {
  const path = resolve(outputPath);
  const prettier = await prettierFor(path);
  // The project's settings are not meant for this file, but it must still be readable.
  if (await isIgnored(prettier, path)) return formatWithOwn(code, path, {});
  const configured = await prettier.resolveConfig(path, { editorconfig: true, useCache: false });
  // A package is looked for from the current folder, which may lie outside the project.
  const plugins = (configured?.plugins ?? []).map((plugin) =>
    typeof plugin === "string" ? (installedFor(path, plugin) ?? plugin) : plugin,
  );
  // A plug-in may bring its own parser, and old versions load plug-ins without being told.
  const isPlain = plugins.length === 0 && parseInt(prettier.version) >= 3;
  const options = { ...configured, plugins };
  try {
    return await prettier.format(code, {
      ...(isPlain && { parser: FAST_PARSER }),
      ...options,
      filepath: path,
      requirePragma: false,
    });
  } catch {
    // An old version may not know the syntax, and the configured parser may not be for TypeScript.
    return formatWithOwn(code, path, options);
  }
}

async function formatWithOwn(
  code: string,
  filepath: string,
  options: Prettier.Options,
): Promise<string> {
  const { format } = await import("prettier");
  return format(code, { ...options, filepath, parser: FAST_PARSER, requirePragma: false });
}

async function prettierFor(path: string): Promise<AnyPrettier> {
  const installed = installedFor(path, "prettier");
  if (installed === null) return import("prettier");
  const loaded = (await import(pathToFileURL(installed).href)) as { default: AnyPrettier };
  return loaded.default;
}

/** Prettier reads the ignore file where it is run, which may be any folder of the repository. */
async function isIgnored(prettier: AnyPrettier, path: string): Promise<boolean> {
  const root = repositoryOf(dirname(path));
  for (const ignorePath of filesAbove(dirname(path), ".prettierignore")) {
    if (root !== null && !ignorePath.startsWith(join(root, sep))) break;
    const options = { ignorePath, withNodeModules: true, resolveConfig: false };
    if ((await prettier.getFileInfo(path, options)).ignored) return true;
  }
  return false;
}

function repositoryOf(folder: string): string | null {
  if (existsSync(join(folder, ".git"))) return folder;
  return dirname(folder) === folder ? null : repositoryOf(dirname(folder));
}
