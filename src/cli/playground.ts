import { gatherProject } from "../playground/gather.js";
import { playgroundPage } from "../playground/page.js";
import { checkOutputPlace, readInput, refuseToOverwrite, writeOutput } from "./files.js";
import { paint, Refusal } from "./terminal.js";

export async function playgroundCommand(
  grammarPath: string | undefined,
  { output, input }: { output?: string; input?: string },
): Promise<void> {
  if (grammarPath === undefined && input !== undefined)
    throw new Refusal("--input needs a grammar to go with it");
  if (output !== undefined) checkOutputPlace(output);
  const inputText = input === undefined ? "" : readInput(input);
  const { project, paths, warnings } =
    grammarPath === undefined
      ? { project: null, paths: [], warnings: [] }
      : await gatherProject(grammarPath, readInput(grammarPath), inputText);
  for (const warning of warnings)
    process.stderr.write(
      `${paint("bold", "gen-parser:")} ${paint("yellow", "warning:")} ${warning}\n`,
    );
  const page = playgroundPage(project);
  if (output === undefined) process.stdout.write(page);
  else {
    refuseToOverwrite(output, input === undefined ? paths : [...paths, input]);
    writeOutput(output, page);
  }
}
