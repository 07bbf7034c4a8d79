// Finds the tsconfig.json of a file that may not exist yet.

import { dirname, resolve } from "node:path";
import type { ts as TS } from "ts-morph";
import { loadCompiler } from "../analysis/code/compiler.js";
import { filesAbove, installedFor, manifestField } from "./folders.js";

export interface Tsconfig {
  options: TS.CompilerOptions;
  /** Whether the file is one of this project's. If not, the project is only the nearest. */
  isOwn: boolean;
  /** The project's other files that declare what all of it can use, such as an env.d.ts. */
  ambientFiles(): string[];
}

interface Parsed {
  parsed: TS.ParsedCommandLine;
  path: string;

  isOwn: boolean;
}

type Entries = (folder: string) => { files: string[]; directories: string[] };

/** How the compiler applies "include" and "exclude". It is exported, but not declared. */
type MatchFiles = (
  folder: string,
  extensions: readonly string[],
  excludes: readonly string[] | undefined,
  includes: readonly string[],
  isCaseSensitive: boolean,
  currentFolder: string,
  depth: number | undefined,
  entriesOf: Entries,
  realPathOf: (path: string) => string,
) => string[];

const MODULE_SYNTAX = /^(import|export)\b/m;
const AMBIENT_SYNTAX = /^\s*(declare\s+(global\b|module\s*["'])|\/\/\/\s*<reference\b)/m;

/** Generating asks several times in one go, and `--watch` must see later edits. */
const recent = new Map<string, Tsconfig | null>();

/** The project that includes a file, found as an editor finds it, or else the nearest one. */
export function tsconfigFor(path: string): Tsconfig | null {
  const file = resolve(path).replaceAll("\\", "/");
  if (recent.size === 0) queueMicrotask(() => recent.clear());
  if (!recent.has(file)) recent.set(file, find(file));
  return recent.get(file) ?? null;
}

function find(file: string): Tsconfig | null {
  let nearest: Parsed | undefined;
  for (const path of filesAbove(dirname(file), "tsconfig.json")) {
    const family = withReferences(path.replaceAll("\\", "/"), file, new Set());
    const own = family.find(({ isOwn }) => isOwn);
    if (own) return tsconfigOf(own, file);
    // A file that only lists other projects has no settings of its own.
    nearest ??=
      family.find(({ parsed: { options } }) => options.paths ?? options.baseUrl) ??
      family.find(({ parsed }) => !parsed.projectReferences) ??
      family[0];
  }
  return nearest ? tsconfigOf(nearest, file) : null;
}

function withReferences(path: string, file: string, seen: Set<string>): Parsed[] {
  const { ts } = loadCompiler();
  const parsed = seen.has(path) ? undefined : read(path, directoryOfOnly(file));
  seen.add(path);
  if (!parsed) return [];
  const referred = (parsed.projectReferences ?? []).flatMap((reference) =>
    withReferences(ts.resolveProjectReferencePath(reference), file, seen),
  );
  return [{ parsed, path, isOwn: parsed.fileNames.includes(file) }, ...referred];
}

/** Faults in the file are for the project's own compiler to report; what can be read counts. */
function read(
  path: string,
  readDirectory: TS.ParseConfigHost["readDirectory"],
): TS.ParsedCommandLine | undefined {
  const { ts } = loadCompiler();
  const host = { ...ts.sys, readDirectory, onUnRecoverableConfigFileDiagnostic() {} };
  return ts.getParsedCommandLineOfConfigFile(path, undefined, host);
}

/** Lists a disk that holds nothing but `file`. */
function directoryOfOnly(file: string): TS.ParseConfigHost["readDirectory"] {
  const { matchFiles } = loadCompiler().ts as unknown as { matchFiles: MatchFiles };
  const entriesOf: Entries = (folder) => {
    const start = folder.replace(/\/?$/, "/");
    const names = file.startsWith(start) ? file.slice(start.length).split("/") : [];
    return {
      files: names.length === 1 ? names : [],
      directories: names.length > 1 ? names.slice(0, 1) : [],
    };
  };
  return (folder, extensions, excludes, includes, depth) =>
    matchFiles(folder, extensions, excludes, includes, true, folder, depth, entriesOf, String);
}

function tsconfigOf({ parsed, path, isOwn }: Parsed, file: string): Tsconfig {
  const { ts } = loadCompiler();
  const version = manifestField(installedFor(path, "typescript/package.json"), "version");
  // Before version 6, `strict` was off and every package of @types was in scope, unless stated.
  const defaults = { strict: !(parseInt(version ?? "") < 6), types: ["*"] };
  const isAmbient = (name: string): boolean => {
    const text = name === file || name.endsWith(".json") ? undefined : ts.sys.readFile(name);
    return text !== undefined && (!MODULE_SYNTAX.test(text) || AMBIENT_SYNTAX.test(text));
  };
  let ambient: string[] | undefined;
  return {
    options: { ...defaults, ...parsed.options },
    isOwn,
    ambientFiles: () =>
      (ambient ??= read(path, ts.sys.readDirectory)?.fileNames.filter(isAmbient) ?? []),
  };
}
