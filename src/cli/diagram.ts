import { diagramPage } from "../tools/diagram-page.js";
import { compileOrReport } from "./compile.js";
import { writeOutput } from "./files.js";

export function diagramCommand(grammarPath: string, { output }: { output?: string }): void {
  const compiled = compileOrReport(grammarPath, output === undefined ? [] : [output]);
  if (!compiled) return;
  const page = diagramPage(compiled.analysis.program.grammar);
  if (output === undefined) process.stdout.write(page);
  else writeOutput(output, page);
}
