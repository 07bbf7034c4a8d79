import type { Analysis } from "../analysis/analyse.js";
import type { Program } from "../analysis/ir.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import type { LoadedGrammar } from "../grammar/load.js";
import type { Grammar } from "../grammar/model.js";
import { checkCode } from "./code.js";
import { checkFields, warnOfUnevenArrays } from "./fields.js";
import { warnOfHiddenAlternatives, warnOfSwallowedText } from "./hidden.js";
import { checkLabels } from "./labels.js";
import { checkEnding } from "./loops.js";
import { resolveNames } from "./names.js";
import { warnOfSkippedText } from "./skipping.js";
import { checkTokens, warnOfPartialSubtraction } from "./tokens.js";
import { warnOfUnusedRules } from "./unused.js";

export interface CheckedText {
  /** The grammar without its faulty names, on which the later checks can run. */
  resolved: Grammar;
  /** Whether its user code can be given to the compiler. */
  isCodeSound: boolean;
}

export function checkText(loaded: LoadedGrammar, diagnostics: Diagnostics): CheckedText {
  const { grammar } = loaded;
  if (loaded.isWhole) warnOfUnusedRules(grammar, diagnostics);
  const areTokensSound = checkTokens(grammar, diagnostics);
  checkLabels(grammar, diagnostics);
  warnOfPartialSubtraction(grammar, diagnostics);
  const isCodeSound = checkCode(grammar, diagnostics) && areTokensSound;
  return { resolved: resolveNames(loaded, diagnostics), isCodeSound };
}

export function checkProgram(program: Program, diagnostics: Diagnostics): void {
  checkEnding(program, diagnostics);
  checkFields(program, diagnostics);
}

export function warnAbout(analysis: Analysis, diagnostics: Diagnostics): void {
  warnOfHiddenAlternatives(analysis, diagnostics);
  warnOfSwallowedText(analysis, diagnostics);
  warnOfSkippedText(analysis, diagnostics);
  warnOfUnevenArrays(analysis, diagnostics);
}
