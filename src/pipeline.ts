// Read → analyse → check → plan → emit → format.

import { analyse, type Analysis } from "./analysis/analyse.js";
import { planParser, type Plan } from "./analysis/plan/plan.js";
import { expand } from "./analysis/terms/expand.js";
import { linkEchoes } from "./analysis/values/echoes.js";
import type { Program } from "./analysis/terms/ir.js";
import { whyUnprintable } from "./analysis/layout/printable.js";
import { takesPrinterName } from "./checks/declarations.js";
import { checkProgram, checkText, warnAbout } from "./checks/index.js";
import { reportOverflow } from "./checks/stack.js";
import { inferTypes, type InferredTypes } from "./emit/types/inference.js";
import { emitModule, moduleNamesFor } from "./emit/module.js";
import type { ModuleNames } from "./emit/names/names.js";
import { Diagnostics, type Diagnostic } from "./grammar/diagnostics.js";
import { readTextFile } from "./grammar/files.js";
import { loadGrammar, type LoadedGrammar } from "./grammar/load.js";
import { sourceFile } from "./grammar/source.js";

export interface CompileOptions {
  /** Where the grammar is; its imports are relative to it. */
  grammarPath: string;
  /** Where the module will be; the imports of user code are relative to it. */
  outputPath: string;
  /** Adds `print`. */
  printer?: boolean | undefined;
  /** Adds `walk`. */
  walker?: boolean | undefined;
  /**
   * Adds `format`, and `print` too if the grammar can be printed. "alone" is for a tool that only
   * calls `format`, under the name that `names.support` gives it.
   */
  formatter?: boolean | "alone" | undefined;
  /** Adds `complete` and `highlight`; "alone" as for `formatter`. */
  editor?: boolean | "alone" | undefined;
  /** Gives the text of an %import, for a caller that has no disk or has newer text than it. */
  readFile?: (path: string) => string;
  /** Lets a tool add to a sound grammar's terms, as coverage does, before code is emitted. */
  instrument?: (program: Program) => void;
}

export interface Compiled {
  analysis: Analysis;
  plan: Plan;
  names: ModuleNames;
  inferred: InferredTypes;
  /** The module, not yet formatted. */
  code: string;
}

export interface CompileResult {
  /** Null if there is an error among the diagnostics. */
  compiled: Compiled | null;
  diagnostics: Diagnostic[];
  /** The grammar's own path and those of its imports. */
  files: string[];
}

export function compile(
  text: string,
  options: CompileOptions,
  diagnostics = new Diagnostics(),
): CompileResult {
  const { grammarPath, readFile = readTextFile } = options;
  const loaded = loadGrammar(sourceFile(grammarPath, text), readFile, diagnostics);
  let compiled: Compiled | null = null;
  try {
    compiled = compileLoaded(loaded, options, diagnostics);
  } catch (thrown) {
    reportOverflow(thrown, loaded.grammar, diagnostics);
  }
  const files = loaded.grammar.files.map(({ path }) => path);
  return { compiled, diagnostics: diagnostics.list(), files };
}

function compileLoaded(
  loaded: LoadedGrammar,
  given: CompileOptions,
  diagnostics: Diagnostics,
): Compiled | null {
  const mayPrint = given.formatter === true && !given.printer && !takesPrinterName(loaded.grammar);
  let options = mayPrint ? { ...given, printer: undefined } : given;
  const { resolved, isCodeSound } = checkText(loaded, diagnostics, options);
  const program = resolved.rules.length > 0 ? expand(resolved, diagnostics) : null;
  if (!program) return null;
  linkEchoes(program);
  checkProgram(program, diagnostics);
  if (mayPrint) options = { ...given, printer: whyUnprintable(program) === null };
  const obstacle = options.printer ? whyUnprintable(program) : null;
  if (obstacle) diagnostics.error(obstacle.at, obstacle.reason, obstacle.fix);
  const { scanner } = program.grammar;
  if (scanner && given.formatter === true)
    diagnostics.warn(
      scanner.at,
      "With %scanner, format leaves text as it is, since only the scanner knows what whitespace means",
      "use --printer instead of --formatter",
    );
  if (!loaded.isWhole || program.starts.length === 0) return null;
  let analysis = analyse(program);
  warnAbout(analysis, diagnostics);
  if (!isCodeSound) return null;
  if (options.instrument && !diagnostics.hasErrors()) {
    options.instrument(program);
    analysis = analyse(program);
  }
  const names = moduleNamesFor(analysis, options);
  const inferred = inferTypes(analysis, names, options.outputPath, diagnostics);
  if (diagnostics.hasErrors()) return null;
  const planned = { analysis, plan: planParser(analysis), names, inferred };
  return { ...planned, code: emitModule(planned, options) };
}
