// Times `print` and `format` beside `parse`, on about 2 MB of real text.

import { prepareInput, type InputName } from "../speed/inputs.js";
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
import type { SpeedJob, SpeedTask } from "./speed-child.js";

const SIZE = 2_000_000;
const TURNS = 3;
const WARM_UPS = 0;
const INPUTS: [grammar: string, InputName][] = [
  ["json", "strings"],
  ["json", "nested"],
  ["json", "numbers"],
  ["proto3", "protos"],
];
const LIMITS: [SpeedTask, number][] = [
  ["print", 5],
  ["edit", 6],
  ["format", 10],
];

export async function reportSpeed(workspace: Workspace): Promise<void> {
  const rows: string[][] = [];
  for (const [grammar, name] of INPUTS) {
    note(`${grammar}, ${name}`);
    const input = prepareInput(name, workspace);
    const text = input.repeated(Math.max(1, Math.round(SIZE / input.bytes)));
    const job = {
      module: workspace.transpile(inProject("grammars", `${grammar}.ts`)),
      file: workspace.write(`inputs/${name}.repeated`, text),
    };
    const child = workspace.start<SpeedJob, number>(name, "printing/speed-child.js");
    try {
      const turns: number[][] = [];
      for (let turn = -WARM_UPS; turn < TURNS; turn++) {
        const own: number[] = [];
        for (const task of ["parse", "print", "edit", "format"] as const)
          own.push(await child.ask({ ...job, task }));
        if (turn >= 0) turns.push(own);
      }
      const [parse = 0, ...others] = [0, 1, 2, 3].map((index) =>
        median(turns.map((own) => own[index] ?? 0)),
      );
      const prettier = grammar === "json" ? await child.ask({ ...job, task: "prettier" }) : null;
      const isMet =
        LIMITS.every(([, limit], index) => (others[index] ?? 0) <= limit * parse) &&
        (prettier ?? Infinity) > (others[2] ?? 0);
      if (!isMet) process.exitCode = 1;
      rows.push([
        `${grammar}, ${name}`,
        megabytes(text.length),
        milliseconds(parse),
        ...others.map((time) => times(time / parse)),
        prettier === null ? "" : times(prettier / parse),
        verdict(isMet),
      ]);
    } finally {
      child.stop();
    }
  }
  printBlock(
    `Time over that of \`parse\`, warmed up. Medians of ${TURNS} turns; Prettier runs once.`,
  );
  printTable(
    ["input", "size", "parse", "print", "after one edit", "format", "Prettier", ""],
    [...rows, ["at most", "", "", ...LIMITS.map(([, limit]) => `${limit}×`), "", ""]],
  );
}
