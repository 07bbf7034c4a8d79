import { statSync } from "node:fs";
import { PROTO3_SYNTAX, proto3Files, readText } from "../support/corpus.js";
import { count } from "../support/markdown.js";
import { accepts } from "../support/modules.js";
import { inModels, inPackages } from "../support/paths.js";
import { sum } from "../support/statistics.js";
import type { Workspace } from "../support/workspace.js";
import { parse as parseProto } from "./peers/protobufjs.js";
import type { Task } from "./tasks.js";

export interface Input {
  name: InputName;
  description: string;
  files: string[];
  bytes: number;
  /** One valid document that holds this input's content so many times. */
  repeated(times: number): string;
}

type Content = Omit<Input, "name" | "bytes">;

const JSON_TASKS: Task[] = ["tree", "values"];
const PROTO_STRIDE = 20;
const SCRIPT_BYTES = 1_000_000;

const INPUTS = {
  jquery: [["javascript"], () => plain("jquery/dist/jquery.js")],
  "jquery.min": [["javascript"], () => plain("jquery/dist/jquery.min.js")],
  lodash: [["javascript"], () => plain("lodash/lodash.js")],
  backbone: [["javascript"], () => plain("backbone/backbone.js")],
  bootstrap: [["css"], () => plain("bootstrap/dist/css/bootstrap.css")],
  "bootstrap.min": [["css"], () => plain("bootstrap/dist/css/bootstrap.min.css")],
  pure: [["css"], () => plain("purecss/build/pure.css")],
  sample: [["script"], scriptSample],
  strings: [JSON_TASKS, () => json("emojibase-data/en/data.json")],
  nested: [JSON_TASKS, nestedJson],
  numbers: [JSON_TASKS, () => json("world-atlas/countries-50m.json")],
  protos: [["proto3"], protos],
} satisfies Record<string, [Task[], (workspace: Workspace) => Content]>;

export type InputName = keyof typeof INPUTS;
export const INPUT_NAMES = Object.keys(INPUTS) as InputName[];

export function tasksOf(name: InputName): Task[] {
  return INPUTS[name][0];
}

export function prepareInput(name: InputName, workspace: Workspace): Input {
  const content = INPUTS[name][1](workspace);
  return { ...content, name, bytes: sum(content.files.map((path) => statSync(path).size)) };
}

function plain(description: string, path = inPackages(description)): Content {
  return { description, files: [path], repeated: (times) => `${readText(path)}\n`.repeat(times) };
}

function json(description: string, path = inPackages(description)): Content {
  return {
    description,
    files: [path],
    repeated: (times) => `[${Array<string>(times).fill(readText(path)).join(",")}]`,
  };
}

function scriptSample(workspace: Workspace): Content {
  const text = readText(inModels("sample.script"));
  const path = workspace.write("inputs/script", text.repeat(Math.ceil(SCRIPT_BYTES / text.length)));
  return plain("sample.script, repeated", path);
}

function nestedJson(workspace: Workspace): Content {
  const data = readText(inPackages("@mdn/browser-compat-data/data.json"));
  const { html } = JSON.parse(data) as { html: unknown };
  const path = workspace.write("inputs/nested.json", JSON.stringify(html, null, 2));
  return json("@mdn/browser-compat-data, `html`, indented by 2", path);
}

function protos(): Content {
  const sample = proto3Files().filter((_, index) => index % PROTO_STRIDE === 0);
  const files = sample.filter((path) => accepts(parseProto, readText(path)));
  const refused = sample.length - files.length;
  return {
    description:
      `google-proto-files, every ${PROTO_STRIDE}th proto3 file: ${count(files.length)} files` +
      (refused > 0 ? `, without ${refused} that protobufjs refuses` : ""),
    files,
    repeated: (times) => `syntax = "proto3";\n${files.map(protoBody).join("\n").repeat(times)}`,
  };
}

function protoBody(path: string): string {
  return readText(path)
    .replace(PROTO3_SYNTAX, "")
    .replace(/^package\s[^;]*;/m, "");
}
