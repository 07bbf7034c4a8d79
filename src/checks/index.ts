import type { Analysis } from "../analysis/analyse.js";
import type { Program } from "../analysis/terms/ir.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import type { LoadedGrammar } from "../grammar/load.js";
import type { Grammar } from "../grammar/model.js";
import { checkCode } from "./code.js";
import { checkDeclarations, type Extras } from "./declarations.js";
import { checkEchoes } from "./echoes.js";
import { checkFields, warnOfUnevenArrays } from "./fields.js";
import { warnOfForeignHabits } from "./habits.js";
import {
  warnOfHiddenAlternatives,
  warnOfSwallowedText,
  warnOfSwallowingOperands,
} from "./hidden.js";
import { checkHints } from "./hints.js";
import { checkLabels } from "./labels.js";
import { checkLevels } from "./levels.js";
import { checkRecursion, checkRepetitions } from "./loops.js";
import { resolveNames } from "./names.js";
import { checkScanner } from "./scanner.js";
import { warnOfSkippedText } from "./skipping.js";
import { warnOfPartialSubtraction } from "./subtraction.js";
import { checkTokenArguments, checkTokens } from "./tokens.js";
import { warnOfUnusedRules } from "./unused.js";

interface CheckedText {
  /** The grammar without its faulty names, on which the later checks can run. */
  resolved: Grammar;
  /** Whether its user code can be given to the compiler. */
  isCodeSound: boolean;
}

export function checkText(
  loaded: LoadedGrammar,
  diagnostics: Diagnostics,
  extras: Extras = {},
): CheckedText {
  const { grammar } = loaded;
  if (loaded.isWhole && loaded.strays.length === 0) warnOfUnusedRules(grammar, diagnostics);
  checkTokens(grammar, diagnostics);
  checkLabels(grammar, diagnostics);
  checkHints(grammar, diagnostics);
  checkScanner(grammar, diagnostics);
  warnOfPartialSubtraction(grammar, diagnostics);
  warnOfForeignHabits(grammar, diagnostics);
  const results = [
    checkCode(grammar, diagnostics),
    checkDeclarations(grammar, extras, diagnostics),
  ];
  const isCodeSound = results.every(Boolean) && !loaded.lacksDeclarations && !loaded.lacksFiles;
  return { resolved: resolveNames(loaded, diagnostics), isCodeSound };
}

export function checkProgram(program: Program, diagnostics: Diagnostics): void {
  checkRepetitions(program, diagnostics);
  checkRecursion(program, diagnostics);
  checkTokenArguments(program, diagnostics);
  checkEchoes(program, diagnostics);
  checkLevels(program, diagnostics);
  checkFields(program, diagnostics);
}

export function warnAbout(analysis: Analysis, diagnostics: Diagnostics): void {
  warnOfHiddenAlternatives(analysis, diagnostics);
  warnOfSwallowedText(analysis, diagnostics);
  warnOfSwallowingOperands(analysis, diagnostics);
  warnOfSkippedText(analysis, diagnostics);
  warnOfUnevenArrays(analysis, diagnostics);
}
