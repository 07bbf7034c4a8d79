import { existsSync } from "node:fs";
import peggy from "peggy";
import { readText } from "../support/corpus.js";
import { load } from "../support/modules.js";
import type { Extra } from "../support/options.js";
import { inProject } from "../support/paths.js";
import { note } from "../support/run.js";
import type { Workspace } from "../support/workspace.js";
import { type Task, TASKS } from "./tasks.js";

export interface Contestant {
  /** What `--parsers` calls it. */
  id: string;
  name: string;
  task: Task;
  /** A subject is held to the targets; its tolerant twin is compared with it alone. */
  role: "subject" | "tolerant" | "peer";
  module: string;
}

const GRAMMARS: Record<Task, string> = { tree: "json", values: "json-value", proto3: "proto3" };

/** The parser that no one here wrote, whose result all the others must equal. */
export const REFERENCES: Record<Task, string> = {
  tree: "jsonc",
  values: "native",
  proto3: "protobufjs",
};

export function tolerantId(subjectId: string): string {
  return subjectId === "ours" ? "tolerant" : `${subjectId}-tolerant`;
}

export async function allContestants(
  workspace: Workspace,
  extras: readonly Extra<Task>[],
): Promise<Contestant[]> {
  const contestants: Contestant[] = [];
  for (const task of TASKS) {
    const grammar = `grammars/${GRAMMARS[task]}.ts`;
    if (existsSync(inProject(grammar))) {
      const module = workspace.transpile(inProject(grammar));
      contestants.push(...(await subject(task, "ours", "gen-parser", module)));
    } else {
      note(`${grammar} is missing, and is left out.`);
    }
  }
  for (const { kind, name, path } of extras) {
    contestants.push(...(await subject(kind, name, name, workspace.transpile(path))));
  }
  contestants.push(...peers(workspace));
  const keys = contestants.map(({ task, id }) => `${task}:${id}`);
  const repeated = keys.find((key, index) => keys.indexOf(key) !== index);
  if (repeated !== undefined) throw new Error(`Two parsers are called ${repeated}.`);
  return contestants;
}

async function subject(
  task: Task,
  id: string,
  name: string,
  module: string,
): Promise<Contestant[]> {
  const strict: Contestant = { id, name, task, role: "subject", module };
  if ((await load(module)).parseTolerant === undefined) return [strict];
  return [
    strict,
    { id: tolerantId(id), name: `${name}, tolerant`, task, role: "tolerant", module },
  ];
}

function peers(workspace: Workspace): Contestant[] {
  for (const file of ["json-tree", "json-values"]) {
    const grammar = readText(inProject(`bench/speed/peers/${file}.peggy`));
    const code = peggy.generate(grammar, { output: "source", format: "es" });
    workspace.write(`bench/speed/peers/peggy-${file}.js`, code);
  }
  const peer = (task: Task, id: string, name: string, file: string): Contestant => {
    return { id, name, task, role: "peer", module: workspace.path(`bench/speed/peers/${file}.js`) };
  };
  return [
    peer("tree", "peggy", "Peggy", "peggy-json-tree"),
    peer("tree", "chevrotain", "Chevrotain", "chevrotain-tree"),
    peer("tree", "jsonc", "jsonc-parser", "jsonc"),
    peer("tree", "lezer", "@lezer/json", "lezer"),
    peer("values", "peggy", "Peggy", "peggy-json-values"),
    peer("values", "chevrotain", "Chevrotain", "chevrotain-values"),
    peer("values", "native", "JSON.parse", "native"),
    peer("proto3", "protobufjs", "protobufjs", "protobufjs"),
  ];
}
