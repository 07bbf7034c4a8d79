// Gathers the side tables from which code is emitted.

import { union } from "../grammar/char-set.js";
import { findBrackets, type BracketPair } from "./facts/brackets.js";
import { Follow } from "./facts/follow.js";
import { cycles, reachable } from "./terms/graph.js";
import type { Program, Rule, SkipMode, Term } from "./terms/ir.js";
import { calleesOf, ordinary, skippedBy, termsIn, termsOf } from "./terms/ir.js";
import { findVisibleLabels, type VisibleLabel } from "./values/labels.js";
import { findRemembered } from "./plan/memory.js";
import { findNesting, type Nested } from "./facts/nesting.js";
import { Openings } from "./facts/openings.js";
import { Overlap } from "./facts/overlap.js";
import { Plan } from "./plan/plan.js";
import {
  findEmptyMatches,
  findFailures,
  findLateFailures,
  findMatching,
  findRaising,
  type Property,
} from "./terms/properties.js";
import { findRecovery, type Recovery } from "./plan/recovery.js";
import { findValuedRules } from "./values/usage.js";
import { Values } from "./values/values.js";

export interface Analysis {
  program: Program;
  /** The rules that a parse can reach, in grammar order. */
  used: Rule[];
  skipModes: SkipMode[];
  canBeEmpty: Property;
  canFail: Property;
  canMatch: Property;
  failsLate: Property;
  mayRaise: Property;
  openings: Openings;
  overlap: Overlap;
  follow: Follow;
  plan: Plan;
  remembered: Set<Rule>;
  brackets: Map<Term, BracketPair>;
  nesting: Map<Term, Nested>;
  visibleLabels: Map<Term, Map<string, VisibleLabel>>;
  values: Values;
  valued: Set<Rule>;
  recovery: Recovery;
}

export function analyse(program: Program): Analysis {
  const { rules, starts, grammar } = program;
  const reached = reachable(starts, (rule) =>
    [rule.body, ...skippedBy(program, rule.skipping)].flatMap(calleesOf),
  );
  const used = rules.filter((rule) => reached.has(rule));
  const skipModes = [...new Set(ordinary(used).map((rule) => rule.skipping))];

  const canBeEmpty = findEmptyMatches(rules);
  const canFail = findFailures(rules);
  const failsLate = findLateFailures(rules, canFail);
  const openings = new Openings(program, canBeEmpty, canFail);
  const overlap = new Overlap(openings, grammar.word);
  const follow = new Follow(program, used);
  const skipped = skipModes.flatMap((mode) => skippedBy(program, mode));
  const gapChars = union(...skipped.map((term) => openings.first(term).chars));
  const subtracted = termsOf(ordinary(used)).flatMap((term) =>
    term.kind === "except" ? term.body : [],
  );
  const inner = [...reachable(subtracted.flatMap(calleesOf), (rule) => calleesOf(rule.body))];
  const refusable = new Set([...subtracted.flatMap((body) => termsIn(body)), ...termsOf(inner)]);
  const plan = new Plan(
    { openings, overlap, follow, canBeEmpty, canFail, failsLate, gapChars, refusable },
    starts,
  );

  const recursion = cycles(used, (rule) => calleesOf(rule.body));
  const mayRemember = used.filter((rule) =>
    rule.isToken ? !openings.hasEffects(rule.body) : grammar.setup.length === 0,
  );
  const remembered = findRemembered(mayRemember, recursion, plan, openings, failsLate);
  const brackets = findBrackets(used);
  const nesting = findNesting(used, recursion, brackets, canBeEmpty);
  const visibleLabels = new Map(rules.flatMap((rule) => [...findVisibleLabels(rule.body)]));
  const values = new Values(program, visibleLabels);
  const recovery = findRecovery({ program, used, follow, openings, canBeEmpty, brackets, values });
  return {
    program,
    used,
    skipModes,
    canBeEmpty,
    canFail,
    canMatch: findMatching(rules),
    failsLate,
    mayRaise: findRaising(rules),
    openings,
    overlap,
    follow,
    plan,
    remembered,
    brackets,
    nesting,
    visibleLabels,
    values,
    valued: findValuedRules(starts, used),
    recovery,
  };
}
