import { formatDiagnostic } from "../grammar/diagnostics.js";
import { compile } from "../pipeline.js";
import { currentText, isSameText, readInput, refuseToOverwrite, writeOutput } from "./files.js";
import { EXIT, Refusal } from "./terminal.js";

export interface GenerateFlags {
  output?: string;
  check?: boolean;
  printer?: boolean;
  walker?: boolean;
}

export async function generateCommand(
  grammarPath: string,
  { output, check, printer = false, walker = false }: GenerateFlags,
): Promise<void> {
  if (check && output === undefined)
    throw new Refusal("--check needs the file to compare with: add -o parser.ts");
  const outputPath = output ?? `${grammarPath}.ts`;
  const { compiled, diagnostics, files } = compile(readInput(grammarPath), {
    grammarPath,
    outputPath,
    printer,
    walker,
  });
  if (output !== undefined) refuseToOverwrite(output, files);
  for (const diagnostic of diagnostics) process.stderr.write(`${formatDiagnostic(diagnostic)}\n`);
  if (!compiled) {
    process.exitCode = EXIT.fault;
    return;
  }
  const code = await formatted(compiled.code, outputPath);
  if (output === undefined) process.stdout.write(code);
  else if (check) await checkOutput(output, code);
  else writeOutput(output, code);
}

async function formatted(code: string, outputPath: string): Promise<string> {
  const { formatModule } = await import("../emit/format.js");
  try {
    return await formatModule(code, outputPath);
  } catch (error) {
    const [reason] = (error instanceof Error ? error.message : String(error)).split("\n");
    throw new Refusal(`Prettier cannot format ${outputPath}: ${reason}`);
  }
}

async function checkOutput(path: string, code: string): Promise<void> {
  const current = currentText(path);
  if (current !== null && isSameText(current, code)) return;
  if (current !== null) {
    const { createTwoFilesPatch } = await import("diff");
    const patch = createTwoFilesPatch(
      path,
      `${path} (generated)`,
      current,
      code,
      undefined,
      undefined,
      { stripTrailingCr: true },
    );
    process.stdout.write(patch.replace(/^=+\n/, ""));
  }
  throw new Refusal(
    `${path} is ${current === null ? "missing" : "out of date"}; run the same command without --check`,
    EXIT.fault,
  );
}
