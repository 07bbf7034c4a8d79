// Turns a module into JavaScript and declarations, with its comments and blank lines kept.

import { resolve } from "node:path";
import { loadCompiler, nodesIn, syntaxTreeOf } from "../analysis/code/compiler.js";

export interface JavaScriptModule {
  script: string;
  declarations: string;
}

/** The compiler drops blank lines and keeps comments. */
const BLANK_LINE = "//\uE000";

/** Where the declarations of an output go; null if the output is TypeScript. */
export function declarationsPathOf(outputPath: string): string | null {
  return /\.m?js$/.test(outputPath) ? outputPath.replace(/\.(m?)js$/, ".d.$1ts") : null;
}

/** Neither text is formatted yet. */
export function toJavaScript(code: string, outputPath: string): JavaScriptModule {
  const { Project, ts } = loadCompiler();
  const project = new Project({
    compilerOptions: {
      strict: true,
      noUncheckedIndexedAccess: true,
      exactOptionalPropertyTypes: true,
      target: ts.ScriptTarget.ESNext,
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      newLine: ts.NewLineKind.LineFeed,
      types: [],
      allowJs: true,
      declaration: true,
      rewriteRelativeImportExtensions: true,
      noCheck: true,
    },
  });
  const [header = ""] = code.split("\n", 1);
  const body = code.slice(header.length).replace(/^\n\/\/ @ts-nocheck/, "");
  const file = project.createSourceFile(`${resolve(outputPath)}.ts`, withBlankLinesMarked(body), {
    overwrite: true,
  });
  const emitted = (isDeclarations: boolean): string => {
    const outputs = file.getEmitOutput({ emitOnlyDtsFiles: isDeclarations }).getOutputFiles();
    const wanted = outputs.find(
      (output) => output.getFilePath().endsWith(".ts") === isDeclarations,
    );
    return `${header}\n\n${wanted?.getText().replaceAll(BLANK_LINE, "") ?? ""}`;
  };
  return { script: emitted(false), declarations: spaced(emitted(true)) };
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
