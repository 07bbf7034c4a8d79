// Times Peggy's parsers for the CSS and JavaScript examples against those of the imported grammars,
// and then importing itself.

import { isDeepStrictEqual } from "node:util";
import { transformSync } from "esbuild";
import peggy from "peggy";
import { convert } from "../../src/convert/index.js";
import { generate } from "../../src/index.js";
import {
  count,
  milliseconds,
  printMachine,
  printTable,
  times,
  verdict,
} from "../support/markdown.js";
import { run } from "../support/run.js";
import { median, sum } from "../support/statistics.js";
import { timeLargeImports } from "./large.js";
import { exampleGrammar, scripts, stylesheets } from "./examples.js";

interface Parser {
  parse: (input: string) => unknown;
}

const TARGET = 2;
const WARM_UP = 3;
const ROUNDS = 9;

async function importModule(code: string): Promise<Parser> {
  return (await import(`data:text/javascript,${encodeURIComponent(code)}`)) as Parser;
}

async function importedParser(source: string): Promise<Parser> {
  const { grammar } = convert(source, "example.pegjs", "peggy");
  const code = grammar && (await generate(grammar)).code;
  if (!code) throw new Error("An example grammar could not be imported.");
  return importModule(transformSync(code, { loader: "ts", target: "es2022" }).code);
}

/** Processor time, which other work on the machine disturbs less than it does the clock. */
function timeOf(parser: Parser, inputs: string[]): number {
  const before = process.cpuUsage();
  for (const input of inputs) parser.parse(input);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

async function measure(name: "css" | "javascript", inputs: string[]): Promise<string[]> {
  const source = exampleGrammar(name);
  const theirs = await importModule(peggy.generate(source, { output: "source", format: "es" }));
  const ours = await importedParser(source);
  if (!inputs.every((input) => isDeepStrictEqual(ours.parse(input), theirs.parse(input))))
    throw new Error(`The parsers for ${name} disagree.`);
  const rounds = Array.from({ length: WARM_UP + ROUNDS }, () => ({
    theirs: timeOf(theirs, inputs),
    ours: timeOf(ours, inputs),
  })).slice(WARM_UP);
  const theirTime = median(rounds.map((round) => round.theirs));
  const ourTime = median(rounds.map((round) => round.ours));
  const ratio = theirTime / ourTime;
  const size = count(sum(inputs.map(({ length }) => length)));
  return [
    name,
    size,
    milliseconds(theirTime),
    milliseconds(ourTime),
    times(ratio),
    verdict(ratio >= TARGET),
  ];
}

await run(async () => {
  printMachine(["peggy"]);
  const rows = [
    await measure(
      "css",
      stylesheets().flatMap((text) => Array<string>(200).fill(text)),
    ),
    await measure("javascript", scripts()),
  ];
  printTable(["grammar", "characters", "Peggy", "imported", "speed", `${TARGET}× target`], rows);
});

timeLargeImports();
