import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Readable, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { inject, vi } from "vitest";
import { main } from "../../src/cli/main.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const BIN = join(ROOT, "bin/gen-parser.js");

/** Every such folder has a space and an accent in its name. */
export function folderWith(files) {
  const folder = mkdtempSync(join(inject("scratch"), "é "));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const read = (...path) => readFileSync(join(...path), "utf8");
export const lines = (...parts) => `${parts.join("\n")}\n`;

const ENV = { NO_COLOR: "", TERM: "xterm" };

/**
 * Runs the command in this process, which it borrows, so tests that call it cannot be concurrent.
 * `stream` holds what the output streams say of themselves, such as `isTTY`. With `isMerged`,
 * `stdout` gets both in the order of writing.
 */
export async function runWith(
  { input = "", env = {}, stream = {}, isMerged = false },
  cwd,
  ...args
) {
  const seen = { stdout: "", stderr: "" };
  const recorderOf = (name) => {
    const write = (text, _, done) => {
      seen[name] += text;
      done();
    };
    return Object.assign(new Writable({ write }), stream);
  };
  const streams = {
    stdin: Readable.from([Buffer.from(input)]),
    stdout: recorderOf("stdout"),
    stderr: recorderOf(isMerged ? "stdout" : "stderr"),
  };
  const [home, ownConsole] = [process.cwd(), console];
  for (const [name, own] of Object.entries(streams))
    vi.spyOn(process, name, "get").mockReturnValue(own);
  for (const [name, value] of Object.entries({ ...ENV, ...env })) vi.stubEnv(name, value);
  try {
    process.chdir(cwd);
    await main(args);
    return { status: process.exitCode ?? 0, ...seen };
  } finally {
    process.exitCode = undefined;
    process.chdir(home);
    globalThis.console = ownConsole;
    vi.unstubAllEnvs();
    vi.restoreAllMocks();
  }
}

export const run = (cwd, ...args) => runWith({}, cwd, ...args);

/** Starts the built command. `seen` fills up while it runs; `nodeArgs` go to Node itself. */
export function start(cwd, args, { env = {}, nodeArgs = [] } = {}) {
  const child = spawn(process.execPath, [...nodeArgs, BIN, ...args], {
    cwd,
    env: { ...process.env, ...ENV, ...env },
  });
  const seen = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => (seen[name] += text));
  const ended = new Promise((resolve) =>
    child.on("close", (code, signal) => resolve({ status: code ?? signal, ...seen })),
  );
  return { child, seen, ended };
}

/** As `runWith`, but the built command in a process of its own. */
export function launchWith({ input = "", ...options }, cwd, ...args) {
  const { child, ended } = start(cwd, args, options);
  child.stdin.on("error", () => {}).end(input);
  return ended;
}

export const launch = (cwd, ...args) => launchWith({}, cwd, ...args);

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
