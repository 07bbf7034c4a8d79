// Generates a grammar's module and runs it, for the commands that try a grammar on input.

import { inspect } from "node:util";
import { Diagnostics, type Diagnostic } from "../grammar/diagnostics.js";
import { readTextFile } from "../grammar/files.js";
import { compile, type Compiled, type CompileOptions } from "../pipeline.js";
import { bundle, BundleFailure, type Bundle } from "./bundle.js";
import { placeInGrammar } from "./code-places.js";

export interface RunOptions {
  startRule?: string | undefined;
  fileName?: string | undefined;
  maxDepth?: number | undefined;
  [own: string]: unknown;
}

export interface ParseError extends SyntaxError {
  reason: string;
  start: number;
  end: number;
  line: number;
  column: number;
  expected: string[];
  found: string | null;
  blame: { start: number; end: number; line: number; column: number };
  fix: { start: number; end: number; text: string } | null;
  format(): string;
}

/** What a generated module exports; `print` and `walk` only if they were asked for. */
export interface ParserModule {
  parse(source: string, options?: RunOptions): unknown;
  parseTolerant(source: string, options?: RunOptions): { value: unknown; errors: ParseError[] };
  parsePrefix(source: string, options?: RunOptions): { value: unknown; end: number };
  locate(source: string, offset: number): { line: number; column: number };
  print?(node: unknown, options?: { source?: string }): string;
  walk?(node: unknown, visitor: object): void;
  ParseError: abstract new (...parts: never[]) => ParseError;
  [exported: string]: unknown;
}

export interface LoadOptions extends Omit<CompileOptions, "grammarPath" | "outputPath"> {
  /** TypeScript to put at the module's end, where it sees all that the module declares. */
  append?: (compiled: Compiled) => string;
}

export interface LoadedParser {
  module: ParserModule;
  compiled: Compiled;
  /** Shows what the grammar's own code threw, at its place in the grammar. */
  explainThrown(thrown: unknown): Diagnostic;
}

export interface LoadResult {
  /** Null if there is an error among the diagnostics. */
  parser: LoadedParser | null;
  diagnostics: Diagnostic[];
}

/**
 * Runs the grammar's %code, as if the module stood beside the grammar. Throws an UnreadableFile
 * if the grammar itself cannot be read.
 */
export async function loadParser(
  grammarPath: string,
  { append, ...options }: LoadOptions = {},
): Promise<LoadResult> {
  const outputPath = `${grammarPath}.ts`;
  const text = (options.readFile ?? readTextFile)(grammarPath);
  const { compiled, diagnostics } = compile(text, { ...options, grammarPath, outputPath });
  if (!compiled) return { parser: null, diagnostics };

  let bundled: Bundle | null = null;
  const explainThrown = (thrown: unknown): Diagnostic =>
    thrown instanceof BundleFailure
      ? errorAt(compiled, thrown.offsets, `The grammar's code cannot be loaded: ${thrown.message}`)
      : errorAt(
          compiled,
          bundled?.offsetsOf(thrown) ?? [],
          `The grammar's code threw ${describeThrown(thrown)}`,
        );
  try {
    bundled = await bundle(`${compiled.code}\n${append?.(compiled) ?? ""}`, outputPath);
    const module = (await import(bundled.url)) as ParserModule;
    return { parser: { module, compiled, explainThrown }, diagnostics };
  } catch (thrown) {
    return { parser: null, diagnostics: [...diagnostics, explainThrown(thrown)] };
  }
}

export type Format = (
  source: string,
  layout?: { width?: number | undefined; indent?: number | "\t" | undefined },
  options?: RunOptions,
) => string;

/** Of a parser that was loaded with a formatter, which gives way to a `format` of the grammar's own. */
export function formatterOf({ module, compiled }: LoadedParser): Format {
  return module[compiled.names.support("format")] as Format;
}

function errorAt(compiled: Compiled, offsets: number[], message: string): Diagnostic {
  const diagnostics = new Diagnostics();
  diagnostics.error(placeInGrammar(compiled, offsets), message);
  return diagnostics.list()[0] as Diagnostic;
}

function describeThrown(thrown: unknown): string {
  const text =
    thrown instanceof Error
      ? `${thrown.name}: ${thrown.message}`
      : inspect(thrown, { breakLength: Infinity, depth: 1 });
  return text.split("\n", 1)[0] ?? "";
}
