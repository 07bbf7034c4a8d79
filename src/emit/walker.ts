// `walk`, with a signature for each kind of tree that the module can give or take.

import { findInterleaved } from "../analysis/tree-shapes.js";
import type { ModuleContext } from "./context.js";
import { stringList, table, type Addition } from "./tree.js";

export function walkerAddition(context: ModuleContext, hasPrinter: boolean): Addition {
  const { analysis, names, recoverySets } = context;
  const root = `AnyNode | ${names.support("StartRules")}[${names.support("StartRule")}]`;
  const tolerant = (type: string): string =>
    `${recoverySets.size > 0 ? `Tolerant<${type}>` : type} | ErrorNode`;
  const kinds = [
    (type: string): string => type,
    tolerant,
    ...(hasPrinter ? [(type: string): string => `Printable<${type}>`] : []),
  ];
  const code = [
    "/** Visits a node and all those inside it, in source order. */",
    ...kinds.map((of) => {
      const visitor = of("AnyNode") === "AnyNode" ? "Visitor" : `Visitor<${of("AnyNode")}>`;
      return `export function walk(node: ${of(root)}, visitor: ${visitor}): void;`;
    }),
    `export function walk(node: unknown, visitor: object): void {\n${names.support("walkTree")}(node, visitor);\n}`,
  ];
  const interleaved = findInterleaved(analysis);
  return {
    chunks: [
      { name: "walk", file: "entry", code: code.join("\n") },
      table(
        context,
        "INTERLEAVED",
        "The nodes whose children may stand in another order than their fields.",
        ` = new Set(${stringList(interleaved)})`,
      ),
    ],
    features: interleaved.length > 0 ? ["interleaved"] : [],
  };
}
