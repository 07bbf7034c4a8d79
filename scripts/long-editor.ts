// Checks `complete` and `highlight` on many random grammars: tsx scripts/long-editor.ts [count] [seed]

import { checkSeeds } from "../test/editor/properties.js";

const [count = 2000, seed = 1] = process.argv.slice(2).map(Number);
const { faults, ...checked } = await checkSeeds(seed, count);
const shortestFirst = faults.toSorted((a, b) => a.report.length - b.report.length);
for (const kind of new Set(faults.map((fault) => fault.kind))) {
  const own = shortestFirst.filter((fault) => fault.kind === kind);
  console.log(`=== ${kind}: ${own.length} grammars`);
  for (const { report } of own.slice(0, 4)) console.log(`${report.slice(0, 1500)}\n`);
}
console.log(checked);
process.exitCode = faults.length > 0 ? 1 : 0;
