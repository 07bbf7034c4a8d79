import { serve } from "../support/child.js";
import { readText } from "../support/corpus.js";
import { type Entry, type Job, loadEntry } from "./entry.js";

export interface Turn extends Job {
  /** The turn ends with the pass that goes beyond this. */
  milliseconds: number;
}

let entry: Entry | undefined;
let sources: string[] | undefined;

// The answer is a mean over the turn, so that it includes the garbage collection a parser causes.
serve(async (turn: Turn): Promise<number> => {
  entry ??= await loadEntry(turn.contestant);
  sources ??= turn.files.map(readText);
  const start = performance.now();
  let passes = 0;
  while (performance.now() - start < turn.milliseconds) {
    for (const source of sources) entry.parse(source);
    passes++;
  }
  return (performance.now() - start) / passes;
});
