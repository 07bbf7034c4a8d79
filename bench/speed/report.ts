import {
  megabytes,
  milliseconds,
  printBlock,
  printTable,
  times,
  verdict,
} from "../support/markdown.js";
import { geometricMean } from "../support/statistics.js";
import type { Input } from "./inputs.js";
import { type Effort, type Growth, GROWTH_FACTOR, type Measurement, TURN } from "./measure.js";
import { type Result, resultsOf } from "./results.js";
import { DETAILS, TASKS } from "./tasks.js";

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
      "geometric mean. Each result has been checked against a peer's.",
  );
  for (const task of TASKS) {
    const results = resultsOf(task, all);
    const [first] = results;
    if (first === undefined) continue;
    printTable(
      [DETAILS[task].title, ...inputNames(first), "MB/s", "relative time"],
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
      [DETAILS[task].title, ...inputNames(first)],
      results.map(({ contestant, measurements }) => [
        contestant.name,
        ...measurements.map(({ peak, retained }) => `${megabytes(peak)} / ${megabytes(retained)}`),
      ]),
    );
  }
  printTreeSizes(all);
}

function printTreeSizes(all: readonly Measurement[]): void {
  const rows = TASKS.flatMap((task) => {
    const results = resultsOf(task, all);
    const peer = results.find(({ contestant }) => contestant.id === DETAILS[task].peer);
    const subjects = results.filter(({ contestant }) => contestant.role === "subject");
    return (peer ? subjects : []).map(({ contestant, measurements }) => {
      const ratios = measurements.map(
        ({ retained }, index) => retained / peer!.measurements[index]!.retained,
      );
      const title = `${contestant.name}, ${DETAILS[task].title}, over ${peer!.contestant.name}`;
      const mean = geometricMean(ratios);
      return [title, ratios.map(times).join(" "), times(mean), verdict(mean <= 1)];
    });
  });
  if (rows.length > 0) printTable(["retained", "by input", "geometric mean", "at most 1×"], rows);
}

export function printGrowth(growths: readonly Growth[], base: number): void {
  if (growths.length === 0) return;
  printBlock(`## At ${GROWTH_FACTOR} times the input`);
  printBlock(`Documents that hold the input ${base} and ${base * GROWTH_FACTOR} times.`);
  printTable(
    ["parser and input", "smaller", "larger", "time", "peak", "retained"],
    growths.map(({ small, large }) => {
      const { contestant, input } = small;
      const ratios = (["time", "peak", "retained"] as const).map((key) => large[key] / small[key]);
      return [
        `${contestant.name}, ${DETAILS[contestant.task].title}, ${input.name}`,
        milliseconds(small.time),
        milliseconds(large.time),
        ...ratios.map(times),
      ];
    }),
  );
}

function inputNames({ measurements }: Result): string[] {
  return measurements.map(({ input }) => input.name);
}
