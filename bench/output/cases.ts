import { readText } from "../support/corpus.js";
import { inProject } from "../support/paths.js";

export interface Case {
  title: string;
  grammar: string;
  flags: string[];
  /** How many items make an input of the usual size. */
  usual: number;
  input(items: number): string;
  /** Text that a whole output holds once for each item. */
  marker: { stream: "stdout" | "stderr"; text: string };
  status: number;
}

const provided = (name: string): string => readText(inProject("grammars", `${name}.peg`));

const array = (items: number, item: (index: number) => string): string =>
  `[\n${Array.from({ length: items }, (_, index) => item(index)).join(",\n")}\n]\n`;

/** A hundred bytes each. */
function records(items: number): string {
  return array(items, (index) => {
    const id = 1_000_000 + index;
    return `  { "id": ${id}, "name": "kettle no. ${id}", "sizes": [1.5, 20], "sold": true, "lids": null }`;
  });
}

const plain = { flags: [], status: 0 };

export const CASES = {
  values: {
    ...plain,
    title: "JSON values",
    grammar: provided("json-value"),
    usual: 100_000,
    input: records,
    marker: { stream: "stdout", text: '"id":' },
  },
  tree: {
    ...plain,
    title: "JSON tree",
    grammar: provided("json"),
    usual: 100_000,
    input: records,
    marker: { stream: "stdout", text: '"type":"Object"' },
  },
  deep: {
    ...plain,
    title: "one chain of operators",
    grammar: 'Sum = left:Sum "+" right:[0-9] -> Add | [0-9]',
    usual: 300_000,
    input: (items) => `1${"+1".repeat(items)}`,
    marker: { stream: "stdout", text: '"Add"' },
  },
  errors: {
    ...plain,
    title: "an error in every line",
    grammar: provided("json"),
    usual: 5_000,
    input: (items) => array(items, () => '  { "a": [1, 2, 3], "b" 4, "c": [5, 6, 7] }'),
    marker: { stream: "stderr", text: ": error: " },
    status: 1,
  },
  trace: {
    ...plain,
    title: "--trace",
    grammar: provided("json"),
    flags: ["--trace"],
    usual: 3_000,
    input: records,
    marker: { stream: "stderr", text: "Object matched" },
  },
} satisfies Record<string, Case>;

export type CaseName = keyof typeof CASES;
