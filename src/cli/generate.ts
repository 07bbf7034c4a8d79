import { basename, dirname, resolve } from "node:path";
import { declarationsPathOf, toJavaScript } from "../emit/javascript.js";
import type { Grammar } from "../grammar/model.js";
import { checkOutputs } from "./check.js";
import { compileOrReport } from "./compile.js";
import { writeOutput, type Output } from "./files.js";
import { Refusal } from "./terminal.js";

export interface GenerateFlags {
  output?: string;
  check?: boolean;
  watch?: boolean;
  printer?: boolean;
  walker?: boolean;
}

/** Names that promise something other than what would be written. */
const WRONG_NAMES: [RegExp, string][] = [
  [/\.(cjs|jsx)$/, "a parser is an ES module; use .ts, .js or .mjs"],
  [/\.d\.[cm]?ts$/, "declarations are written beside a .js or .mjs output"],
  [/\.html?$/, 'for a page of diagrams, run "gen-parser diagram"'],
  [/\.peg$/, "that is a grammar's name; use .ts, .js or .mjs"],
];

const RELATIVE_IMPORT = /^\s*(?:import|export)\b(?:[^"'`;()=]*\bfrom)?\s*["'](\.\.?\/[^"']*)/gm;

export async function generateCommand(grammarPath: string, flags: GenerateFlags): Promise<void> {
  const { output, check, watch } = flags;
  if (output === undefined && (check || watch))
    throw new Refusal(`--${check ? "check" : "watch"} needs an output file: add -o parser.ts`);
  const generate = (): Promise<Output[] | null> => outputsOf(grammarPath, flags);
  if (watch) {
    const { watchGrammar } = await import("./watch.js");
    return watchGrammar(grammarPath, generate);
  }
  const outputs = (await generate()) ?? [];
  if (check) return checkOutputs(outputs);
  for (const { path, text } of outputs) {
    if (output === undefined) process.stdout.write(text);
    else writeOutput(path, text);
  }
}

/** The module comes last, so that it stays as it was if its declarations cannot be written. */
async function outputsOf(
  grammarPath: string,
  { output, printer = false, walker = false }: GenerateFlags,
): Promise<Output[] | null> {
  const outputPath = output ?? `${grammarPath}.ts`;
  const declarationsPath = declarationsPathOf(outputPath);
  const paths = [output ?? [], declarationsPath ?? []].flat();
  const compiled = compileOrReport(grammarPath, paths, { outputPath, printer, walker });
  const [, mistake] = WRONG_NAMES.find(([pattern]) => pattern.test(outputPath)) ?? [];
  if (mistake) throw new Refusal(`cannot write ${output}: ${mistake}`);
  if (!compiled) return null;
  if (isImportedBy(compiled.analysis.program.grammar, outputPath))
    throw new Refusal(`cannot write ${output}: the grammar's code imports it`);
  if (declarationsPath === null) return [await formatted(compiled.code, outputPath)];
  const { script, declarations } = toJavaScript(compiled.code, outputPath);
  return [await formatted(declarations, declarationsPath), await formatted(script, outputPath)];
}

function isImportedBy({ code }: Grammar, outputPath: string): boolean {
  const stemOf = (path: string): string =>
    resolve(dirname(outputPath), path).replace(/\.[jt]s$|(?<=\.m)[jt]s$/, "");
  const imports = code.flatMap(({ text }) => [...text.matchAll(RELATIVE_IMPORT)]);
  return imports.some(([, path = ""]) => stemOf(path) === stemOf(basename(outputPath)));
}

async function formatted(code: string, path: string): Promise<Output> {
  const { formatModule } = await import("../emit/format.js");
  try {
    return { path, text: await formatModule(code, path) };
  } catch (error) {
    const [reason] = (error instanceof Error ? error.message : String(error)).split("\n");
    throw new Refusal(`Prettier cannot format ${path}: ${reason}`);
  }
}
