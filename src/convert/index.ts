// Converts a grammar from another notation. Code in it is parsed, never run.

import { Diagnostics, type Diagnostic } from "../grammar/diagnostics.js";
import { LIMITS } from "../grammar/limits.js";
import { sourceFile, type SourceFile } from "../grammar/source.js";
import { compile } from "../pipeline.js";
import { convertBnf } from "./bnf/convert.js";
import { readAbnf, readEbnf } from "./bnf/read/notations.js";
import type { ImportOptions } from "./options.js";
import { Unconvertible, type Output } from "./output.js";
import { convertPeggy } from "./peggy/convert.js";

export type Notation = "peggy" | "ebnf" | "abnf";

export interface Conversion {
  /** The text of a .peg file; null if a diagnostic is an error. */
  grammar: string | null;
  diagnostics: Diagnostic[];
  /** What was assumed where the source is silent. */
  notes: string[];
}

export function convert(
  text: string,
  path: string,
  notation: Notation,
  options: ImportOptions = {},
): Conversion {
  const file = sourceFile(path, text);
  const diagnostics = new Diagnostics();
  let output: Output | null = null;
  try {
    if (file.text.length > LIMITS.grammarLength) {
      const limit = LIMITS.grammarLength.toLocaleString("en");
      throw new Unconvertible(
        { file, start: 0, end: 0 },
        `A grammar may have at most ${limit} characters`,
      );
    }
    const read = notation === "abnf" ? readAbnf : readEbnf;
    output =
      notation === "peggy"
        ? convertPeggy(file, diagnostics, options)
        : convertBnf(read(file, diagnostics), diagnostics, options);
  } catch (error) {
    if (!(error instanceof Unconvertible)) throw error;
    diagnostics.error(error.at, error.message);
  }
  if (output && !diagnostics.hasErrors()) checkOutput(output, file, diagnostics);
  const grammar = output && !diagnostics.hasErrors() ? output.text : null;
  return {
    grammar,
    diagnostics: diagnostics.list(),
    notes: grammar === null ? [] : (output?.notes ?? []),
  };
}

/** Whatever the generator would refuse in the result is reported at the rule that it came from. */
function checkOutput(output: Output, file: SourceFile, diagnostics: Diagnostics): void {
  const paths = { grammarPath: `${file.path}.peg`, outputPath: `${file.path}.ts` };
  for (const { severity, line, message, fix } of compile(output.text, paths).diagnostics) {
    if (severity !== "error") continue;
    diagnostics.error(output.originOfLine(line) ?? { file, start: 0, end: 0 }, message, fix);
  }
}
