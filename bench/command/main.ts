import { Command } from "commander";
import { milliseconds, printBlock, printMachine, printTable, times } from "../support/markdown.js";
import { listReader, readCount } from "../support/options.js";
import { note, run } from "../support/run.js";
import { Workspace } from "../support/workspace.js";
import { CASE_NAMES, type CaseName, prepareCase } from "./cases.js";
import { BUDGET_SECONDS, PATIENCE_SECONDS, timeInTurns, type Timing } from "./timing.js";

const options = new Command("bench:command")
  .description("Measures how long the command takes, from start to exit.")
  .option("--cases <list>", "what to time", listReader(CASE_NAMES), [...CASE_NAMES])
  .option("--turns <count>", "runs of each call", readCount, 5)
  .parse()
  .opts<{ cases: CaseName[]; turns: number }>();

await run(async () => {
  const workspace = new Workspace();
  printBlock("# The command");
  printMachine(["peggy"]);
  printBlock(
    `Wall time from start to exit: medians of ${options.turns} runs in turns, or of those begun ` +
      `within ${BUDGET_SECONDS} s. Each parser that is written must accept a sample.`,
  );
  const rows: string[][] = [];
  for (const name of options.cases) {
    note(`${name}…`);
    const { title, target, ours, peer } = prepareCase(name, workspace);
    const calls = [ours, peer].filter((call) => call !== undefined);
    const timings = await timeInTurns(calls, options.turns, workspace);
    const [own, other] = [ours, peer].map((call) => call && timings.get(call));
    if (typeof own === "string" || other === "failed") process.exitCode = 1;
    const ratio = typeof own === "number" && typeof other === "number" ? times(own / other) : "";
    rows.push([title, describe(own), peer?.name ?? "", describe(other), ratio, target]);
  }
  printTable(["case", "gen-parser", "peer", "peer's time", "ratio", "target"], rows);
});

function describe(timing: Timing | undefined): string {
  if (timing === "timed out") return `over ${PATIENCE_SECONDS} s`;
  return typeof timing === "number" ? milliseconds(timing) : (timing ?? "");
}
