// Gathers a grammar from disk for the page, with the modules that its code imports. None is run.

import { basename, dirname, relative, resolve, sep } from "node:path";
import { loadCompiler } from "../analysis/code/compiler.js";
import { standardOptions } from "../emit/types/probe-options.js";
import { Diagnostics } from "../grammar/diagnostics.js";
import { readTextFile } from "../grammar/files.js";
import { loadGrammar } from "../grammar/load.js";
import type { Grammar } from "../grammar/model.js";
import { sourceFile } from "../grammar/source.js";
import type { Project } from "./project.js";

export interface Gathered {
  project: Project;
  /** Every file that was read. */
  paths: string[];
  warnings: string[];
}

/** A faulty grammar is gathered too, since the page is a place to mend it. */
export async function gatherProject(path: string, text: string, input: string): Promise<Gathered> {
  const root = sourceFile(resolve(path), text);
  const { grammar } = loadGrammar(root, readTextFile, new Diagnostics());
  const names = importedNames(grammar);
  const sources = typeSourcesOf(names, `${root.path}.ts`);
  const grammars = new Map(grammar.files.map((file) => [file.path, file.text]));
  const paths = [...grammars.keys(), ...sources.keys()];
  const top = commonFolderOf(paths);
  const inPage = (files: Map<string, string>): Record<string, string> =>
    Object.fromEntries(
      [...files].map(([own, held]) => [`/${relative(top, own).replaceAll(sep, "/")}`, held]),
    );
  const project: Project = { title: basename(path), grammars: inPage(grammars), input };
  if (names.length === 0) return { project, paths, warnings: [] };
  const { script, warnings } = await scriptOf(names, dirname(root.path));
  return {
    project: { ...project, imported: { sources: inPage(sources), script } },
    paths,
    warnings,
  };
}

function importedNames({ code, setup }: Grammar): string[] {
  const found = [...code, ...setup].flatMap(
    ({ text }) => loadCompiler().ts.preProcessFile(text).importedFiles,
  );
  return [...new Set(found.map(({ fileName }) => fileName))];
}

/** Lets the compiler follow the imports, and notes what it reads on its way. */
function typeSourcesOf(names: string[], importer: string): Map<string, string> {
  const sources = new Map<string, string>();
  if (names.length === 0) return sources;
  const { ts } = loadCompiler();
  const options = { ...standardOptions(null, true), lib: [], noLib: true, preserveSymlinks: true };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => {
    if (resolve(path) === importer)
      return names.map((name) => `import ${JSON.stringify(name)};`).join("\n");
    const text = ts.sys.readFile(path);
    if (text !== undefined)
      sources.set(resolve(path), basename(path) === "package.json" ? entryPointsIn(text) : text);
    return text;
  };
  ts.createProgram([importer], options, host);
  return sources;
}

/** The rest of a project's package.json has no business in a page that may be published. */
function entryPointsIn(manifest: string): string {
  const { config = {} } = loadCompiler().ts.parseConfigFileTextToJson("package.json", manifest);
  const { type, main, types, typings, typesVersions, exports, imports } = config;
  return JSON.stringify({ type, main, types, typings, typesVersions, exports, imports });
}

/** Each is bundled alone first, so that one which cannot run in a browser spoils no other. */
async function scriptOf(
  names: string[],
  folder: string,
): Promise<{ script: string; warnings: string[] }> {
  const { build } = await import("esbuild");
  const bundled = async (own: string[]): Promise<string> => {
    const members = own
      .map((name) => JSON.stringify(name))
      .map((name) => `${name}: () => require(${name})`);
    const { outputFiles } = await build({
      stdin: { contents: `modules = { ${members.join()} };`, resolveDir: folder },
      bundle: true,
      minifyWhitespace: true,
      write: false,
      logLevel: "silent",
    });
    return outputFiles[0]?.text ?? "";
  };
  const results = await Promise.allSettled(names.map((name) => bundled([name])));
  const fit = names.filter((_, index) => results[index]?.status === "fulfilled");
  const warnings = names
    .filter((name) => !fit.includes(name))
    .map((name) => `${JSON.stringify(name)} cannot be bundled for a browser, so the page lacks it`);
  return { script: await bundled(fit), warnings };
}

/** The page must not tell where this machine keeps the files. */
function commonFolderOf(paths: string[]): string {
  let folder = dirname(paths[0] ?? "");
  const holds = (path: string): boolean => relative(folder, path).split(sep)[0] !== "..";
  while (!paths.every(holds) || folder.split(sep).includes("node_modules"))
    folder = dirname(folder);
  return folder;
}
