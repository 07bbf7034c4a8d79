import { serve } from "../support/child.js";
import { loadTolerant, type LocatedError } from "../support/modules.js";
import type { ScalingCase } from "./scaling-cases.js";

export interface ScalingJob extends ScalingCase {
  module: string;
  parts: number;
}

export interface ScalingRun {
  time: number;
  errors: number;
}

// One very quick parse is too noisy to divide by.
const SHORTEST_TURN_MILLISECONDS = 50;

serve(async ({ module, head, part, tail, parts }: ScalingJob): Promise<ScalingRun> => {
  const { parseTolerant } = await loadTolerant(module);
  // Through a buffer, for a flat string like one read from a file.
  const source = Buffer.from(head + part.repeat(parts) + tail).toString();
  const start = performance.now();
  let errors = 0;
  let passes = 0;
  do {
    errors = countLocated(parseTolerant(source).errors);
    passes++;
  } while (performance.now() - start < SHORTEST_TURN_MILLISECONDS);
  return { time: (performance.now() - start) / passes, errors };
});

/** Reading the places counts a parser's work on them even where it is put off until then. */
function countLocated(errors: readonly LocatedError[]): number {
  if (errors.length === 0) throw new Error("invalid input gave no error");
  if (!errors.every(({ line, column }) => line >= 1 && column >= 1)) {
    throw new Error("an error has no line or column");
  }
  return errors.length;
}
