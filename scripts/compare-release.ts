// Compares today's generator with the released one, on the provided grammars and on random ones.
// Each random grammar is compared with the reference interpreter too.
// Usage: npx tsx scripts/compare-release.ts [count=500] [seed=1] [--random-only]
import { caseFor } from "../test/property/cases.js";
import { compareLoaded } from "../test/property/compare.js";
import { printGrammar } from "../test/reference/print.js";
import { firstDifference, lostExports } from "../test/released/behaviour.js";
import { providedDifferences } from "../test/released/provided.js";
import { buildRelease, RELEASE } from "../test/released/release.js";
import { evaluate, moduleText } from "../test/support/load.js";

const numbers = process.argv.slice(2).filter((word) => word !== "--random-only");
if (numbers.length > 2 || !numbers.every((word) => /^\d+$/.test(word))) {
  console.error("Usage: npx tsx scripts/compare-release.ts [count=500] [seed=1] [--random-only]");
  process.exit(2);
}
const [count = 500, firstSeed = 1] = numbers.map(Number);
const release = await buildRelease();

if (!process.argv.includes("--random-only")) {
  for await (const [name, differences] of providedDifferences(release)) {
    console.log(`${name}: ${differences.join("\n") || "no difference"}`);
    if (differences.length > 0) process.exitCode = 1;
  }
}

const counts = { accepted: 0, rejected: 0, dropped: 0, refused: 0, release: 0, reference: 0 };
for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  const { grammar, inputs } = caseFor(seed);
  const text = printGrammar(grammar);
  const then = release.moduleText(text);
  if (then === null) {
    counts.refused++;
    continue;
  }
  const report = (other: "release" | "reference", difference: string): void => {
    counts[other]++;
    console.log(`\nseed ${seed} differs from the ${other}\n${text}${difference}`);
    process.exitCode = 1;
  };
  const now = await moduleText(text).catch((error: Error) => report("release", error.message));
  if (now === undefined) continue;
  const parser = evaluate(now);
  const difference =
    firstDifference(evaluate(then), parser, inputs) ?? lostExports(then, now).join();
  if (difference) report("release", difference);
  const [found] = compareLoaded(parser, grammar, inputs, ["reference", "tolerant"], counts);
  if (found) report("reference", JSON.stringify({ ...found, grammar: undefined }));
}
console.log(
  `${count} grammars from seed ${firstSeed}, of which ${RELEASE} refuses ${counts.refused}`,
);
console.log(`${counts.accepted} valid inputs, ${counts.rejected} invalid`);
console.log(
  `${counts.release} differ from the release, and ${counts.reference} from the reference`,
);
