// Times `print` at two sizes, to show that the time is in proportion to the size.

import { Command } from "commander";
import {
  megabytes,
  milliseconds,
  printBlock,
  printMachine,
  printTable,
  times,
  verdict,
} from "../support/markdown.js";
import { readCount } from "../support/options.js";
import { inProject } from "../support/paths.js";
import { note, run } from "../support/run.js";
import { median } from "../support/statistics.js";
import { Workspace } from "../support/workspace.js";
import { CASES, TASKS } from "./cases.js";
import type { PrintingJob } from "./timing-child.js";

const FACTOR = 10;
// Proportional growth gives 10 and quadratic growth 100; the collector accounts for some excess.
const LIMIT = 20;

const { size, turns } = new Command("bench:printing")
  .option("--size <characters>", "the smaller input's size", readCount, 200_000)
  .option("--turns <count>", "how many times each is measured", readCount, 3)
  .parse()
  .opts<{ size: number; turns: number }>();

await run(async () => {
  const workspace = new Workspace();
  printMachine([]);
  const rows: string[][] = [];
  for (const printingCase of CASES) {
    const module = workspace.transpile(inProject("grammars", `${printingCase.grammar}.ts`));
    for (const task of TASKS) {
      const title = `${printingCase.title}, ${task}`;
      note(title);
      const [small, large] = await measure(workspace, { module, printingCase, task, size });
      if (large / small > LIMIT) process.exitCode = 1;
      rows.push([
        title,
        milliseconds(small),
        milliseconds(large),
        times(large / small),
        verdict(large / small <= LIMIT),
      ]);
    }
  }
  printBlock(`Time of \`print\`, with the parses that it does itself. Medians of ${turns} turns.`);
  printTable(
    ["input", megabytes(size), megabytes(size * FACTOR), "growth", `at most ${LIMIT}×`],
    rows,
  );
});

async function measure(workspace: Workspace, job: PrintingJob): Promise<[number, number]> {
  const child = workspace.start<PrintingJob, number>(
    job.printingCase.title,
    "printing/timing-child.js",
  );
  const small: number[] = [];
  const large: number[] = [];
  try {
    // A cold start would slow the small runs, and so flatter the ratio.
    await child.ask(job);
    await child.ask(job);
    for (let turn = 0; turn < turns; turn++) {
      small.push(await child.ask(job));
      large.push(await child.ask({ ...job, size: job.size * FACTOR }));
    }
  } finally {
    child.stop();
  }
  return [median(small), median(large)];
}
