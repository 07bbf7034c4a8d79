// The user code that stands at the top level of a module.

import { factsOf } from "../analysis/code/user-code.js";
import type { ModuleContext } from "./context.js";

/** %code, with the imports and types that %setup cannot hold, and every import first. */
export function userModuleCode({ analysis, verbatim }: ModuleContext): {
  imports: string[];
  rest: string[];
} {
  const { code: blocks, setup } = analysis.program.grammar;
  const imports = new Set<string>();
  const rest: string[] = [];
  for (const code of [...blocks, ...setup]) {
    let remaining = blocks.includes(code) ? code.text : "";
    const statements = factsOf(code, true).moduleStatements;
    for (const { start, end, isImport } of statements) {
      if (isImport) imports.add(code.text.slice(start, end));
      else if (setup.includes(code)) rest.push(code.text.slice(start, end));
    }
    for (const { start, end, isImport } of statements.toReversed())
      if (isImport) remaining = remaining.slice(0, start) + remaining.slice(end);
    if (remaining.trim() !== "") rest.push(remaining.trim());
  }
  return {
    imports: [...imports].map((text) => verbatim.hold(text)),
    rest: rest.map((text) => verbatim.hold(text)),
  };
}
