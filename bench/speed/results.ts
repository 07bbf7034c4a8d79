import { geometricMean } from "../support/statistics.js";
import type { Contestant } from "./contestants.js";
import type { Measurement } from "./measure.js";
import type { Task } from "./tasks.js";

/** One contestant's measurements, in the order of the inputs. */
export interface Result {
  contestant: Contestant;
  measurements: Measurement[];
  /** Megabytes a second, as a geometric mean over the inputs. */
  throughput: number;
}

export function resultsOf(task: Task, all: readonly Measurement[]): Result[] {
  const contestants = new Set(all.map(({ contestant }) => contestant));
  return [...contestants]
    .filter((contestant) => contestant.task === task)
    .map((contestant) => {
      const measurements = all.filter((measurement) => measurement.contestant === contestant);
      const rates = measurements.map(({ input, time }) => input.bytes / 1000 / time);
      return { contestant, measurements, throughput: geometricMean(rates) };
    });
}
