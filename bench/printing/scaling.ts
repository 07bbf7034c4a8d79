// Times `print` and `format` at two sizes, to show that the time is in proportion to the size.

import {
  megabytes,
  milliseconds,
  printBlock,
  printTable,
  times,
  verdict,
} from "../support/markdown.js";
import { inProject } from "../support/paths.js";
import { note } from "../support/run.js";
import { median } from "../support/statistics.js";
import type { Workspace } from "../support/workspace.js";
import { CASES, TASKS } from "./scaling-cases.js";
import type { PrintingJob } from "./scaling-child.js";

const FACTOR = 10;
// Proportional growth gives 10 and quadratic growth 100; the collector accounts for some excess.
const LIMIT = 20;

const SIZE = 200_000;
const TURNS = 3;

export async function reportScaling(workspace: Workspace): Promise<void> {
  const rows: string[][] = [];
  for (const printingCase of CASES) {
    const module = workspace.transpile(inProject("grammars", `${printingCase.grammar}.ts`));
    for (const task of TASKS) {
      const title = `${printingCase.title}, ${task}`;
      note(title);
      const [small, large] = await measure(workspace, { module, printingCase, task, size: SIZE });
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
  printBlock(`Time, with the parses that each call does itself. Medians of ${TURNS} turns.`);
  printTable(
    ["input", megabytes(SIZE), megabytes(SIZE * FACTOR), "growth", `at most ${LIMIT}×`],
    rows,
  );
}

async function measure(workspace: Workspace, job: PrintingJob): Promise<[number, number]> {
  const child = workspace.start<PrintingJob, number>(
    job.printingCase.title,
    "printing/scaling-child.js",
  );
  const small: number[] = [];
  const large: number[] = [];
  try {
    // A cold start would slow the small runs, and so flatter the ratio.
    await child.ask(job);
    await child.ask(job);
    for (let turn = 0; turn < TURNS; turn++) {
      small.push(await child.ask(job));
      large.push(await child.ask({ ...job, size: job.size * FACTOR }));
    }
  } finally {
    child.stop();
  }
  return [median(small), median(large)];
}
