import { hasChanged, nextChange, snapshotOf, snapshotOfFiles } from "../tools/watch.js";
import type { Snapshot } from "../tools/watch.js";
import { reportFailure } from "./crashes.js";
import { runJob, type Job, type Mode } from "./jobs.js";
import { paint } from "./terminal.js";

/** Gives what `runJob` gives. */
type Run<Own extends Job> = (job: Own) => Promise<string[] | null>;

/** Runs until the process is interrupted. */
export function watchJob(job: Job, mode: Mode): Promise<never> {
  let runs = 0;
  const run = (): Promise<string[] | null> =>
    // At the outset, a file that cannot be read or written is a mistake in the call.
    runs++ === 0 ? runJob(job, mode) : runJob(job, mode).catch(reportedAsFailure);
  return watchJobs([], () => [job], run);
}

/** As `watchJob`. The jobs are listed again when one of the files `lists` changes. */
export async function watchJobs<Own extends Job>(
  lists: string[],
  listJobs: () => Own[],
  run: Run<Own>,
): Promise<never> {
  for (;;) {
    // Each snapshot is taken first, so that an edit during a rebuild is not missed.
    const listed = snapshotOfFiles(lists);
    const jobs = listJobs();
    const snapshots = new Map<Job, Snapshot>();
    do {
      for (const job of jobs) {
        const snapshot = snapshots.get(job);
        if (snapshot && !hasChanged(snapshot)) continue;
        snapshots.set(job, snapshotOf(job.grammar));
        reportRebuild(job, await run(job), jobs.length > 1);
      }
      await nextChange([listed, ...snapshots.values()]);
    } while (!hasChanged(listed));
  }
}

function reportedAsFailure(error: unknown): null {
  reportFailure(error);
  return null;
}

function reportRebuild(job: Job, written: string[] | null, isOneOfSeveral: boolean): void {
  const time = paint("dim", new Date().toTimeString().slice(0, 8));
  const failure = `${isOneOfSeveral ? `${job.grammar} ` : ""}failed; waiting for a change`;
  const success = written?.length
    ? `${paint("green", "wrote")} ${written.join(" and ")}`
    : `${job.output} is up to date`;
  process.stderr.write(`${time} ${written ? success : paint("red", failure)}\n`);
}
