// Parses random grammars' inputs as text and as a scanner's tokens, and compares the results.
// Usage: npx tsx scripts/long-tokens.ts [count=1000] [seed=1]
import { compareOverTokens } from "../test/property/tokens.js";

const [count = 1000, seed = 1] = process.argv.slice(2).map(Number);
const { grammars, accepted, rejected, differences } = await compareOverTokens(seed, count);
console.log(`${grammars} grammars, ${accepted} valid inputs, ${rejected} invalid`);
console.log(`${differences.length} differences`);
for (const text of differences.toSorted((a, b) => a.length - b.length).slice(0, 4))
  console.log(`\n${text}`);
if (differences.length > 0) process.exitCode = 1;
