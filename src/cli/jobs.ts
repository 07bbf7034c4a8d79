// Brings one grammar's output up to date, or checks that it is.

import { readFileSync, statSync } from "node:fs";
import { isSameCode } from "../project/same-code.js";
import type { Additions } from "./additions.js";
import { reportStale } from "./check.js";
import { isSameText, writeOutput, type Output } from "./files.js";
import { draftsOf, formatted } from "./outputs.js";

export interface Job {
  grammar: string;
  output: string;
  additions: Additions;
}

export interface Mode {
  check?: boolean;
  watch?: boolean;
  /** A file that differs in layout alone is out of date too. */
  exact?: boolean;
}

/** Gives the paths that were out of date, or null if the grammar has errors. */
export async function runJob(job: Job, { check, exact = false }: Mode): Promise<string[] | null> {
  const drafts = draftsOf(job.grammar, job.output, job.additions);
  if (!drafts) return null;
  const stale: Output[] = [];
  for (const draft of drafts) {
    const replacement = await replacementFor(draft, exact);
    if (replacement) stale.push(replacement);
  }
  if (check) await reportStale(stale);
  else for (const { path, text } of stale) writeOutput(path, text);
  return stale.map(({ path }) => path);
}

/** Null if the file is up to date. */
async function replacementFor(draft: Output, isExact: boolean): Promise<Output | null> {
  const current = textAt(draft.path);
  const isCurrent = ({ path, text }: Output): boolean =>
    current !== null &&
    (isSameText(current, text) || (!isExact && isSameCode(current, text, path)));
  // Laying out is the slowest step, and is seldom needed to tell.
  if (isCurrent(draft)) return null;
  // A formatter's plug-in may change more than layout, such as the order of imports.
  const output = await formatted(draft);
  return isCurrent(output) ? null : output;
}

/** Null where there is no file to read. Reading a pipe or a device would wait for ever. */
function textAt(path: string): string | null {
  try {
    return statSync(path).isFile() ? readFileSync(path, "utf8") : null;
  } catch {
    return null;
  }
}
