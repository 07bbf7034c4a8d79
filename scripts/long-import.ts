// Compares imported grammars with Peggy's own parsers: `long-import.ts [count] [first seed]`.

import { compareRandomGrammar, INPUTS_PER_GRAMMAR } from "../test/convert/random-peggy.js";

const [count = 1000, firstSeed = 0] = process.argv.slice(2).map(Number);
let accepted = 0;
let failed = 0;
for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  const result = await compareRandomGrammar(seed);
  accepted += result.accepted.length;
  if (result.differences.length === 0) continue;
  failed++;
  console.log(`Seed ${seed}\n${result.grammar}\n${result.differences[0]}\n`);
}
console.log(
  `${count} grammars, ${count * INPUTS_PER_GRAMMAR} inputs, ${accepted} of them accepted by Peggy; ${failed} grammars differ.`,
);
process.exitCode = failed === 0 ? 0 : 1;
