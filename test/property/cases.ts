import fc from "fast-check";
import type { Grammar } from "../reference/grammar.js";
import { arbitrary } from "./dice.js";
import { randomGrammar } from "./grammars.js";
import { randomInputs, type Input } from "./inputs.js";

export interface Case {
  seed: number;
  grammar: Grammar;
  inputs: Input[];
}

const INPUTS_PER_GRAMMAR = 50;

/** One seed gives one case, so that any case of a long run can be run alone. */
export function caseFor(seed: number, { typed = false } = {}): Case {
  const cases = arbitrary((dice) => {
    for (;;) {
      const grammar = randomGrammar(dice, typed);
      const { inputs, validShare } = randomInputs(dice, grammar, INPUTS_PER_GRAMMAR);
      // A grammar that accepts next to nothing tests only errors, so few of those are kept.
      if (validShare > 0.1 || dice.chance(0.2)) return { seed, grammar, inputs };
    }
  });
  // Neighbouring seeds would otherwise begin with alike choices.
  return fc.sample(cases, { seed: Math.imul(seed, 0x9e3779b1), numRuns: 1 })[0] as Case;
}
