// Grammars that are generated on the spot, with samples of their languages.
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Coverage } from "../../src/tools/coverage.js";
import { loadParser } from "../../src/tools/run.js";
import { makeSamples } from "../../src/tools/sample/sampler.js";
import { subjectOf } from "./trees.js";

const FOLDER = new URL("grammars/", import.meta.url);

export const VARIED = readdirSync(FOLDER).map((file) => file.replace(".peg", ""));

export function variedPath(name: string): string {
  return fileURLToPath(new URL(`${name}.peg`, FOLDER));
}

export async function varied(name: string, count: number) {
  const coverage = new Coverage();
  const sampled = await loadParser(variedPath(name), { instrument: coverage.instrument });
  const { parser } = await loadParser(variedPath(name), { printer: true });
  return {
    subject: subjectOf(parser.module, parser.compiled.analysis.program),
    samples: makeSamples(sampled.parser, coverage, { count, seed: 1 }).inputs,
  };
}
