// The provided grammars that can be printed, with their checked-in modules and samples.
import { fileURLToPath } from "node:url";
import { Coverage } from "../../src/tools/coverage.js";
import { loadParser } from "../../src/tools/run.js";
import { makeSamples } from "../../src/tools/sample/sampler.js";
import { subjectOf } from "./trees.js";

export const PRINTABLE = ["json", "proto3", "chitchat", "ludus"];

export async function provided(name: string, count: number) {
  const path = (extension) =>
    fileURLToPath(new URL(`../../grammars/${name}.${extension}`, import.meta.url));
  const coverage = new Coverage();
  const { parser } = await loadParser(path("peg"), { instrument: coverage.instrument });
  return {
    subject: subjectOf(await import(path("ts")), parser.compiled.analysis.program),
    samples: makeSamples(parser, coverage, { count, seed: 1 }).inputs,
  };
}
