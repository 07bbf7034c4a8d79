// Imports random grammars: `long-import.ts [count] [first seed] [peggy|bnf]`. A Peggy grammar is
// compared with Peggy's own parser, and an EBNF or ABNF one with every short text of its language.

import { compareRandomBnf } from "../test/convert/random-bnf.js";
import { compareRandomGrammar, INPUTS_PER_GRAMMAR } from "../test/convert/random-peggy.js";

const [count = "1000", firstSeed = "0", only] = process.argv.slice(2);
const seeds = Array.from({ length: Number(count) }, (_, index) => Number(firstSeed) + index);

function differs(seed: number, source: string, [difference]: string[]): number {
  if (difference === undefined) return 0;
  console.log(`Seed ${seed}\n${source}\n${difference}\n`);
  process.exitCode = 1;
  return 1;
}

if (only !== "bnf") {
  let [accepted, failed, unfinished] = [0, 0, 0];
  for (let index = 0; index < seeds.length + unfinished; index++) {
    const seed = Number(firstSeed) + index;
    const result = await compareRandomGrammar(seed);
    if (!result.isCompared) unfinished++;
    accepted += result.accepted.length;
    failed += differs(seed, result.grammar, result.differences);
  }
  const inputs = seeds.length * INPUTS_PER_GRAMMAR;
  console.log(
    `Peggy: ${count} grammars, ${inputs} inputs, ${accepted} accepted; ${failed} differ.`,
  );
  console.log(`${unfinished} more were drawn, for which Peggy's own parser did not finish.`);
}

if (only !== "peggy") {
  const verdicts: Record<string, number> = { whole: 0, warned: 0, refused: 0 };
  let failed = 0;
  for (const seed of seeds) {
    const { source, verdict, differences } = await compareRandomBnf(seed);
    verdicts[verdict] = (verdicts[verdict] ?? 0) + 1;
    failed += differs(seed, source, differences);
  }
  const counts = Object.entries(verdicts).map(([verdict, total]) => `${total} ${verdict}`);
  console.log(`EBNF and ABNF: ${count} grammars, ${counts.join(", ")}; ${failed} differ.`);
}
