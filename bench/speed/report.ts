import {
  megabytes,
  milliseconds,
  printBlock,
  printTable,
  times,
  verdict,
} from "../support/markdown.js";
import type { Input } from "./inputs.js";
import { type Effort, type Growth, GROWTH_FACTOR, type Measurement, TURN } from "./measure.js";
import { type Result, resultsOf } from "./results.js";
import { TASK_TITLES, TASKS } from "./tasks.js";

const GROWTH_LIMIT = 12;

export function printInputs(inputs: readonly Input[]): void {
  printTable(
    ["input", "size"],
    inputs.map(({ name, description, bytes }) => [`${name}: ${description}`, megabytes(bytes)]),
  );
}

export function printTimes(all: readonly Measurement[], { processes, turns }: Effort): void {
  printBlock("## Time");
  printBlock(
    `Each parser runs alone in a warmed-up process (${processes} in all), in ${turns} turns of at least ` +
      `${TURN.milliseconds} ms. A time is the median, ± the median deviation; MB/s is the ` +
      "geometric mean. JSON results equal jsonc-parser's tree or JSON.parse's value, and proto3 " +
      "results declare the same names as protobufjs's.",
  );
  for (const task of TASKS) {
    const results = resultsOf(task, all);
    const [first] = results;
    if (first === undefined) continue;
    printTable(
      [TASK_TITLES[task], ...inputNames(first), "MB/s", "relative time"],
      results.map(({ contestant, measurements, throughput }) => [
        contestant.name,
        ...measurements.map(
          ({ time, spread }) => `${milliseconds(time)} ±${Math.round(spread * 100)}%`,
        ),
        throughput.toFixed(1),
        times(first.throughput / throughput),
      ]),
    );
  }
}

export function printMemory(all: readonly Measurement[]): void {
  printBlock("## Memory");
  printBlock(
    "Peak / retained: the rise in resident memory during a fresh process's first parse, and what " +
      "the result keeps alive beside the source.",
  );
  for (const task of TASKS) {
    const results = resultsOf(task, all);
    const [first] = results;
    if (first === undefined) continue;
    printTable(
      [TASK_TITLES[task], ...inputNames(first)],
      results.map(({ contestant, measurements }) => [
        contestant.name,
        ...measurements.map(({ peak, retained }) => `${megabytes(peak)} / ${megabytes(retained)}`),
      ]),
    );
  }
  printTreeSizes(resultsOf("tree", all));
}

function printTreeSizes(results: readonly Result[]): void {
  const jsonc = results.find(({ contestant }) => contestant.id === "jsonc");
  const subjects = results.filter(({ contestant }) => contestant.role === "subject");
  if (jsonc === undefined || subjects.length === 0) return;
  printTable(
    ["retained tree over jsonc-parser's", ...inputNames(jsonc), "at most 1×"],
    subjects.map(({ contestant, measurements }) => {
      const ratios = measurements.map(
        ({ retained }, index) => retained / jsonc.measurements[index]!.retained,
      );
      return [contestant.name, ...ratios.map(times), verdict(Math.max(...ratios) <= 1)];
    }),
  );
}

export function printGrowth(growths: readonly Growth[], base: number): void {
  if (growths.length === 0) return;
  printBlock(`## At ${GROWTH_FACTOR} times the input`);
  printBlock(`Documents that hold the input ${base} and ${base * GROWTH_FACTOR} times.`);
  printTable(
    [
      "parser and input",
      "smaller",
      "larger",
      "time",
      "peak",
      "retained",
      `at most ${GROWTH_LIMIT}×`,
    ],
    growths.map(({ small, large }) => {
      const { contestant, input } = small;
      const ratios = (["time", "peak", "retained"] as const).map((key) => large[key] / small[key]);
      return [
        `${contestant.name}, ${TASK_TITLES[contestant.task]}, ${input.name}`,
        milliseconds(small.time),
        milliseconds(large.time),
        ...ratios.map(times),
        contestant.role === "subject" ? verdict(Math.max(...ratios) <= GROWTH_LIMIT) : "",
      ];
    }),
  );
}

function inputNames({ measurements }: Result): string[] {
  return measurements.map(({ input }) => input.name);
}
