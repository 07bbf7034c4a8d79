// Compares generated parsers with the reference interpreter on many random grammars.
// Usage: npx tsx scripts/long-run.ts [count=5000] [seed=1] [shown=5]
// Grammars take consecutive seeds, so a count of 1 with a reported seed runs that case again.
import { ALL_FORMS } from "../test/property/forms.js";
import { MAX_REFUSED_SHARE, missingForms, reports, run } from "../test/property/run.js";

/** Fewer grammars than this cannot be expected to use every form. */
const ENOUGH_FOR_ALL_FORMS = 500;

const numbers = process.argv.slice(2).map(Number);
if (numbers.length > 3 || !numbers.every((n) => Number.isSafeInteger(n) && n >= 0)) {
  console.error("Usage: npx tsx scripts/long-run.ts [count=5000] [seed=1] [shown=5]");
  process.exit(2);
}
const [count = 5000, seed = 1, shown = 5] = numbers;

const result = await run(seed, count, ["reference", "tolerant"]);
const { accepted, rejected, dropped, differences, refusals } = result;
const missing = count >= ENOUGH_FOR_ALL_FORMS ? missingForms(result) : [];
const covered = [...result.forms.values()].filter((uses) => uses > 0).length;

console.log(`${count} grammars from seed ${seed}, ${refusals.length} refused`);
console.log(`${accepted} valid inputs, ${rejected} invalid, ${dropped} dropped as too slow`);
console.log(`${covered} of ${ALL_FORMS.length} forms covered`);
for (const form of missing) console.log(`  missing: ${form}`);
console.log(`${differences.length} differences`);
for (const kind of new Set(differences.map((d) => d.kind))) {
  const seeds = differences.filter((d) => d.kind === kind).map((d) => d.seed);
  console.log(`  ${seeds.length} in ${kind} (seeds ${seeds.slice(0, 8).join(", ")})`);
}
for await (const report of reports([...differences, ...refusals], shown)) {
  console.log(`\n${report}`);
}

const refusesMany = refusals.length > count * MAX_REFUSED_SHARE;
if (differences.length > 0 || missing.length > 0 || refusesMany) process.exitCode = 1;
