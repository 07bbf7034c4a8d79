// Checks both round trips, and random edits, on every proto3 file of google-proto-files and on
// 1,000 samples of each printable grammar.
// Run with: npx tsx scripts/check-printer.ts [samples] [files]

import { tryEdits } from "../test/printer/edits.js";
import { PRINTABLE, provided } from "../test/printer/provided.js";
import { roundTripFault, type Subject } from "../test/printer/trees.js";
import { VARIED, varied } from "../test/printer/varied.js";
import { googleProtoPaths, readIfProto3 } from "./proto3-comparison.js";

const [sampleCount = 1000, fileCount = Infinity] = process.argv.slice(2).map(Number);
/** Edits take several parses each, so only every tenth file is edited. */
const EDITED_SHARE = 10;
const FAULTS_SHOWN = 5;

function check(title: string, subject: Subject, sources: string[], edited: string[]): void {
  const faults = sources.flatMap((source) => {
    const fault = roundTripFault(subject, source);
    return fault === null ? [] : `${fault}\n${JSON.stringify(source)}`;
  });
  const edits = tryEdits(subject, edited, 1);
  const editCount = Object.values(edits.checked).reduce((sum, count) => sum + count);
  for (const found of [faults, edits.faults]) {
    const shortest = found.toSorted((a, b) => a.length - b.length).slice(0, FAULTS_SHOWN);
    for (const fault of shortest) console.error(fault.slice(0, 2000));
  }
  console.log(
    `${title}: ${sources.length - faults.length} of ${sources.length} round trips, ` +
      `${editCount - edits.faults.length} of ${editCount} edits (${edits.inexpressible} more gave a tree that was refused)`,
  );
  if (faults.length + edits.faults.length > 0 || sources.length === 0) process.exitCode = 1;
}

for (const name of PRINTABLE) {
  const { subject, samples } = await provided(name, sampleCount);
  check(`${name} samples`, subject, samples, samples);
  if (name !== "proto3") continue;
  const files = googleProtoPaths()
    .slice(0, fileCount)
    .flatMap((path) => readIfProto3(path) ?? []);
  check(
    "google-proto-files",
    subject,
    files,
    files.filter((_, index) => index % EDITED_SHARE === 0),
  );
}

for (const name of VARIED) {
  const { subject, samples } = await varied(name, sampleCount);
  check(`${name} samples`, subject, samples, samples);
}
