// `walk`, with a signature for each kind of tree that the module can give or take.

import { findInterleaved } from "../analysis/tree-shapes.js";
import { joined, js, verbatim, type Code } from "./code/code.js";
import { moduleConstant } from "./code/declarations.js";
import { docComment, stringList } from "./code/text.js";
import type { ModuleContext } from "./context.js";
import type { Addition } from "./support/choose.js";
import { pieceOf } from "./support/pieces.js";

export function walkerAddition(context: ModuleContext, hasPrinter: boolean): Addition {
  const { analysis, recoverySets } = context;
  const root = js`AnyNode | StartRules[StartRule]`;
  const tolerant = recoverySets.size > 0 ? js`Tolerant<AnyNode>` : js`AnyNode`;
  const signature = (node: Code, visitor: Code): Code =>
    js`function walk(node: ${node}, visitor: ${visitor}): void`;
  const overloads = [
    signature(root, js`Visitor`),
    hasPrinter ? signature(js`Printable<${root}>`, js`Visitor<Printable<AnyNode>>`) : null,
    signature(js`object | null`, js`Visitor<${tolerant} | ErrorNode>`),
    js`${signature(js`unknown`, js`object`)} {\nwalkTree(node, visitor);\n}`,
  ];
  const comment = docComment(["Visits a node and all those inside it, in source order."]);
  const interleaved = moduleConstant(
    "INTERLEAVED",
    js`new Set<string>(${verbatim(stringList(findInterleaved(analysis)))})`,
    docComment(["The nodes whose children may stand in another order than their fields."]),
  );
  const code = joined(overloads, ";\nexport ");
  return {
    groups: [pieceOf("walker"), [{ name: "walk", kind: "function", comment, code }, interleaved]],
    exports: ["walk", "Visitor"],
  };
}
