import { declarationsPathOf, toJavaScript } from "../emit/javascript.js";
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

export async function generateCommand(grammarPath: string, flags: GenerateFlags): Promise<void> {
  const { output, check, watch } = flags;
  if (output === undefined && (check || watch))
    throw new Refusal(`--${check ? "check" : "watch"} needs an output file: add -o parser.ts`);
  if (output?.endsWith(".cjs"))
    throw new Refusal(`cannot write ${output}: a parser is an ES module; use .mjs, .js or .ts`);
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
  if (!compiled) return null;
  if (declarationsPath === null) return [await formatted(compiled.code, outputPath)];
  const { script, declarations } = toJavaScript(compiled.code, outputPath);
  return [await formatted(declarations, declarationsPath), await formatted(script, outputPath)];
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
