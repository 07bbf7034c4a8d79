// The files that a grammar gives, before and after they are laid out.

import { basename, dirname, resolve } from "node:path";
import { declarationsPathOf, NeedsModule, toJavaScript } from "../emit/javascript.js";
import type { Grammar } from "../grammar/model.js";
import type { Additions } from "./additions.js";
import { compileOrReport } from "./compile.js";
import type { Output } from "./files.js";
import { Refusal } from "./terminal.js";

const ENDINGS = "use .ts, .js, .mjs or .cjs";

/** Names that promise something other than what would be written. */
const WRONG_NAMES: [RegExp, string][] = [
  [/\.jsx$/, `a parser holds no JSX; ${ENDINGS}`],
  [/\.d\.[cm]?ts$/, "declarations are written beside a .js, .mjs or .cjs output"],
  [/\.html?$/, 'for a page of diagrams, run "gen-parser diagram"'],
  [/\.peg$/, `that is a grammar's name; ${ENDINGS}`],
];

const RELATIVE_IMPORT = /^\s*(?:import|export)\b(?:[^"'`;()=]*\bfrom)?\s*["'](\.\.?\/[^"']*)/gm;

/**
 * The files, not yet laid out; null if the grammar has errors. `output` is null for standard
 * output. The module comes last, so that it stays as it was if its declarations cannot be written.
 */
export function draftsOf(
  grammarPath: string,
  output: string | null,
  additions: Additions,
): Output[] | null {
  const outputPath = output ?? `${grammarPath}.ts`;
  const declarationsPath = declarationsPathOf(outputPath);
  const paths = [output ?? [], declarationsPath ?? []].flat();
  const compiled = compileOrReport(grammarPath, paths, { ...additions, outputPath });
  const [, mistake] = WRONG_NAMES.find(([pattern]) => pattern.test(outputPath)) ?? [];
  if (mistake) throw new Refusal(`cannot write ${output}: ${mistake}`);
  if (!compiled) return null;
  if (isImportedBy(compiled.analysis.program.grammar, outputPath))
    throw new Refusal(`cannot write ${output}: the grammar's code imports it`);
  if (declarationsPath === null) return [{ path: outputPath, text: compiled.code }];
  try {
    const { script, declarations } = toJavaScript(compiled.code, outputPath);
    return [
      { path: declarationsPath, text: declarations },
      { path: outputPath, text: script },
    ];
  } catch (error) {
    if (!(error instanceof NeedsModule)) throw error;
    throw new Refusal(
      `cannot write ${output}: the grammar's code cannot be CommonJS (${error.message}); use .mjs`,
    );
  }
}

function isImportedBy({ code }: Grammar, outputPath: string): boolean {
  const stemOf = (path: string): string =>
    resolve(dirname(outputPath), path).replace(/\.[jt]s$|(?<=\.[cm])[jt]s$/, "");
  const imports = code.flatMap(({ text }) => [...text.matchAll(RELATIVE_IMPORT)]);
  return imports.some(([, path = ""]) => stemOf(path) === stemOf(basename(outputPath)));
}

export async function formatted({ path, text }: Output): Promise<Output> {
  const { formatModule } = await import("../emit/format.js");
  try {
    return { path, text: await formatModule(text, path) };
  } catch (error) {
    const [reason] = (error instanceof Error ? error.message : String(error)).split("\n");
    throw new Refusal(`Prettier cannot format ${path}: ${reason}`);
  }
}
