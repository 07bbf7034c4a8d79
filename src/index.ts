// The public API.

import type { Diagnostic } from "./grammar/diagnostics.js";
import { compile } from "./pipeline.js";

export { formatDiagnostic, type Diagnostic } from "./grammar/diagnostics.js";

export interface GenerateOptions {
  /** Names the grammar in diagnostics and in the module's first line; `%import` starts from it. */
  grammarPath?: string | undefined;
  /** Where the module will stand, which decides its formatter, tsconfig.json and imports. */
  outputPath?: string | undefined;
  /** Adds `print`, which turns a tree back into text. */
  printer?: boolean | undefined;
  /** Adds `walk`, which visits a tree's nodes in source order. */
  walker?: boolean | undefined;
  /** Adds `format`, which lays text out; and `print`, if the grammar can be printed. */
  formatter?: boolean | undefined;
  /** Adds `complete` and `highlight`, for editors and REPLs. */
  editor?: boolean | undefined;
}

export interface GenerateResult {
  /** The module's text; null if a diagnostic is an error. */
  code: string | null;
  diagnostics: Diagnostic[];
}

/** Turns a grammar into a parser module. It writes nothing, and runs no code from the grammar. */
export async function generate(
  grammar: string,
  options: GenerateOptions = {},
): Promise<GenerateResult> {
  const grammarPath = options.grammarPath ?? "grammar.peg";
  const outputPath = options.outputPath ?? `${grammarPath}.ts`;
  const { compiled, diagnostics } = compile(grammar, { ...options, grammarPath, outputPath });
  if (!compiled) return { code: null, diagnostics };
  const { formatModule } = await import("./emit/format.js");
  return { code: await formatModule(compiled.code, outputPath), diagnostics };
}
