import { spawn } from "node:child_process";
import { once } from "node:events";
import { statSync } from "node:fs";
import type { Readable } from "node:stream";
import { inProject } from "../support/paths.js";
import { median } from "../support/statistics.js";
import type { Workspace } from "../support/workspace.js";
import type { Case } from "./cases.js";

export interface Measurement {
  inputBytes: number;
  outputBytes: number;
  milliseconds: number;
}

/** Throws unless every run ends as it should, with all of its output. */
export async function measure(
  { title, grammar, flags, input, marker, status }: Case,
  items: number,
  turns: number,
  workspace: Workspace,
): Promise<Measurement> {
  const inputPath = workspace.write("input", input(items));
  const call = [inProject("bin/gen-parser.js"), "parse", workspace.write("grammar.peg", grammar)];
  const samples: number[] = [];
  let outputBytes = 0;
  while (samples.length < turns) {
    const start = performance.now();
    const child = spawn(process.execPath, [...call, inputPath, ...flags], {
      env: { ...process.env, NODE_OPTIONS: "" },
    });
    const [stdout, stderr, [code, signal]] = await Promise.all([
      tally(child.stdout, marker.text),
      tally(child.stderr, marker.text),
      once(child, "close"),
    ]);
    samples.push(performance.now() - start);
    const { markers } = { stdout, stderr }[marker.stream];
    if (code !== status || markers !== items)
      throw new Error(`${title} ended with ${code ?? signal} after ${markers} of ${items} items`);
    outputBytes = stdout.bytes + stderr.bytes;
  }
  return { inputBytes: statSync(inputPath).size, outputBytes, milliseconds: median(samples) };
}

/** The output may be longer than a string can be. */
async function tally(
  stream: Readable,
  marker: string,
): Promise<{ bytes: number; markers: number }> {
  const counts = { bytes: 0, markers: 0 };
  let tail = "";
  for await (const chunk of stream.setEncoding("latin1") as AsyncIterable<string>) {
    const text = tail + chunk;
    counts.bytes += chunk.length;
    counts.markers += text.split(marker).length - 1;
    tail = text.slice(1 - marker.length);
  }
  return counts;
}
