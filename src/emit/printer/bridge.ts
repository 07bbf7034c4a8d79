// Offers the printer's declarations and templates to a module.

import { print } from "../code/code.js";
import { docComment, stringLiteral } from "../code/text.js";
import type { ModuleContext } from "../context.js";
import type { Addition } from "../support/choose.js";
import { pieceOf } from "../support/pieces.js";
import { scannerCall } from "../tokens/calls.js";
import { declarationOf } from "./from-text.js";
import { printerOf } from "./index.js";

export function printerAddition(context: ModuleContext): Addition {
  const { analysis, names } = context;
  const { declarations, templates, tokens } = printerOf(analysis, names);
  const own = declarations.map((declaration) => ({
    ...declaration,
    comment: declaration.comment ? docComment([declaration.comment]) : "",
    isGiven: declaration.kind === "function",
  }));
  const lines = [
    ...(analysis.program.grammar.setup.length > 0 ? ["this.scope ??= this.setUp();"] : []),
    ...tokens.map(
      (rule) =>
        `if (name === ${stringLiteral(rule.name)}) return ${print(scannerCall(context, rule, "pos"))};`,
    ),
    `return ${names.support("NO_MATCH")};`,
  ];
  const parameters =
    tokens.length > 0 ? "name: string, pos: number" : "_name: string, _pos: number";
  const scan = `private endOfNamed(${parameters}): number {\n${lines.join("\n")}\n}`;
  return {
    groups: [
      [declarationOf(context, "endOfNamed", scan, "Parser"), ...own],
      ...templates.map(pieceOf),
    ],
    exports: ["print", "Printable"],
  };
}
