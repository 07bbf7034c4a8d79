// Regenerates every checked-in parser; arguments such as --check are passed on to the command.

import { globSync } from "tinyglobby";
import { main } from "../src/cli/main.js";

/** Its actions give plain values, which have no nodes to walk and cannot be printed. */
const WITHOUT_TREE = "grammars/json-value.peg";

for (const grammar of globSync(["src/**/*.peg", "grammars/*.peg"]).toSorted()) {
  const hasTree = grammar.startsWith("grammars/") && grammar !== WITHOUT_TREE;
  const flags = [...(hasTree ? ["--printer", "--walker"] : []), ...process.argv.slice(2)];
  await main([grammar, "-o", grammar.replace(/\.peg$/, ".ts"), ...flags]);
}
