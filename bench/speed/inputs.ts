import { statSync } from "node:fs";
import { PROTO3_SYNTAX, proto3Files, readText } from "../support/corpus.js";
import { count } from "../support/markdown.js";
import { accepts } from "../support/modules.js";
import { inPackages } from "../support/paths.js";
import { sum } from "../support/statistics.js";
import type { Workspace } from "../support/workspace.js";
import { parse as parseProto } from "./peers/protobufjs.js";
import type { Task } from "./tasks.js";

export const INPUT_NAMES = ["strings", "nested", "numbers", "protos"] as const;
export type InputName = (typeof INPUT_NAMES)[number];

export interface Input {
  name: InputName;
  description: string;
  tasks: readonly Task[];
  files: string[];
  bytes: number;
  /** One valid document that holds this input's content so many times. */
  repeated(times: number): string;
}

const PROTO_STRIDE = 20;

export function prepareInput(name: InputName, workspace: Workspace): Input {
  switch (name) {
    case "strings":
      return jsonInput(
        name,
        "emojibase-data, en/data.json",
        inPackages("emojibase-data/en/data.json"),
      );
    case "nested": {
      const data = readText(inPackages("@mdn/browser-compat-data/data.json"));
      const { html } = JSON.parse(data) as { html: unknown };
      const path = workspace.write("inputs/nested.json", JSON.stringify(html, null, 2));
      return jsonInput(name, "@mdn/browser-compat-data, `html`, indented by 2", path);
    }
    case "numbers":
      return jsonInput(
        name,
        "world-atlas, countries-50m.json",
        inPackages("world-atlas/countries-50m.json"),
      );
    case "protos":
      return protoInput();
  }
}

function jsonInput(name: InputName, description: string, path: string): Input {
  return {
    name,
    description,
    tasks: ["tree", "values"],
    files: [path],
    bytes: statSync(path).size,
    repeated: (times) => `[${Array<string>(times).fill(readText(path)).join(",")}]`,
  };
}

function protoInput(): Input {
  const sample = proto3Files().filter((_, index) => index % PROTO_STRIDE === 0);
  const files = sample.filter((path) => accepts(parseProto, readText(path)));
  const refused = sample.length - files.length;
  return {
    name: "protos",
    description:
      `google-proto-files, every ${PROTO_STRIDE}th proto3 file: ${count(files.length)} files` +
      (refused > 0 ? `, without ${refused} that protobufjs refuses` : ""),
    tasks: ["proto3"],
    files,
    bytes: sum(files.map((path) => statSync(path).size)),
    repeated: (times) => `syntax = "proto3";\n${files.map(protoBody).join("\n").repeat(times)}`,
  };
}

function protoBody(path: string): string {
  return readText(path)
    .replace(PROTO3_SYNTAX, "")
    .replace(/^package\s[^;]*;/m, "");
}
