// What is true of the terms of a program, whichever way they come to be parsed.

import { union, type CharSet } from "../../grammar/char-set.js";
import { cycles, reachable } from "../terms/graph.js";
import { calleesOf, ordinary, skippedBy, termsIn, termsOf } from "../terms/ir.js";
import type { Program, Rule, SkipMode, Term } from "../terms/ir.js";
import { findEmptyMatches, findFailures, findLateFailures } from "../terms/properties.js";
import { findMatching, findRaising, type Property } from "../terms/properties.js";
import { Follow } from "./follow.js";
import { Openings } from "./openings.js";
import { Overlap } from "./overlap.js";

export interface Facts {
  program: Program;
  /** The rules that a parse can reach, in grammar order. */
  used: Rule[];
  skipModes: SkipMode[];
  /** The characters with which anything skipped can begin. */
  gapChars: CharSet;
  canBeEmpty: Property;
  canFail: Property;
  canMatch: Property;
  failsLate: Property;
  mayRaise: Property;
  openings: Openings;
  overlap: Overlap;
  follow: Follow;
  /** For each rule that can call itself, the rules that it can do so through. */
  recursion: Map<Rule, Set<Rule>>;
  /** The terms whose match a `-` may refuse afterwards, as in `Name - "if"`. */
  refusable: Set<Term>;
}

export function findFacts(program: Program): Facts {
  const { rules, starts, grammar } = program;
  const reached = reachable(starts, (rule) =>
    [rule.body, ...skippedBy(program, rule.skipping)].flatMap(calleesOf),
  );
  const used = rules.filter((rule) => reached.has(rule));
  const skipModes = [...new Set(ordinary(used).map((rule) => rule.skipping))];
  const canBeEmpty = findEmptyMatches(rules);
  const canFail = findFailures(rules);
  const openings = new Openings(program, canBeEmpty);
  const skipped = skipModes.flatMap((mode) => skippedBy(program, mode));
  const subtracted = termsOf(ordinary(used)).flatMap((term) =>
    term.kind === "except" ? term.body : [],
  );
  return {
    program,
    used,
    skipModes,
    gapChars: union(...skipped.map((term) => openings.first(term).chars)),
    canBeEmpty,
    canFail,
    canMatch: findMatching(rules),
    failsLate: findLateFailures(rules, canFail),
    mayRaise: findRaising(rules),
    openings,
    overlap: new Overlap(openings, grammar),
    follow: new Follow(program, used),
    recursion: cycles(used, (rule) => calleesOf(rule.body)),
    refusable: termsUnder(subtracted),
  };
}

/** These terms, all inside them, and all in the ordinary rules that they call, however indirectly. */
export function termsUnder(roots: Term[]): Set<Term> {
  const called = (term: Term): Rule[] => ordinary(calleesOf(term));
  const rules = reachable(roots.flatMap(called), (rule) => called(rule.body));
  return new Set([...roots.flatMap((root) => termsIn(root)), ...termsOf([...rules])]);
}
