import { createRequire } from "node:module";
import { transformSync } from "esbuild";
import { formatDiagnostic } from "../../src/index.js";
import { compile } from "../../src/pipeline.js";

/** The unformatted module of a grammar; throws a "GrammarError" if the grammar has errors. */
export async function moduleText(grammar: string, options = {}): Promise<string> {
  const { compiled, diagnostics } = compile(grammar, {
    grammarPath: "grammar.peg",
    outputPath: "parser.ts",
    ...options,
  });
  if (compiled) return compiled.code;
  throw Object.assign(new Error(diagnostics.map(formatDiagnostic).join("\n")), {
    name: "GrammarError",
  });
}

/** Generates a grammar's parser and gives what it exports. */
export async function load(grammar: string, options = {}) {
  return evaluate(await moduleText(grammar, options));
}

/** Runs a TypeScript module and gives what it exports. */
export function evaluate(text: string) {
  const { code } = transformSync(text, {
    loader: "ts",
    format: "cjs",
    target: "es2022",
  });
  const module = { exports: {} };
  new Function("module", "require", `"use strict";${code}`)(module, createRequire(import.meta.url));
  return module.exports as any;
}
