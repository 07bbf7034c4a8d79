// The promises of `format`, on random grammars.
import { caseFor } from "../property/cases.js";
import { withTimeLimit } from "../property/time-limit.js";
import { printGrammar } from "../reference/print.js";
import { load } from "../support/load.js";
import { formatFault } from "./promises.js";

/** A tree that holds offsets in other fields than `start` and `end` changes with any layout. */
const READS_PLACES = /location\(\)|input\.length|"start", "end"/;

export async function tryFormatting(firstSeed: number, count: number) {
  const tally = { grammars: 0, inputs: 0, changed: 0, faults: [] };
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const { grammar, inputs } = caseFor(seed, { newer: true });
    const text = printGrammar(grammar);
    if (READS_PLACES.test(text)) continue;
    const parser = await load(text, { formatter: "alone" });
    tally.grammars++;
    for (const { text: input, startRule } of inputs) {
      const [layout, options] = [{ width: seed % 2 ? 80 : 10 }, { startRule }];
      let fault = "it does not end";
      withTimeLimit(10_000, () => {
        try {
          parser.parse(input, options);
        } catch {
          fault = null;
          return;
        }
        tally.inputs++;
        fault = formatFault(parser, input, layout, options);
        if (fault === null && parser.format(input, layout, options) !== input) tally.changed++;
      });
      if (fault === null) continue;
      tally.faults.push({ seed, grammar: text, input, startRule, fault });
      break;
    }
  }
  return tally;
}
