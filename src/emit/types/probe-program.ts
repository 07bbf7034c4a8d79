// Sets the compiler up for one file that exists only in memory.

import { dirname } from "node:path";
import type { ts as TS } from "ts-morph";
import { loadCompiler } from "../../analysis/code/compiler.js";

/** Where ts-morph pretends that its copy of the standard library lies. */
const LIBRARY = "/node_modules/typescript/lib";

/** Parsing the standard library is most of the cost, so unchanged files serve every program. */
const parsed = new Map<string, TS.SourceFile>();
let files: TS.ModuleResolutionHost | undefined;

/** The file stands at `path`. `others` are files to take in although it does not import them. */
export function programOf(
  path: string,
  text: string,
  options: TS.CompilerOptions,
  others: string[] = [],
): TS.Program {
  const { Project, ts } = loadCompiler();
  const disk = (files ??= new Project().getModuleResolutionHost());
  const root = path.replaceAll("\\", "/");
  const host: TS.CompilerHost = {
    ...disk,
    getDirectories: ts.sys.getDirectories,
    getSourceFile(name, how) {
      if (name === root) return ts.createSourceFile(name, text, how, true);
      const own = disk.fileExists(name) ? disk.readFile(name) : undefined;
      if (own === undefined) return undefined;
      // Whether a file is a module, and of which kind, depends on the settings.
      const key = name.startsWith(LIBRARY)
        ? name
        : [name, options.module, options.moduleResolution, options.moduleDetection].join();
      const known = parsed.get(key);
      const format = typeof how === "object" ? how.impliedNodeFormat : undefined;
      if (known?.text !== own || known.impliedNodeFormat !== format)
        parsed.set(key, ts.createSourceFile(name, own, how));
      return parsed.get(key);
    },
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
    getDefaultLibLocation: () => LIBRARY,
    getDefaultLibFileName: () => `${LIBRARY}/${ts.getDefaultLibFileName(options)}`,
    getCurrentDirectory: () => dirname(root),
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    writeFile() {},
  };
  return ts.createProgram([root, ...others], options, host);
}
