// Parses every real file of the trial grammars, and compares the trees with acorn's and PostCSS's.
import { readText } from "../bench/support/corpus.js";
import { differenceFromAcorn, differenceFromPostcss } from "../bench/trials/agreement.js";
import { TRIALS } from "../bench/trials/languages.js";
import { load } from "../test/support/load.js";

const DIFFERENCE = { javascript: differenceFromAcorn, css: differenceFromPostcss, sql: null };

for (const { name, grammar, files } of TRIALS) {
  const { parse } = await load(readText(grammar));
  const faults = files().map((file) => {
    try {
      const tree: unknown = parse(file.text);
      const difference = DIFFERENCE[name]?.(tree, file.text);
      return difference ? `${file.name}: ${difference}` : null;
    } catch (error) {
      return `${file.name}: ${String(error)}`;
    }
  });
  const found = faults.filter((fault) => fault !== null);
  for (const fault of found) console.error(fault);
  console.log(`${name}: ${faults.length - found.length} of ${faults.length} files pass`);
  if (found.length > 0) process.exitCode = 1;
}
