import { serve } from "../support/child.js";
import { loadTolerant } from "../support/modules.js";
import type { ScalingCase } from "./scaling-cases.js";

export interface ScalingJob extends ScalingCase {
  module: string;
  parts: number;
}

export interface ScalingRun {
  time: number;
  errors: number;
}

serve(async ({ module, head, part, tail, parts }: ScalingJob): Promise<ScalingRun> => {
  const { parseTolerant } = await loadTolerant(module);
  // Through a buffer, for a flat string like one read from a file.
  const source = Buffer.from(head + part.repeat(parts) + tail).toString();
  const start = performance.now();
  const { errors } = parseTolerant(source);
  // Reading the places counts a parser's work on them even where it is put off until then.
  const located = errors.every(({ line, column }) => line >= 1 && column >= 1);
  const time = performance.now() - start;
  if (!located) throw new Error("an error has no line or column");
  if (errors.length === 0) throw new Error("invalid input gave no error");
  return { time, errors: errors.length };
});
