import type { Additions } from "./additions.js";
import { runJob, type Job, type Mode } from "./jobs.js";
import { draftsOf, formatted } from "./outputs.js";
import { Refusal } from "./terminal.js";

export interface GenerateFlags extends Additions, Mode {
  output?: string;
}

export async function generateCommand(
  grammar: string,
  { output, check = false, watch = false, exact = false, ...additions }: GenerateFlags,
): Promise<void> {
  if (output === undefined) {
    if (check || watch)
      throw new Refusal(`--${check ? "check" : "watch"} needs an output file: add -o parser.ts`);
    for (const draft of draftsOf(grammar, null, additions) ?? [])
      process.stdout.write((await formatted(draft)).text);
    return;
  }
  const job: Job = { grammar, output, additions };
  if (!watch) return void (await runJob(job, { check, exact }));
  const { watchJob } = await import("./watch.js");
  return watchJob(job, { exact });
}
