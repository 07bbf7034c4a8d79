// The compiler's options for user code. "Lean" ones leave out the declarations of the browser, of
// Node and of @types, which take longer to read than all the rest and are seldom needed.

import type { ts as TS } from "ts-morph";
import { loadCompiler } from "../../analysis/code/compiler.js";
import type { Tsconfig } from "../../project/tsconfig.js";

/** Whatever a project says, only the one file is checked, and it may import any module. */
const FIXED: TS.CompilerOptions = {
  allowJs: true,
  allowImportingTsExtensions: true,
  skipLibCheck: true,
  noEmit: true,
};

/** What the scaffolding around user code would break, or what would turn the check off. */
const NOT_FOR_PROBES: TS.CompilerOptions = {
  noUnusedLocals: false,
  noUnusedParameters: false,
  noImplicitReturns: false,
  allowUnreachableCode: true,
  composite: false,
  declaration: false,
  isolatedDeclarations: false,
  importHelpers: false,
  noCheck: false,
};

/** Without these, `null` and recursion would be lost from the types that are inferred. */
export const FOR_INFERENCE: TS.CompilerOptions = { strictNullChecks: true, noImplicitAny: true };

/** For a file of no project. The aliases of the nearest one, such as "@/", still count. */
export function standardOptions(nearest: Tsconfig | null, isLean: boolean): TS.CompilerOptions {
  const { ts } = loadCompiler();
  const { paths, baseUrl, pathsBasePath } = nearest?.options ?? {};
  return {
    ...({ paths, baseUrl, pathsBasePath } as TS.CompilerOptions),
    ...FIXED,
    strict: true,
    noUncheckedIndexedAccess: true,
    exactOptionalPropertyTypes: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    lib: isLean ? ["lib.es2023.d.ts"] : ["lib.esnext.d.ts", "lib.dom.d.ts"],
    types: [],
  };
}

export function projectOptions({ options }: Tsconfig, isLean: boolean): TS.CompilerOptions {
  const lean = isLean && { lib: languageLibraries(options), types: [] };
  return { ...options, ...FIXED, ...NOT_FOR_PROBES, ...lean };
}

export function isLooserThanInference({ options }: Tsconfig): boolean {
  return Object.keys(FOR_INFERENCE).some((name) => !(options[name] ?? options.strict));
}

function languageLibraries(options: TS.CompilerOptions): string[] {
  if (options.lib) return options.lib.filter((name) => !/dom|webworker|scripthost/.test(name));
  const name = loadCompiler().ts.getDefaultLibFileName(options);
  const older: Record<string, string> = {
    "lib.d.ts": "lib.es5.d.ts",
    "lib.es6.d.ts": "lib.es2015.d.ts",
  };
  return [older[name] ?? name.replace(".full", "")];
}
