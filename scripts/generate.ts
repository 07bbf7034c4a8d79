// Regenerates every checked-in parser; arguments such as --check are passed on to the command.

import { globSync } from "tinyglobby";
import { main } from "../src/cli/main.js";

for (const grammar of globSync(["src/**/*.peg", "grammars/*.peg"]).toSorted()) {
  await main([grammar, "-o", grammar.replace(/\.peg$/, ".ts"), ...process.argv.slice(2)]);
}
