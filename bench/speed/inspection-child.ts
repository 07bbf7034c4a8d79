import { existsSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { serve } from "../support/child.js";
import { readText } from "../support/corpus.js";
import { digest } from "./digest.js";
import { type Job, loadEntry } from "./entry.js";

export interface InspectionJob extends Job {
  wantsDigests: boolean;
}

export interface Inspection {
  /** How far resident memory rose during the first parse, in bytes. */
  peak: number;
  /** What the results keep alive after garbage collection, in bytes. */
  retained: number;
  /** One for each file. */
  digests: string[];
}

serve(async ({ contestant, files, wantsDigests }: InspectionJob): Promise<Inspection> => {
  const entry = await loadEntry(contestant);
  const sources = files.map(readText);
  const liveBefore = await liveBytes();
  const residentBefore = process.memoryUsage.rss();
  const parsed = sources.map((source) => ({ source, result: entry.parse(source) }));
  const peak = peakResidentBytes() - residentBefore;
  const retained = (await liveBytes()) - liveBefore;
  const digests = parsed.flatMap(({ result, source }) =>
    wantsDigests ? digest(entry.comparable(result, source)) : [],
  );
  return { peak, retained, digests };
});

async function liveBytes(): Promise<number> {
  if (gc === undefined) throw new Error("Node needs --expose-gc");
  // V8 holds on to a finished parse's working data until its background jobs have ended.
  for (let round = 0; round < 3; round++) {
    await setTimeout(25);
    gc();
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** On Linux `maxRSS` starts at the parent's size, so the kernel's own figure is preferred. */
function peakResidentBytes(): number {
  const status = existsSync("/proc/self/status") ? readText("/proc/self/status") : "";
  return Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS) * 1024;
}
