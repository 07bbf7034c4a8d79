// Decides whether a converted grammar needs %setup, with which a parser remembers no results.

import type { Diagnostics } from "../../grammar/diagnostics.js";
import { placeWithin } from "../../grammar/source.js";
import { isAllPure } from "./purity.js";
import { factsAbout, type Script } from "./scopes.js";
import type * as tree from "./syntax.js";
import { constantRange, partsIn } from "./tree.js";

export interface Effects {
  isPure: boolean;
  /** Code must run exactly when Peggy would run it. */
  usesSetup: boolean;
}

export interface Circumstances {
  rules: tree.Rule[];
  scripts: Script[];
  raisesInLookahead: boolean;
  /** Without recursion, remembering saves no more than a constant factor. */
  isRecursive: boolean;
  /** The user has said that the effects may be skipped or repeated. */
  mayRemember: boolean;
}

export function judgeEffects(given: Circumstances, diagnostics: Diagnostics): Effects {
  const { scripts, mayRemember } = given;
  const own = scripts.filter(({ isPerParse }) => isPerParse);
  const isPure = isAllPure(scripts) || isAllPure(own);
  const obstacle = obstacleIn(given, own);
  const usesSetup = obstacle !== null || !(isPure || mayRemember);
  const culprit = own.find((script) => script.isInitializer || !isAllPure([script])) ?? own[0];
  if (
    usesSetup &&
    given.isRecursive &&
    culprit &&
    (!isPure || mayRemember) &&
    !diagnostics.hasErrors()
  )
    diagnostics.warn(
      placeWithin(culprit.code.at, -1, 1),
      `The parser will remember no results, and can take exponential time, since ${obstacle ?? "code may have side effects"}`,
      obstacle ? null : "if the grammar works with Peggy's --cache, import it with --cache",
    );
  return { isPure, usesSetup };
}

/** What needs %setup whatever the user allows. */
function obstacleIn({ rules, raisesInLookahead }: Circumstances, own: Script[]): string | null {
  const setsArgument = (script: Script): boolean =>
    ["input", "options"].some(
      (name) => script.free.has(name) && factsAbout(script).assigned.has(name),
    );
  if (own.some(setsArgument)) return "code sets input or options";
  if (raisesInLookahead) return "error() can be called inside a lookahead";
  const parts = rules.flatMap(({ body }) => partsIn(body));
  const counts = parts.some((part) => part.type === "Repeat" && !constantRange(part));
  return counts ? "a repetition has a variable count" : null;
}
