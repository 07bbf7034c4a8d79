import { writeFileSync } from "node:fs";
import { Command } from "commander";
import { printBlock, printMachine } from "../support/markdown.js";
import { type Extra, extraReader, listReader, readCount } from "../support/options.js";
import { note, run } from "../support/run.js";
import { Workspace } from "../support/workspace.js";
import { drawChart } from "./chart.js";
import { printColdStarts } from "./cold.js";
import { allContestants, type Contestant } from "./contestants.js";
import { INPUT_NAMES, type InputName, prepareInput, tasksOf } from "./inputs.js";
import { type Growth, type Measurement, measureGrowth, race } from "./measure.js";
import { printGrowth, printInputs, printMemory, printTimes } from "./report.js";
import { printTargets } from "./targets.js";
import { DETAILS, type Task, TASKS } from "./tasks.js";

interface Options {
  tasks: Task[];
  files: InputName[];
  parsers?: string;
  extra?: Extra<Task>[];
  turns: number;
  processes: number;
  growth: boolean;
  cold: boolean;
  base: number;
  nodeFlags?: string;
  chart?: string;
}

const options = new Command("bench")
  .description("Measures the speed and memory of generated parsers and their peers.")
  .option("--tasks <list>", "what to build", listReader(TASKS), [...TASKS])
  .option("--files <list>", "what to parse", listReader(INPUT_NAMES), [...INPUT_NAMES])
  .option(
    "--parsers <list>",
    "some of ours, tolerant, acorn, postcss, model, peggy, chevrotain, jsonc, lezer, native, protobufjs and the extras",
  )
  .option("--extra <[task:]name=path>", "one more module that exports parse", extraReader(TASKS))
  .option("--turns <count>", "timed turns for each parser", readCount, 5)
  .option("--processes <count>", "repeat the turns in so many fresh processes", readCount, 1)
  .option("--no-growth", "leave out the runs at ten times the input")
  .option("--no-cold", "leave out the runs in fresh processes")
  .option("--base <count>", "copies of the input in the smaller of those runs", readCount, 1)
  .option("--node-flags <flags>", "for the parsers' processes, as when looking into the collector")
  .option("--chart <file.svg>", "write a bar chart")
  .parse()
  .opts<Options>();

await run(async () => {
  const workspace = new Workspace(options.nodeFlags?.match(/\S+/g) ?? []);
  const everyone = await allContestants(workspace, options.tasks, options.extra ?? []);
  const chosen = choose(everyone);
  const inputs = options.files
    .filter((name) => chosen.some(({ task }) => tasksOf(name).includes(task)))
    .map((name) => prepareInput(name, workspace));
  if (inputs.length === 0) throw new Error("None of the chosen parsers reads the chosen files.");

  printBlock("# Speed");
  printMachine([
    "acorn",
    "postcss",
    "peggy",
    "chevrotain",
    "@lezer/json",
    "jsonc-parser",
    "protobufjs",
  ]);
  if (options.nodeFlags !== undefined) printBlock(`Node runs with \`${options.nodeFlags}\`.`);
  printInputs(inputs);

  const measurements: Measurement[] = [];
  const growths: Growth[] = [];
  for (const input of inputs) {
    for (const task of tasksOf(input.name)) {
      const contestants = chosen.filter((contestant) => contestant.task === task);
      if (contestants.length === 0) continue;
      note(`${DETAILS[task].title}, ${input.name}…`);
      const reference = everyone.find(
        (peer) => peer.task === task && peer.id === DETAILS[task].reference,
      )!;
      measurements.push(...(await race(workspace, contestants, reference, input, options)));
      if (!options.growth) continue;
      // The peer shows how much of the growth is the garbage collector's.
      for (const contestant of contestants) {
        if (contestant.role !== "subject" && contestant.id !== DETAILS[task].peer) continue;
        growths.push(await measureGrowth(workspace, contestant, input, options));
      }
    }
  }

  printTimes(measurements, options);
  printTargets(measurements);
  if (options.cold) printColdStarts(workspace, chosen);
  printMemory(measurements);
  printGrowth(growths, options.base);
  if (options.chart !== undefined) writeFileSync(options.chart, drawChart(measurements));
});

function choose(everyone: readonly Contestant[]): Contestant[] {
  const known = [...new Set(everyone.map(({ id }) => id))];
  const ids = options.parsers === undefined ? known : listReader(known)(options.parsers);
  return everyone.filter(({ id, task }) => ids.includes(id) && options.tasks.includes(task));
}
