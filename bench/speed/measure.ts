import { readText } from "../support/corpus.js";
import { median, spread } from "../support/statistics.js";
import type { Workspace } from "../support/workspace.js";
import type { Contestant } from "./contestants.js";
import { type Job, loadEntry } from "./entry.js";
import type { Input } from "./inputs.js";
import type { Inspection, InspectionJob } from "./inspection-child.js";
import { DETAILS } from "./tasks.js";
import type { Turn } from "./timing-child.js";

export interface Measurement extends Inspection {
  contestant: Contestant;
  input: Input;
  /** The median time of one pass over the input, in milliseconds. */
  time: number;
  spread: number;
}

export interface Effort {
  /** V8 settles early, and not always alike, on where a process allocates; more even that out. */
  processes: number;
  turns: number;
}

export interface Growth {
  small: Measurement;
  large: Measurement;
}

const WARM_UP = { milliseconds: 500 };
// Long enough to hold several parses, of which only some meet a full collection.
export const TURN = { milliseconds: 250 };
export const GROWTH_FACTOR = 10;
const GROWTH_TURNS = 3;

/** Measures contestants of one task, having checked their results against the reference's. */
export async function race(
  workspace: Workspace,
  contestants: readonly Contestant[],
  reference: Contestant,
  input: Input,
  effort: Effort,
): Promise<Measurement[]> {
  const { files } = input;
  const { difference } = DETAILS[reference.task];
  const wantsDigests = difference === undefined;
  const expected = await inspect(workspace, { contestant: reference, files, wantsDigests });
  const jobs: (Job & Inspection)[] = [];
  for (const contestant of contestants) {
    const inspection =
      contestant === reference
        ? expected
        : await inspect(workspace, { contestant, files, wantsDigests });
    if (difference && contestant !== reference) {
      const entry = await loadEntry(contestant);
      for (const source of files.map(readText)) {
        const found = difference(entry.parse(source), source);
        if (found !== null) throw new Error(`${contestant.name}, ${input.name}: ${found}`);
      }
    }
    const wrong = files.find((_, index) => inspection.digests[index] !== expected.digests[index]);
    if (wrong !== undefined) {
      throw new Error(
        `${contestant.name} and ${reference.name} give different results for ${wrong}`,
      );
    }
    jobs.push({ contestant, files, ...inspection });
  }
  return timeInTurns(workspace, jobs, input, effort);
}

export async function measureGrowth(
  workspace: Workspace,
  contestant: Contestant,
  input: Input,
  { processes, base }: { processes: number; base: number },
): Promise<Growth> {
  const jobs: (Job & Inspection)[] = [];
  for (const times of [base, base * GROWTH_FACTOR]) {
    const files = [workspace.write(`inputs/repeated-${times}`, input.repeated(times))];
    const inspection = await inspect(workspace, { contestant, files, wantsDigests: false });
    jobs.push({ contestant, files, ...inspection });
  }
  const [small, large] = await timeInTurns(workspace, jobs, input, {
    processes,
    turns: GROWTH_TURNS,
  });
  return { small: small!, large: large! };
}

/** A process of its own, as forced collections would change how V8 allocates in the timed one. */
function inspect(workspace: Workspace, job: InspectionJob): Promise<Inspection> {
  return workspace
    .start<InspectionJob, Inspection>(job.contestant.name, "speed/inspection-child.js")
    .askOnce(job);
}

async function timeInTurns(
  workspace: Workspace,
  jobs: readonly (Job & Inspection)[],
  input: Input,
  { processes, turns }: Effort,
): Promise<Measurement[]> {
  const rounds: number[][][] = [];
  while (rounds.length < processes) rounds.push(await sample(workspace, jobs, turns));
  return jobs.map(({ contestant, peak, retained, digests }, index) => {
    const samples = rounds.flatMap((round) => round[index] ?? []);
    return {
      contestant,
      input,
      peak,
      retained,
      digests,
      time: median(samples),
      spread: spread(samples),
    };
  });
}

/** Only one process works at a time, and a slow spell of the machine falls on all alike. */
async function sample(
  workspace: Workspace,
  jobs: readonly Job[],
  turns: number,
): Promise<number[][]> {
  const runners = jobs.map(({ contestant, files }) => ({
    job: { contestant, files },
    child: workspace.start<Turn, number>(contestant.name, "speed/timing-child.js"),
    samples: [] as number[],
  }));
  try {
    for (const { child, job } of runners) await child.ask({ ...job, ...WARM_UP });
    for (let turn = 0; turn < turns; turn++) {
      for (const { child, job, samples } of runners) {
        samples.push(await child.ask({ ...job, ...TURN }));
      }
    }
  } finally {
    for (const { child } of runners) child.stop();
  }
  return runners.map(({ samples }) => samples);
}
