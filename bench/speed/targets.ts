import { printBlock, printTable, times, verdict } from "../support/markdown.js";
import { geometricMean } from "../support/statistics.js";
import { tolerantId } from "./contestants.js";
import type { Measurement } from "./measure.js";
import { resultsOf } from "./results.js";
import { type Task, TASK_TITLES, TASKS } from "./tasks.js";

interface Target {
  title: string;
  /** The ids of the parser that is judged and of its rivals, of which each file's fastest counts. */
  judged: string;
  rivals: string[];
  atLeast: number;
  aim: number;
}

function targetsOf(task: Task, subject: string): Target[] {
  const over = (title: string, rivals: string[], atLeast: number, aim: number): Target => {
    return { title: `over ${title}`, judged: subject, rivals, atLeast, aim };
  };
  const generators = over("the faster of Peggy and Chevrotain", ["peggy", "chevrotain"], 4, 8);
  const tolerant: Target = {
    title: "`parseTolerant` over `parse`",
    judged: tolerantId(subject),
    rivals: [subject],
    atLeast: 0.8,
    aim: 1,
  };
  return {
    tree: [generators, over("jsonc-parser", ["jsonc"], 3, 5), tolerant],
    values: [generators, tolerant],
    proto3: [over("protobufjs", ["protobufjs"], 4, 8), tolerant],
  }[task];
}

/** A target whose parsers did not all run has no row. */
export function printTargets(all: readonly Measurement[]): void {
  const rows = TASKS.flatMap((task) =>
    resultsOf(task, all)
      .filter(({ contestant }) => contestant.role === "subject")
      .flatMap(({ contestant }) =>
        targetsOf(task, contestant.id).flatMap((target) => {
          const ratios = ratiosOf(
            target,
            all.filter((other) => other.contestant.task === task),
          );
          if (ratios.length === 0) return [];
          const mean = geometricMean(ratios);
          const title = `${contestant.name}, ${TASK_TITLES[task]}, ${target.title}`;
          const goals = [`${target.atLeast}×`, `${target.aim}×`, verdict(mean >= target.atLeast)];
          return [[title, ratios.map(times).join(" "), times(mean), ...goals]];
        }),
      ),
  );
  if (rows.length === 0) return;
  printBlock("## Targets");
  printTable(["speed", "by input", "geometric mean", "at least", "aim", ""], rows);
}

function ratiosOf({ judged, rivals }: Target, all: readonly Measurement[]): number[] {
  return all
    .filter(({ contestant }) => contestant.id === judged)
    .flatMap(({ input, time }) => {
      const others = all.filter(
        (other) => other.input === input && rivals.includes(other.contestant.id),
      );
      return others.length < rivals.length
        ? []
        : Math.min(...others.map((other) => other.time)) / time;
    });
}
