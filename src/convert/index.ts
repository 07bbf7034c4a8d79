// Converts a grammar from another notation. Code in it is parsed, never run.

import { Diagnostics, type Diagnostic } from "../grammar/diagnostics.js";
import { LIMITS } from "../grammar/limits.js";
import { sourceFile, type SourceFile } from "../grammar/source.js";
import { compile } from "../pipeline.js";
import { convertAbnf, convertEbnf } from "./bnf/convert.js";
import { Unconvertible, type Output } from "./output.js";
import { convertPeggy } from "./peggy/convert.js";

const CONVERTERS = { peggy: convertPeggy, ebnf: convertEbnf, abnf: convertAbnf };

export type Notation = keyof typeof CONVERTERS;

export interface Conversion {
  /** The text of a .peg file; null if a diagnostic is an error. */
  grammar: string | null;
  diagnostics: Diagnostic[];
}

export function convert(text: string, path: string, notation: Notation): Conversion {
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
    output = CONVERTERS[notation](file, diagnostics);
  } catch (error) {
    if (!(error instanceof Unconvertible)) throw error;
    diagnostics.error(error.at, error.message);
  }
  if (output && !diagnostics.hasErrors()) checkOutput(output, file, diagnostics);
  const grammar = output && !diagnostics.hasErrors() ? output.text : null;
  return { grammar, diagnostics: diagnostics.list() };
}

/** Whatever the generator would refuse in the result is reported at the rule that it came from. */
function checkOutput(output: Output, file: SourceFile, diagnostics: Diagnostics): void {
  const paths = { grammarPath: `${file.path}.peg`, outputPath: `${file.path}.ts` };
  for (const { severity, line, message, fix } of compile(output.text, paths).diagnostics) {
    if (severity !== "error") continue;
    diagnostics.error(output.originOfLine(line) ?? { file, start: 0, end: 0 }, message, fix);
  }
}
