import { compile, type Compiled, type CompileOptions } from "../pipeline.js";
import { checkOutputPlace, readInput, refuseToOverwrite } from "./files.js";
import { reportDiagnostics } from "./report.js";

/**
 * Shows the grammar's diagnostics. Null, with the exit status set, if one is an error. `outputs`
 * are the files that the command means to write.
 */
export function compileOrReport(
  grammarPath: string,
  outputs: string[] = [],
  options: Partial<CompileOptions> = {},
): Compiled | null {
  // Checking the grammar's code looks for its imports beside the output.
  outputs.forEach(checkOutputPlace);
  const { compiled, diagnostics, files } = compile(readInput(grammarPath), {
    grammarPath,
    outputPath: `${grammarPath}.ts`,
    ...options,
  });
  for (const output of outputs) refuseToOverwrite(output, files);
  reportDiagnostics(diagnostics);
  return compiled;
}
