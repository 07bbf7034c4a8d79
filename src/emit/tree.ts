// What --printer and --walker share: the union of all nodes, and the table of their fields.

import { labelsOf } from "../analysis/labels.js";
import { isComputed, namesOf, recordsOf } from "../analysis/tree-shapes.js";
import type { ModuleContext } from "./context.js";
import type { Chunk } from "./templates.js";
import { docComment, stringLiteral } from "./text.js";

/** What a flag adds to a module. */
export interface Addition {
  chunks: Chunk[];
  /** The conditions that hold for its templates. */
  features: string[];
}

export function stringList(texts: string[]): string {
  return `[${texts.map(stringLiteral).join(", ")}]`;
}

/** A list that stays on one line however it grows, so that adding to it changes that line alone. */
export function wordList(texts: string[]): string {
  const isSplit = texts.length > 3 && !texts.some((text) => text.includes(" "));
  return isSplit ? `${stringLiteral(texts.join(" "))}.split(" ")` : stringList(texts);
}

/** A constant that the templates know by `name`. */
export function table(
  { names }: ModuleContext,
  name: string,
  comment: string,
  rest: string,
): Chunk {
  const own = names.support(name);
  return { name: own, file: "tables", code: `${docComment([comment])}\nconst ${own}${rest};` };
}

export function treeChunks(context: ModuleContext): Chunk[] {
  const { analysis, names } = context;
  const shapes = [...analysis.values.nodes.values()];
  const records = recordsOf(analysis)
    .map(labelsOf)
    .filter((labels) => labels.some(isComputed));
  const fields = new Map([
    ...shapes.map(({ name, fields: own }): [string, string[]] => [
      name,
      namesOf(own.filter((field) => !field.isComputed)),
    ]),
    ["Error", []],
    ...records.map((labels): [string, string[]] => [
      `{ ${namesOf(labels).join(", ")} }`,
      namesOf(labels.filter((label) => !isComputed(label))),
    ]),
  ]);
  const entries = [...fields].map(([name, own]) => `[${stringLiteral(name)}, ${stringList(own)}]`);
  const union = shapes.map(({ name }) => names.typeOfNode(name)).join(" | ") || "never";
  return [
    { name: "AnyNode", file: "entry", code: `export type AnyNode = ${union};` },
    table(
      context,
      "FIELDS",
      "The fields of each type of node, without the computed ones.",
      ` = new Map<string, string[]>([${entries.join(", ")}])`,
    ),
  ];
}
