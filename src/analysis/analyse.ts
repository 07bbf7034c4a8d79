// Gathers what is known of a grammar as it is written.

import { findBrackets, type BracketPair } from "./facts/brackets.js";
import { findFacts, type Facts } from "./facts/facts.js";
import { findRecovery, type Recovery } from "./plan/recovery.js";
import type { Program, Rule, Term } from "./terms/ir.js";
import { findVisibleLabels, type VisibleLabel } from "./values/labels.js";
import { findValuedRules } from "./values/usage.js";
import { Values } from "./values/values.js";

export interface Analysis extends Facts {
  brackets: Map<Term, BracketPair>;
  visibleLabels: Map<Term, Map<string, VisibleLabel>>;
  values: Values;
  valued: Set<Rule>;
  recovery: Recovery;
}

export function analyse(program: Program): Analysis {
  const facts = findFacts(program);
  const brackets = findBrackets(facts.used);
  const bodies = [...program.rules.map(({ body }) => body), ...program.skips, ...program.comments];
  const visibleLabels = new Map(bodies.flatMap((body) => [...findVisibleLabels(body)]));
  const values = new Values(program, visibleLabels);
  return {
    ...facts,
    brackets,
    visibleLabels,
    values,
    valued: findValuedRules(program.starts, facts.used),
    recovery: findRecovery({ ...facts, values }),
  };
}
