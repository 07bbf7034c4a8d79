// Round trips on the valid inputs of random grammars.
import { compile } from "../../src/pipeline.js";
import { caseFor } from "../property/cases.js";
import { withTimeLimit } from "../property/time-limit.js";
import { printGrammar } from "../reference/print.js";
import { load } from "../support/load.js";
import { roundTripFault, subjectOf } from "./trees.js";

const TIME_LIMIT = 20_000;

export async function tryRandomGrammars(firstSeed: number, count: number, newer = true) {
  const tally = { grammars: 0, inputs: 0, faults: [] };
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const { grammar, inputs } = caseFor(seed, { newer });
    const text = printGrammar(grammar);
    // What depends on the length of the input cannot survive being printed.
    if (/%state|input\.length/.test(text)) continue;
    const { compiled } = compile(text, { grammarPath: "g.peg", outputPath: "g.ts", printer: true });
    if (!compiled) continue;
    const subject = subjectOf(await load(text, { printer: true }), compiled.analysis.program);
    tally.grammars++;
    for (const { text: input, startRule } of inputs) {
      try {
        subject.parse(input, { startRule });
      } catch {
        continue;
      }
      tally.inputs++;
      let fault = "it does not end";
      withTimeLimit(TIME_LIMIT, () => (fault = roundTripFault(subject, input, { startRule })));
      if (fault === null) continue;
      tally.faults.push({ seed, grammar: text, input, startRule, fault });
      break;
    }
  }
  return tally;
}
