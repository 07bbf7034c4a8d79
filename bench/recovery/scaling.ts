import {
  count,
  milliseconds,
  printBlock,
  printTable,
  times,
  verdict,
} from "../support/markdown.js";
import { messageOf, note } from "../support/run.js";
import { median } from "../support/statistics.js";
import type { Workspace } from "../support/workspace.js";
import type { Subject } from "./parsers.js";
import type { ScalingCase } from "./scaling-cases.js";
import type { ScalingJob, ScalingRun } from "./scaling-child.js";

const SMALL = 10_000;
const LARGE = 100_000;
const TURNS = 3;
// Proportional growth gives 10 and quadratic growth 100; the collector accounts for some excess.
const LIMIT = 20;

export async function printScaling(
  title: string,
  subject: Subject,
  cases: readonly ScalingCase[],
  workspace: Workspace,
): Promise<void> {
  const rows: string[][] = [];
  for (const scalingCase of cases) {
    try {
      rows.push([scalingCase.title, ...(await measure(subject, scalingCase, workspace))]);
    } catch (error) {
      note(`${scalingCase.title}: ${messageOf(error)}`);
      rows.push([scalingCase.title, "", "", "", "", "FAILED"]);
      process.exitCode = 1;
    }
  }
  printBlock(
    `${title}: time of \`parseTolerant\` on ${count(SMALL)} and ${count(LARGE)} faults, ` +
      `with each error's line and column read. Medians of ${TURNS} turns.`,
  );
  printTable(["fault", "errors", count(SMALL), count(LARGE), "growth", `at most ${LIMIT}×`], rows);
}

async function measure(
  { name, module }: Subject,
  scalingCase: ScalingCase,
  workspace: Workspace,
): Promise<string[]> {
  const child = workspace.start<ScalingJob, ScalingRun>(name, "recovery/scaling-child.js");
  const parse = (parts: number): Promise<ScalingRun> =>
    child.ask({ ...scalingCase, module, parts });
  const small: ScalingRun[] = [];
  const large: ScalingRun[] = [];
  try {
    // A cold start would slow the small runs, and so flatter the ratio.
    await parse(SMALL);
    for (let turn = 0; turn < TURNS; turn++) {
      small.push(await parse(SMALL));
      large.push(await parse(LARGE));
    }
  } finally {
    child.stop();
  }
  const growth = medianTime(large) / medianTime(small);
  return [
    [small, large].map((runs) => count(runs[0]!.errors)).join(" / "),
    milliseconds(medianTime(small)),
    milliseconds(medianTime(large)),
    times(growth),
    verdict(growth <= LIMIT),
  ];
}

function medianTime(runs: readonly ScalingRun[]): number {
  return median(runs.map(({ time }) => time));
}
