// Checks `print` and `format` on many random grammars.
// Usage: npx tsx scripts/long-printing.ts [count=500] [seed=1] [print | format]
import { tryFormatting } from "../test/formatter/random.js";
import { tryRandomGrammars } from "../test/printer/random.js";

const [count = "500", seed = "1", only] = process.argv.slice(2);
for (const [name, attempt] of Object.entries({ print: tryRandomGrammars, format: tryFormatting })) {
  if (only !== undefined && only !== name) continue;
  const { grammars, inputs, faults } = await attempt(Number(seed), Number(count));
  console.log(`${name}: ${grammars} grammars, ${inputs} inputs, ${faults.length} faults`);
  for (const own of faults.toSorted((a, b) => a.grammar.length - b.grammar.length).slice(0, 6))
    console.log(
      `\nseed ${own.seed}: ${own.fault}\n${own.grammar}input: ${JSON.stringify(own.input)}`,
    );
  if (faults.length > 0) process.exitCode = 1;
}
