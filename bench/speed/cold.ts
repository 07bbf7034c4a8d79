// Loading a module and one small parse, in a fresh process: what a command-line tool pays.

import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { manifestFiles, proto3Files, readText } from "../support/corpus.js";
import { milliseconds, printBlock, printTable, times, verdict } from "../support/markdown.js";
import { inModels } from "../support/paths.js";
import { geometricMean, median } from "../support/statistics.js";
import type { Workspace } from "../support/workspace.js";
import { CSS, JAVASCRIPT, type Trial } from "../trials/languages.js";
import type { Contestant } from "./contestants.js";
import { DETAILS, type Task, TASKS } from "./tasks.js";

const BYTES = 10_000;
const PROCESSES = 21;

export function printColdStarts(workspace: Workspace, contestants: readonly Contestant[]): void {
  const results = TASKS.flatMap((task) => {
    const pair = ["ours", DETAILS[task].peer].flatMap(
      (id) => contestants.find((own) => own.task === task && own.id === id) ?? [],
    );
    if (pair.length < 2) return [];
    const file = workspace.write("inputs/small", smallText(task));
    const samples = Array.from({ length: PROCESSES }, () =>
      pair.map(({ module }) => timeColdStart(workspace, module, file)),
    );
    const [ours = 0, theirs = 0] = pair.map((_, index) =>
      median(samples.map((own) => own[index]!)),
    );
    return { title: `${DETAILS[task].title}, over ${pair[1]?.name}`, ours, theirs };
  });
  if (results.length === 0) return;
  printBlock("## In a fresh process");
  printBlock(
    `Loading the module and one parse of about 10 kB: the median of ${PROCESSES} processes.`,
  );
  const mean = geometricMean(results.map(({ ours, theirs }) => theirs / ours));
  printTable(
    ["", "ours", "theirs", "speed", "at least 1×"],
    [
      ...results.map(({ title, ours, theirs }) => [
        title,
        milliseconds(ours),
        milliseconds(theirs),
        times(theirs / ours),
        verdict(ours <= theirs),
      ]),
      ["geometric mean", "", "", times(mean), verdict(mean >= 1)],
    ],
  );
}

function timeColdStart(workspace: Workspace, module: string, file: string): number {
  const script = workspace.path("bench/speed/cold-child.js");
  const env = { ...process.env, NODE_OPTIONS: "" };
  return Number(execFileSync(process.execPath, [script, module, file], { encoding: "utf8", env }));
}

/** The real file of a language that is nearest to the size. */
function smallText(task: Task): string {
  const nearest = <T>(items: T[], sizeOf: (item: T) => number): T =>
    items.toSorted((a, b) => Math.abs(sizeOf(a) - BYTES) - Math.abs(sizeOf(b) - BYTES))[0]!;
  const ofTrial = (trial: Trial): string => nearest(trial.files(), ({ text }) => text.length).text;
  if (task === "javascript") return ofTrial(JAVASCRIPT);
  if (task === "css") return ofTrial(CSS);
  if (task === "script") {
    const text = readText(inModels("sample.script"));
    return text.repeat(Math.round(BYTES / text.length));
  }
  const paths = task === "proto3" ? proto3Files().slice(0, 500) : manifestFiles();
  return readText(nearest(paths, (path) => statSync(path).size));
}
