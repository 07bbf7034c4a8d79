// `walk`, with a signature for each kind of tree that the module can give or take.

import { findInterleaved } from "../analysis/tree-shapes.js";
import type { ModuleContext } from "./context.js";
import { declarationOf, table } from "./printer/from-text.js";
import { pieceOf } from "./support/pieces.js";
import { stringList } from "./code/text.js";
import type { Addition } from "./support/choose.js";

export function walkerAddition(context: ModuleContext, hasPrinter: boolean): Addition {
  const { analysis, names, recoverySets } = context;
  const root = `AnyNode | ${names.support("StartRules")}[${names.support("StartRule")}]`;
  const tolerant = `${recoverySets.size > 0 ? "Tolerant<AnyNode>" : "AnyNode"} | ErrorNode`;
  const signature = (node: string, visitor: string): string =>
    `export function walk(node: ${node}, visitor: ${visitor}): void;`;
  const code = [
    "/** Visits a node and all those inside it, in source order. */",
    signature(root, "Visitor"),
    ...(hasPrinter ? [signature(`Printable<${root}>`, "Visitor<Printable<AnyNode>>")] : []),
    signature("object | null", `Visitor<${tolerant}>`),
    `export function walk(node: unknown, visitor: object): void {\n${names.support("walkTree")}(node, visitor);\n}`,
  ];
  const interleaved = findInterleaved(analysis);
  return {
    groups: [
      pieceOf("walker"),
      [
        declarationOf(context, "walk", code.join("\n")),
        table(
          context,
          "INTERLEAVED",
          "The nodes whose children may stand in another order than their fields.",
          ` = new Set<string>(${stringList(interleaved)})`,
        ),
      ],
    ],
    exports: ["walk", "Visitor"],
  };
}
