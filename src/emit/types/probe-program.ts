// Sets the compiler up for one file that exists only in memory.

import { dirname } from "node:path";
import type { ts as TS } from "ts-morph";
import { loadCompiler } from "../../analysis/code/compiler.js";

/** Where ts-morph pretends that its copy of the standard library lies. */
const LIBRARY = "/node_modules/typescript/lib";

/** Parsing the standard library is most of the cost, so unchanged files serve every program. */
const parsed = new Map<string, TS.SourceFile>();
let files: TS.ModuleResolutionHost | undefined;

/** With `hasHostTypes`, the browser's declarations are in scope. */
export function programOf(path: string, text: string, hasHostTypes: boolean): TS.Program {
  const { Project, ts } = loadCompiler();
  const disk = (files ??= new Project().getModuleResolutionHost());
  const root = path.replaceAll("\\", "/");
  const host: TS.CompilerHost = {
    ...disk,
    getSourceFile(name, version) {
      if (name === root) return ts.createSourceFile(name, text, version, true);
      const own = disk.fileExists(name) ? disk.readFile(name) : undefined;
      if (own === undefined) return undefined;
      if (parsed.get(name)?.text !== own) parsed.set(name, ts.createSourceFile(name, own, version));
      return parsed.get(name);
    },
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
    getDefaultLibLocation: () => LIBRARY,
    getDefaultLibFileName: () => `${LIBRARY}/lib.d.ts`,
    getCurrentDirectory: () => dirname(root),
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    writeFile() {},
  };
  const options: TS.CompilerOptions = {
    strict: true,
    noUncheckedIndexedAccess: true,
    exactOptionalPropertyTypes: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    lib: hasHostTypes ? ["lib.esnext.d.ts", "lib.dom.d.ts"] : ["lib.es2023.d.ts"],
    types: [],
    allowJs: true,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
    noEmit: true,
    ...(text.includes("import") && aliasesAt(dirname(root))),
  };
  return ts.createProgram([root], options, host);
}

/**
 * The aliases of the user's project, such as "@/": those of the nearest tsconfig.json, or of the
 * first that it refers to and that has any.
 */
function aliasesAt(folder: string): TS.CompilerOptions {
  const { ts } = loadCompiler();
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic() {} };
  const read = (path: string): TS.ParsedCommandLine | undefined =>
    ts.getParsedCommandLineOfConfigFile(path, undefined, host);
  const path = ts.findConfigFile(folder, ts.sys.fileExists);
  const nearest = path === undefined ? undefined : read(path);
  const referred = nearest?.projectReferences?.map((own) =>
    read(ts.resolveProjectReferencePath(own)),
  );
  const options = [nearest, ...(referred ?? [])].find(
    (own) => own?.options.paths ?? own?.options.baseUrl,
  )?.options;
  const { paths, baseUrl, pathsBasePath } = options ?? {};
  return { paths, baseUrl, pathsBasePath } as TS.CompilerOptions;
}
