// Follows the tutorial: a block after "`name`:" is a file, and a console block is run.

import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, read, ROOT, runWith } from "../cli/support.js";
import { strictErrors } from "../support/strict.js";

const TSX = join(ROOT, "node_modules/tsx/dist/cli.mjs");
const PROGRAMS = {
  "gen-parser": (cwd, input, args) => runWith({ input }, cwd, ...args),
  tsx: (cwd, input, args) =>
    spawnSync(process.execPath, [TSX, ...args], { cwd, input, encoding: "utf8" }),
};
const NODE_TYPES =
  'declare module "node:fs" { export function readFileSync(a: string, b: string): string; }\ndeclare const console: { log(value: unknown): void };';

function patched(text, diff) {
  for (const [, before, after] of diff.matchAll(/^-(.*\n)\+(.*\n)/gm)) {
    expect(text).toContain(before);
    text = text.replace(before, after);
  }
  return text;
}

async function replay(session, cwd) {
  let shown = "";
  for (const [line, input, program, call] of session.matchAll(
    /^\$ (?:printf '(.*)' \| )?npx (\S+) (.*)\n/gm,
  )) {
    const { stdout, stderr, status } = await PROGRAMS[program](cwd, input, call.split(" "));
    expect(status, line + stderr).toBe(0);
    shown += line + stdout + stderr;
  }
  return shown;
}

test("the tutorial works as written, and its programs pass the strict compiler", async () => {
  const page = read(ROOT, "docs/tutorial.md").replaceAll("\r\n", "\n");
  const folder = folderWith({ "package.json": '{ "type": "module" }' });
  let sessions = 0;
  for (const [, name, kind, text] of page.matchAll(/(?:`(\S+)`:\n\n)?^```(\w+)\n([^]*?)^```$/gm)) {
    if (name) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), kind === "diff" ? patched(read(folder, name), text) : text);
    }
    if (kind !== "console") continue;
    sessions++;
    expect.soft(await replay(text, folder)).toBe(text);
    const [program] = /\w+\.ts(?=\n)/.exec(text.split("npx tsx")[1] ?? "") ?? [];
    if (!program) continue;
    const files = ["budget.ts", "evaluate.ts", program].map((file) => [file, read(folder, file)]);
    expect(strictErrors({ ...Object.fromEntries(files), "node.d.ts": NODE_TYPES })).toEqual([]);
  }
  expect(sessions).toBe(page.split("```console").length - 1);
});
