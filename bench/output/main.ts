import { Command } from "commander";
import { megabytes, milliseconds, printBlock, printMachine } from "../support/markdown.js";
import { printTable, times } from "../support/markdown.js";
import { listReader, readCount } from "../support/options.js";
import { note, run } from "../support/run.js";
import { Workspace } from "../support/workspace.js";
import { CASES, type CaseName } from "./cases.js";
import { measure } from "./measure.js";

const names = Object.keys(CASES) as CaseName[];
const options = new Command("bench:output")
  .description("Measures `gen-parser parse` at the usual size and at ten times that.")
  .option("--cases <list>", "what to time", listReader(names), names)
  .option("--turns <count>", "runs of each call", readCount, 3)
  .parse()
  .opts<{ cases: CaseName[]; turns: number }>();

await run(async () => {
  const workspace = new Workspace();
  printBlock("# The output of `parse`");
  printMachine([]);
  printBlock(
    `Wall time from start to exit, into a pipe: medians of ${options.turns} runs. Growth is the ` +
      "time for the whole input over that for a tenth of it, both less the time for one item.",
  );
  const rows: string[][] = [];
  for (const name of options.cases) {
    note(`${name}…`);
    const own = CASES[name];
    const least = await measure(own, 1, options.turns, workspace);
    const usual = await measure(own, own.usual, options.turns, workspace);
    const large = await measure(own, own.usual * 10, options.turns, workspace);
    const extra = usual.milliseconds - least.milliseconds;
    rows.push([
      own.title,
      megabytes(large.inputBytes),
      megabytes(large.outputBytes),
      ...[least, usual, large].map((measured) => milliseconds(measured.milliseconds)),
      extra > 0 ? times((large.milliseconds - least.milliseconds) / extra) : "lost in noise",
    ]);
  }
  printTable(["case", "input", "output", "one item", "a tenth", "whole", "growth"], rows);
});
