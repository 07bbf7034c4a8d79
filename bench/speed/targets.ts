import { printBlock, printTable, times, verdict } from "../support/markdown.js";
import { geometricMean } from "../support/statistics.js";
import { tolerantId } from "./contestants.js";
import type { Measurement } from "./measure.js";
import { resultsOf } from "./results.js";
import { DETAILS, type Task, TASKS } from "./tasks.js";

interface Target {
  title: string;
  /** The ids of the parser that is judged and of the one that it is compared with. */
  judged: string;
  rival: string;
  atLeast: number;
  aim: number;
}

function targetsOf(task: Task, subject: string, all: readonly Measurement[]): Target[] {
  const { peer, atLeast, aim } = DETAILS[task];
  const name = all.find(({ contestant }) => contestant.id === peer)?.contestant.name;
  const title = "`parseTolerant` over `parse`";
  return [
    { title: `over ${name}`, judged: subject, rival: peer, atLeast, aim },
    { title, judged: tolerantId(subject), rival: subject, atLeast: 0.9, aim: 1 },
  ];
}

/** A target whose parsers did not all run has no row. */
export function printTargets(measurements: readonly Measurement[]): void {
  const rows = TASKS.flatMap((task) => {
    const all = measurements.filter(({ contestant }) => contestant.task === task);
    return resultsOf(task, all)
      .filter(({ contestant }) => contestant.role === "subject")
      .flatMap(({ contestant }) =>
        targetsOf(task, contestant.id, all).flatMap((target) => {
          const ratios = ratiosOf(target, all);
          if (ratios.length === 0) return [];
          const mean = geometricMean(ratios);
          const title = `${contestant.name}, ${DETAILS[task].title}, ${target.title}`;
          const goals = [`${target.atLeast}×`, `${target.aim}×`, verdict(mean >= target.atLeast)];
          return [[title, ratios.map(times).join(" "), times(mean), ...goals]];
        }),
      );
  });
  if (rows.length === 0) return;
  printBlock("## Targets");
  printTable(["speed", "by input", "geometric mean", "at least", "aim", ""], rows);
}

function ratiosOf({ judged, rival }: Target, all: readonly Measurement[]): number[] {
  return all
    .filter(({ contestant }) => contestant.id === judged)
    .flatMap(({ input, time }) => {
      const other = all.find((own) => own.input === input && own.contestant.id === rival);
      return other ? other.time / time : [];
    });
}
