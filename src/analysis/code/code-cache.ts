// Compiling the TypeScript compiler is much of a run's time, so the command keeps what V8 made of
// it for the next run. Node's own compile cache needs version 22, and holds only what runs on
// loading; this one is written at exit, with every function that has run.

import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { Script } from "node:vm";

/** Smaller files are left to Node. */
const LARGE_FILE_BYTES = 500_000;

let isKeeping = false;

/** For the command alone: the library writes nothing. */
export function keepCompiledCode(): void {
  isKeeping = true;
}

/** As `require(name)` in the file `from`, for a CommonJS package that is loaded only once. */
export function requireLarge(from: string, name: string): unknown {
  const require = createRequire(from);
  const path = require.resolve(name);
  const cachePath = isKeeping ? cachePathOf(path) : null;
  if (cachePath === null) return require(name);
  const cachedData = attempt(() => readFileSync(cachePath));
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(path, "utf8")}\n})`;
  const script = new Script(source, { filename: path, ...(cachedData && { cachedData }) });
  if (!cachedData || script.cachedDataRejected)
    process.once("exit", () => attempt(() => save(cachePath, script.createCachedData())));
  const module = { exports: {} };
  const run = script.runInThisContext() as (...parts: unknown[]) => void;
  run(module.exports, (inner: string) => requireLarge(path, inner), module, path, dirname(path));
  return module.exports;
}

/** In the node_modules that holds the file, so that whoever can write the one could write the other. */
function cachePathOf(path: string): string | null {
  const end = path.indexOf(`${sep}node_modules${sep}`);
  const stats = isAbsolute(path) && end >= 0 ? statSync(path) : null;
  if (!stats || stats.size < LARGE_FILE_BYTES) return null;
  const version = [process.version, process.arch, stats.size, Math.round(stats.mtimeMs)].join("-");
  return join(path.slice(0, end), "node_modules/.cache/gen-parser", `${basename(path)}-${version}`);
}

/** In one step, since another run may be reading it. */
function save(path: string, data: Buffer): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, data);
  renameSync(`${path}.${process.pid}`, path);
}

/** A cache that is missing or cannot be written costs only time. */
function attempt<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}
