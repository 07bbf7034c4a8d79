// What --printer and --walker share: the union of all nodes, and the table of their fields.

import { isComputed, labelsOf } from "../analysis/values/labels.js";
import { namesOf, recordsOf } from "../analysis/tree-shapes.js";
import type { ModuleContext } from "./context.js";
import { verbatim } from "./code/code.js";
import { moduleConstant, moduleType, type Declaration } from "./code/declarations.js";
import { docComment, stringList, stringLiteral } from "./code/text.js";

export function treeDeclarations(context: ModuleContext): Declaration[] {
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
    ["Error", context.recoverySets.size > 0 ? ["salvaged"] : []],
    ...records.map((labels): [string, string[]] => [
      `{ ${namesOf(labels).join()} }`,
      namesOf(labels.filter((label) => !isComputed(label))),
    ]),
  ]);
  const entries = [...fields].map(([name, own]) => `[${stringLiteral(name)}, ${stringList(own)}]`);
  const union = shapes.map(({ name }) => names.typeOfNode(name)).join(" | ") || "never";
  return [
    moduleType("AnyNode", union),
    moduleConstant(
      "FIELDS",
      verbatim(`new Map<string, string[]>([${entries.join(", ")}])`),
      docComment(["The fields of each type of node, without the computed ones."]),
    ),
  ];
}
