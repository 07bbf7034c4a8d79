import { createRequire } from "node:module";
import { readTextFile } from "../grammar/files.js";
import { sourceFile } from "../grammar/source.js";
import type { Project } from "./project.js";

/** A title, one of the package's grammars, and an input for it. */
const EXAMPLES: [string, string, string][] = [
  [
    "Settings",
    "examples/settings",
    "# Try taking a comma out.\nports = [80, 443];\nretries = 3;\n",
  ],
  ["Calculator", "examples/calculator", "2 ^ 10 - (3 + 4) * 5\n"],
  [
    "JSON",
    "json",
    '{"name": "Ada", "born": 1815,\n "notes": [{"name": "G", "lines": 25}, null]}\n',
  ],
  ["CSV", "examples/csv", 'city,motto\nParis,"Fluctuat, nec mergitur"\n'],
  ["Indentation", "examples/indentation", "while hungry:\n  if ready:\n    eat\n  wait\nsleep\n"],
  ["Interpolation", "examples/interpolation", '"Hello, ${upper("dear ${name}")}!" + rest\n'],
  [
    "Protocol Buffers",
    "proto3",
    'syntax = "proto3";\n\nmessage Book {\n  string title = 1;\n  repeated Author authors = 2;\n}\n\nmessage Author { string name = 1; }\n',
  ],
];

export function exampleProjects(): Project[] {
  const { resolve } = createRequire(import.meta.url);
  return EXAMPLES.map(([title, name, input]) => {
    const { text } = sourceFile("", readTextFile(resolve(`gen-parser/grammars/${name}.peg`)));
    return { title, grammars: { [`/${name.replace(/.*\//, "")}.peg`]: text }, input };
  });
}
