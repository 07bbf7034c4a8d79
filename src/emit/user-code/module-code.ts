// The user code that stands at the top level of a module.

import { codeOf, termsIn } from "../../analysis/terms/ir.js";
import { factsOf } from "../../analysis/code/user-code.js";
import type { ModuleContext } from "../context.js";

/** %code, with the imports and types that %setup cannot hold, and every import first. */
export function userModuleCode({ analysis }: ModuleContext): {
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
  return { imports: [...imports], rest };
}

/** A token's predicate runs ahead of the parser, so %setup must be told where it has got to. */
export function hasCodeInTokens({ analysis }: ModuleContext): boolean {
  const { rules, skips, comments } = analysis.program;
  const bodies = [
    ...rules.flatMap(({ isToken, body }) => (isToken ? [body] : [])),
    ...skips,
    ...comments,
  ];
  return bodies.some((body) => termsIn(body).some(codeOf));
}

/** The values that %setup declares. */
export function setupNames({ analysis }: ModuleContext): Set<string> {
  const declarations = analysis.program.grammar.setup.flatMap(
    (code) => factsOf(code, true).declarations,
  );
  return new Set(declarations.filter(({ kind }) => kind !== "type").map(({ name }) => name));
}
