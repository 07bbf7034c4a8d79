import type { Grammar } from "../reference/grammar.js";
import { withDice } from "./dice.js";
import { randomGrammar } from "./grammars.js";
import { randomInputs, type Input } from "./inputs.js";
import { withNewerForms } from "./newer-forms.js";

export interface Case {
  seed: number;
  grammar: Grammar;
  inputs: Input[];
}

const INPUTS_PER_GRAMMAR = 50;

/**
 * One seed gives one case, so that any case of a long run can be run alone. Without `newer`, a
 * grammar has only the forms of the first release, and so can be compared with that.
 */
export function caseFor(seed: number, { typed = false, newer = false } = {}): Case {
  return withDice(seed, (dice) => {
    for (;;) {
      const plain = randomGrammar(dice, typed);
      const grammar = newer ? withNewerForms(dice, plain) : plain;
      const { inputs, validShare } = randomInputs(dice, grammar, INPUTS_PER_GRAMMAR);
      // A grammar that accepts next to nothing tests only errors, so few of those are kept.
      if (validShare > 0.1 || dice.chance(0.2)) return { seed, grammar, inputs };
    }
  });
}
