// Checks the promises of recovery on many random grammars.
// Usage: npx tsx scripts/long-recovery.ts [count=1000] [seed=1]
import { tryRecovery } from "../test/recovery/random.js";

const [count = 1000, seed = 1] = process.argv.slice(2).map(Number);
const { faults, grammars, fixed, prefixes } = await tryRecovery(seed, count);
console.log(`${grammars} grammars, ${fixed} inputs fixed, ${prefixes} prefixes refused`);
console.log(`${faults.length} faults`);
for (const own of faults.toSorted((a, b) => a.grammar.length - b.grammar.length).slice(0, 8))
  console.log(
    `\nseed ${own.seed}: ${own.fault}\n${own.grammar}input: ${JSON.stringify(own.input)}`,
  );
if (faults.length > 0) process.exitCode = 1;
