import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(ROOT, "bin/gen-parser.js");

const scratch = mkdtempSync(join(tmpdir(), "gen-parser-"));
afterAll(() => rmSync(scratch, { recursive: true }));

/** Every such folder has a space and an accent in its name. */
export function folderWith(files) {
  const folder = mkdtempSync(join(scratch, "é "));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const read = (...path) => readFileSync(join(...path), "utf8");
export const lines = (...parts) => `${parts.join("\n")}\n`;

/** `seen` fills up while the command runs; `nodeArgs` go to Node itself. */
export function start(cwd, args, { env = {}, nodeArgs = [] } = {}) {
  const child = spawn(process.execPath, [...nodeArgs, BIN, ...args], {
    cwd,
    env: { ...process.env, NO_COLOR: "", TERM: "xterm", ...env },
  });
  const seen = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => (seen[name] += text));
  const ended = new Promise((resolve) =>
    child.on("close", (code, signal) => resolve({ status: code ?? signal, ...seen })),
  );
  return { child, seen, ended };
}

export function runWith({ input = "", ...options }, cwd, ...args) {
  const { child, ended } = start(cwd, args, options);
  child.stdin.on("error", () => {}).end(input);
  return ended;
}

export const run = (cwd, ...args) => runWith({}, cwd, ...args);

/** Node's arguments for running some code before the command. */
export const preloading = (code) => [
  "--import",
  `data:text/javascript,${encodeURIComponent(code)}`,
];

/** The result of a call that is turned down with one line. */
export const refusal = (message) => ({
  status: 2,
  stdout: "",
  stderr: `gen-parser: error: ${message}\n`,
});

export const SILENT = { status: 0, stdout: "", stderr: "" };

export const LIST = lines(
  "%skip [ \\t\\r\\n]+",
  "%start List, Item",
  'List = "[" items:(Item %recover) ** "," "]"',
  "Item = word | List",
  "token word = \\p{L}+",
);
