// Builds the released commit, so that today's generator can be compared with it.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inPackages, ROOT } from "../../bench/support/paths.js";

export const RELEASE = "92b21aa";

export interface Release {
  folder: string;
  /** The unformatted module of a grammar, or null if the release refuses it. */
  moduleText(grammar: string, options?: object): string | null;
}

export async function buildRelease(): Promise<Release> {
  const folder = join(tmpdir(), `gen-parser-release-${RELEASE}`);
  const pipeline = join(folder, "dist/src/pipeline.js");
  if (!existsSync(pipeline) || !existsSync(join(folder, "node_modules"))) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
    const input = execFileSync("git", ["archive", RELEASE], { cwd: ROOT, maxBuffer: 2 ** 30 });
    execFileSync("tar", ["-x"], { cwd: folder, input });
    // The release needs no package that the project has dropped.
    symlinkSync(inPackages(), join(folder, "node_modules"), "junction");
    execFileSync("npm", ["run", "--silent", "build"], { cwd: folder, stdio: "inherit" });
  }
  const { compile } = await import(pathToFileURL(pipeline).href);
  const paths = { grammarPath: "grammar.peg", outputPath: "parser.ts" };
  return {
    folder,
    moduleText: (grammar, options) =>
      compile(grammar, { ...paths, ...options }).compiled?.code ?? null,
  };
}
