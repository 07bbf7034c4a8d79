// The promises of recovery, on random grammars.
import { caseFor } from "../property/cases.js";
import { withTimeLimit } from "../property/time-limit.js";
import { printGrammar } from "../reference/print.js";
import { evaluate, moduleText } from "../support/load.js";
import { brokenPromise, completePrefix } from "./promises.js";

/** Code can refuse a text for any reason, so only the grammar's own forms are held to `incomplete`. */
const HAS_CODE = /[&!]\{|error\(|%error|%times/;

export async function tryRecovery(firstSeed: number, count: number) {
  const tally = { grammars: 0, nodes: 0, fixed: 0, prefixes: 0, faults: [] };
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const { grammar, inputs } = caseFor(seed, { newer: true });
    const text = printGrammar(grammar);
    const code = await moduleText(text).catch(() => null);
    if (!code) continue;
    const parser = evaluate(code);
    // The keywords that begin a left-recursive rule without levels are not known.
    const knowsEnds = !HAS_CODE.test(text) && !code.includes("this.grow(");
    tally.grammars++;
    for (const { text: input, startRule } of inputs) {
      let fault = "it does not end";
      withTimeLimit(5000, () => {
        const isValid = parser.parseTolerant(input, { startRule }).errors.length === 0;
        const check = isValid ? completePrefix : brokenPromise;
        fault = isValid && !knowsEnds ? null : check(parser, input, { startRule }, tally);
      });
      if (fault === null) continue;
      tally.faults.push({ seed, grammar: text, input, startRule, fault });
      break;
    }
  }
  return tally;
}
