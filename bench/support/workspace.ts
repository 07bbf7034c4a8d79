import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { buildSync, transformSync } from "esbuild";
import { Child } from "./child.js";
import { inPackages, inProject } from "./paths.js";

/**
 * A temporary folder with everything that gets timed as plain ES modules. A TypeScript loader
 * wraps each closure to keep its name, and a bundler turns top-level `const` into `var`; both would
 * change the speed of what is measured.
 */
export class Workspace {
  private readonly folder = mkdtempSync(join(tmpdir(), "gen-parser-bench-"));
  private transpiled = 0;
  private readonly nodeFlags: readonly string[];

  constructor(nodeFlags: readonly string[] = []) {
    this.nodeFlags = nodeFlags;
    process.once("exit", () => rmSync(this.folder, { recursive: true, force: true }));
    process.once("SIGINT", () => process.exit(130));
    this.write("package.json", '{ "type": "module" }');
    symlinkSync(inPackages(), this.path("node_modules"), "junction");
    buildSync({
      absWorkingDir: inProject(),
      entryPoints: ["bench/**/*.ts"],
      outbase: ".",
      outdir: this.folder,
      format: "esm",
      target: "es2022",
    });
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  write(name: string, text: string): string {
    const path = this.path(name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    return path;
  }

  /** Starts one of the benchmark's own scripts, named from the `bench` folder. */
  start<Question extends object, Answer>(name: string, script: string): Child<Question, Answer> {
    return new Child(name, this.path(`bench/${script}`), this.nodeFlags);
  }

  /** Gives the path of a module that plain Node can load. TypeScript may import packages only. */
  transpile(path: string): string {
    if (!/\.m?ts$/.test(path)) return path;
    const { code } = transformSync(readFileSync(path, "utf8"), {
      loader: "ts",
      target: "es2022",
      sourcefile: path,
    });
    return this.write(`parsers/${this.transpiled++}.js`, code);
  }
}
