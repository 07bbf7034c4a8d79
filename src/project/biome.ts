import { spawnSync } from "node:child_process";
import { dirname, resolve } from "node:path";
import { installedFor, nearestFile } from "./folders.js";

export interface Biome {
  /** The folder of its configuration. */
  folder: string;
  launcher: string;
}

/** The Biome that is installed and configured for a path, if there is one. */
export function biomeFor(path: string): Biome | null {
  const configuration = nearestFile(dirname(path), "biome.json", "biome.jsonc");
  const launcher = configuration && installedFor(path, "@biomejs/biome/bin/biome");
  return configuration && launcher ? { folder: dirname(configuration), launcher } : null;
}

/** Null if Biome fails, or is set to leave this file alone, in which case it echoes the code. */
export function formatWithBiome(biome: Biome, code: string, path: string): string | null {
  const { status, stdout } = spawnSync(
    process.execPath,
    [biome.launcher, "format", `--stdin-file-path=${resolve(path)}`],
    { cwd: biome.folder, input: code, encoding: "utf8", maxBuffer: Infinity },
  );
  return status === 0 && stdout !== "" && stdout !== code ? stdout : null;
}
