// Checks the proto3 parser against protobufjs on every proto3 file of google-proto-files.
// Run with: npx tsx scripts/check-proto3.ts

import { isDeepStrictEqual } from "node:util";
import {
  googleProtoPaths,
  ourOutline,
  protobufjsOutline,
  readIfProto3,
} from "./proto3-comparison.js";

let files = 0;
let declarations = 0;
let failures = 0;

for (const path of googleProtoPaths()) {
  const source = readIfProto3(path);
  if (source === undefined) continue;
  files++;
  const ours = outlineOrError(ourOutline, source);
  const theirs = outlineOrError(protobufjsOutline, source);
  if (Array.isArray(ours) && isDeepStrictEqual(ours, theirs)) {
    declarations += ours.length;
    continue;
  }
  failures++;
  console.error(path);
  if (ours instanceof Error) console.error(`  we refuse it: ${ours.message}`);
  else if (theirs instanceof Error) console.error(`  protobufjs refuses it: ${theirs.message}`);
  else {
    for (const line of ours) if (!theirs.includes(line)) console.error(`  only we have ${line}`);
    for (const line of theirs) if (!ours.includes(line)) console.error(`  we lack ${line}`);
  }
}

console.log(`${files - failures} of ${files} files agree, with ${declarations} declarations`);
process.exitCode = failures === 0 && files > 0 ? 0 : 1;

function outlineOrError(outline: (source: string) => string[], source: string): string[] | Error {
  try {
    return outline(source);
  } catch (error) {
    return error instanceof Error ? error : new Error(String(error));
  }
}
