import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { load } from "../support/modules.js";
import { messageOf, note } from "../support/run.js";
import { median, sum } from "../support/statistics.js";
import type { Workspace } from "../support/workspace.js";
import type { Call } from "./cases.js";

/** A median in milliseconds, or why there is none. */
export type Timing = number | "failed" | "timed out";

export const PATIENCE_SECONDS = 30;
/** A call that has used this much time gets no further turns. */
export const BUDGET_SECONDS = 10;

export async function timeInTurns(
  calls: readonly Call[],
  turns: number,
  workspace: Workspace,
): Promise<Map<Call, Timing>> {
  const runners = calls.map((call) => ({ call, samples: [] as number[] }));
  const timings = new Map<Call, Timing>();
  for (let turn = 0; turn < turns; turn++) {
    for (const { call, samples } of runners) {
      if (timings.has(call) || sum(samples) > BUDGET_SECONDS * 1000) continue;
      const timing = timeOnce(call);
      if (typeof timing === "number") samples.push(timing);
      else timings.set(call, timing);
    }
  }
  for (const { call, samples } of runners) {
    if (timings.has(call)) continue;
    timings.set(call, (await outputWorks(call, workspace)) ? median(samples) : "failed");
  }
  return timings;
}

function timeOnce({ name, args, output }: Call): Timing {
  if (output !== undefined) rmSync(output.path, { force: true });
  const start = performance.now();
  const { status, stderr, error } = spawnSync(process.execPath, args, {
    encoding: "utf8",
    env: { ...process.env, NODE_OPTIONS: "" },
    stdio: ["ignore", "ignore", "pipe"],
    timeout: PATIENCE_SECONDS * 1000,
  });
  if (status === 0) return performance.now() - start;
  if (error !== undefined && "code" in error && error.code === "ETIMEDOUT") return "timed out";
  note(`${name} failed: ${error?.message ?? stderr.split("\n", 10).join("\n")}`);
  return "failed";
}

async function outputWorks({ name, output }: Call, workspace: Workspace): Promise<boolean> {
  if (output === undefined) return true;
  try {
    (await load(workspace.transpile(output.path))).parse(output.sample);
    return true;
  } catch (error) {
    note(`${name} wrote a parser that does not work: ${messageOf(error)}`);
    return false;
  }
}
