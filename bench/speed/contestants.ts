import { existsSync } from "node:fs";
import peggy from "peggy";
import { generate } from "../../src/index.js";
import { readText } from "../support/corpus.js";
import { load } from "../support/modules.js";
import type { Extra } from "../support/options.js";
import { inModels, inProject } from "../support/paths.js";
import { note } from "../support/run.js";
import type { Workspace } from "../support/workspace.js";
import { DETAILS, type Task } from "./tasks.js";

export interface Contestant {
  /** What `--parsers` calls it. */
  id: string;
  name: string;
  task: Task;
  /** A subject is held to the targets; its tolerant twin is compared with it alone. */
  role: "subject" | "tolerant" | "peer";
  module: string;
}

export function tolerantId(subjectId: string): string {
  return subjectId === "ours" ? "tolerant" : `${subjectId}-tolerant`;
}

export async function allContestants(
  workspace: Workspace,
  tasks: readonly Task[],
  extras: readonly Extra<Task>[],
): Promise<Contestant[]> {
  const contestants: Contestant[] = [];
  for (const task of tasks) {
    const { grammar } = DETAILS[task];
    if (existsSync(grammar))
      contestants.push(
        ...(await subject(task, "ours", "gen-parser", await built(workspace, task))),
      );
    else note(`${grammar} is missing, and is left out.`);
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

async function built(workspace: Workspace, task: Task): Promise<string> {
  const grammarPath = DETAILS[task].grammar;
  const { code, diagnostics } = await generate(readText(grammarPath), { grammarPath });
  if (code === null) throw new Error(`${grammarPath}: ${diagnostics[0]?.message}`);
  return workspace.transpile(workspace.write(`generated/${task}.ts`, code));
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
  const model = (task: Task, file: string): Contestant[] => {
    if (!existsSync(inModels(file))) return [];
    const module = workspace.transpile(inModels(file));
    return [{ id: "model", name: "written directly", task, role: "peer", module }];
  };
  return [
    peer("javascript", "acorn", "acorn", "acorn"),
    peer("css", "postcss", "PostCSS", "postcss"),
    ...model("script", "script-parser.ts"),
    ...model("tree", "json-parser.ts"),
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
