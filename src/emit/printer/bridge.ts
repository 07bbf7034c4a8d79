// Gives the printer's declarations to the module in the form of chunks.

import { print } from "../code/code.js";
import { docComment, stringLiteral } from "../code/text.js";
import type { ModuleContext } from "../context.js";
import { scannerCall } from "../scanners.js";
import { skipModesOf } from "../skipping.js";
import { chunksOf, type Chunk } from "../templates.js";
import type { Addition } from "../tree.js";
import { printerOf } from "./index.js";

export function printerAddition(
  context: ModuleContext,
  renamed: (chunk: Chunk) => Chunk,
): Addition {
  const { analysis, names } = context;
  const { declarations, templates, tokens } = printerOf(analysis, names);
  const own = declarations.map(({ name, kind, comment, code }) => ({
    name: kind === "function" ? name : names.support(name),
    file: kind === "function" ? "printer" : kind === "type" ? "entry" : "constants",
    code:
      (comment ? `${docComment([comment])}\n` : "") + print(code, (word) => names.support(word)),
  }));
  const support = new Map(templates.flatMap(chunksOf).map((chunk) => [chunk.name, chunk]));
  const output = support.get("Output") as Chunk;
  const others = [...own, ...support.values()]
    .flatMap((chunk) => (chunk === output ? [] : chunk.code))
    .join();
  const code = output.code.replace(
    /^(?: {2}\/\*\*.*\n)? {2}(?:readonly )?(\w+)[^(\n]*;\n/gm,
    (field, name: string) => (new RegExp(`\\bout\\.${name}\\b`).test(others) ? field : ""),
  );
  if (!templates.includes("print/spacing")) support.set("Output", { ...output, code });
  const lines = [
    ...(analysis.program.grammar.setup.length > 0 ? ["this.scope ??= this.setUp();"] : []),
    ...tokens.map(
      (rule) =>
        `if (name === ${stringLiteral(rule.name)}) return ${scannerCall(context, rule, "pos")};`,
    ),
    `return ${names.support("NO_MATCH")};`,
  ];
  const parameters =
    tokens.length > 0 ? "name: string, pos: number" : "_name: string, _pos: number";
  const scan = `private endOfNamed(${parameters}): number {\n${lines.join("\n")}\n}`;
  return {
    chunks: [
      { name: ".endOfNamed", file: "rules", code: scan },
      ...own,
      ...[...support.values()].map(renamed),
    ],
    features: skipModesOf(context).length > 1 ? ["modes"] : [],
  };
}
