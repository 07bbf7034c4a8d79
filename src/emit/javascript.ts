// Turns a module into JavaScript and declarations, with its comments and blank lines kept.

import { resolve } from "node:path";
import { compileFunction } from "node:vm";
import type { ts as TS } from "ts-morph";
import { loadCompiler, nodesIn, syntaxTreeOf } from "../analysis/code/compiler.js";
import { moduleSystemAt, type ModuleSystem } from "../project/module-system.js";
import { tsconfigFor, type Tsconfig } from "../project/tsconfig.js";
import { standardOptions } from "./types/probe-options.js";
import { programOf } from "./types/probe-program.js";

export interface JavaScriptModule {
  script: string;
  declarations: string;
}

/** The compiler drops blank lines and keeps comments. */
const BLANK_LINE = "//\uE000";

/** The grammar's code has what only an ES module can have, such as `import.meta`. */
export class NeedsModule extends Error {}

/** Where the declarations of an output go; null if the output is TypeScript. */
export function declarationsPathOf(outputPath: string): string | null {
  return /\.[cm]?js$/.test(outputPath) ? outputPath.replace(/\.([cm]?)js$/, ".d.$1ts") : null;
}

/** Neither text is formatted yet. The kind of module is the one that Node expects at that path. */
export function toJavaScript(code: string, outputPath: string): JavaScriptModule {
  const [header = ""] = code.split("\n", 1);
  const body = withBlankLinesMarked(code.slice(header.length).replace(/^\n\/\/ @ts-nocheck/, ""));
  const finished = (text: string): string => `${header}\n\n${text.replaceAll(BLANK_LINE, "")}`;
  const module = new Translation(body, outputPath);
  return {
    script: finished(module.script(moduleSystemAt(outputPath))),
    declarations: spaced(finished(module.declarations())),
  };
}

class Translation {
  private readonly code: string;
  private readonly path: string;
  private readonly tsconfig: Tsconfig | null;

  constructor(code: string, outputPath: string) {
    this.code = code;
    this.path = `${resolve(outputPath)}.ts`;
    this.tsconfig = tsconfigFor(outputPath.replace(/js$/, "ts"));
  }

  script(system: ModuleSystem): string {
    const { ModuleKind } = loadCompiler().ts;
    const asModule = (): string => this.emit({ module: ModuleKind.ESNext }, ".js");
    if (system === "module") return asModule();
    const script = this.emit({ module: ModuleKind.CommonJS }, ".js");
    try {
      // This parses the script as Node would, and runs none of it.
      compileFunction(script, ["exports", "require", "module", "__filename", "__dirname"]);
      return script;
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      if (system === "unstated") return asModule();
      throw new NeedsModule(error.message);
    }
  }

  declarations(): string {
    const options = { declaration: true, emitDeclarationOnly: true };
    const lean = this.emit(options, ".d.ts");
    // The type of something that %code exports may need the browser's declarations.
    return /\bany\b/.test(lean.replace(/\/\*[^]*?\*\//g, ""))
      ? this.emit(options, ".d.ts", false)
      : lean;
  }

  private emit(options: TS.CompilerOptions, ending: string, isLean = true): string {
    const { ts } = loadCompiler();
    const program = programOf(this.path, this.code, {
      ...standardOptions(this.tsconfig, isLean),
      // Node 20 lacks what is newer, such as decorators, `accessor` and `using`.
      target: ts.ScriptTarget.ES2022,
      experimentalDecorators: this.tsconfig?.options.experimentalDecorators ?? false,
      newLine: ts.NewLineKind.LineFeed,
      rewriteRelativeImportExtensions: true,
      noEmit: false,
      noCheck: true,
      ...options,
    });
    let emitted = "";
    program.emit(program.getSourceFile(this.path), (name, text) => {
      if (name.endsWith(ending)) emitted = text;
    });
    return emitted;
  }
}

/** Marks only those before a statement or member, since one in a template literal is text. */
function withBlankLinesMarked(code: string): string {
  const { ts } = loadCompiler();
  const starts = nodesIn(syntaxTreeOf(code)).flatMap((node) => {
    if (!ts.isStatement(node) && !ts.isClassElement(node)) return [];
    const blank = /^[^\S\n]*(?:\/\/.*)?\n(?=[^\S\n]*\n)/.exec(code.slice(node.pos, node.end));
    return blank ? [node.pos + blank[0].length] : [];
  });
  const cuts = [0, ...new Set(starts)];
  return cuts.map((start, index) => code.slice(start, cuts[index + 1])).join(BLANK_LINE);
}

/** A blank line before each top-level declaration, or before its comment. */
function spaced(declarations: string): string {
  return declarations.replace(/(?<=[;}]\n)(?=export |interface |type |declare |\/\*\*)/g, "\n");
}
