import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const TSC = fileURLToPath(new URL("../../node_modules/.bin/tsc", import.meta.url));

/** The compiler's errors in these files, under every flag that a generated module must pass. */
export function strictErrors(files: Record<string, string>): string[] {
  const folder = mkdtempSync(join(tmpdir(), "gen-parser-"));
  const compilerOptions = {
    strict: true,
    noUnusedLocals: true,
    noUnusedParameters: true,
    noUncheckedIndexedAccess: true,
    exactOptionalPropertyTypes: true,
    noImplicitReturns: true,
    erasableSyntaxOnly: true,
    verbatimModuleSyntax: true,
    target: "es2022",
    lib: ["es2022"],
    module: "preserve",
    types: [],
    noEmit: true,
  };
  try {
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
    for (const [name, text] of Object.entries(files))
      writeFileSync(join(folder, name.endsWith(".ts") ? name : `${name}.ts`), text);
    const { stdout, status, error } = spawnSync(TSC, ["--pretty", "false"], {
      cwd: folder,
      encoding: "utf8",
    });
    if (error) throw error;
    return status === 0 ? [] : stdout.trimEnd().split(/\n(?! )/);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
