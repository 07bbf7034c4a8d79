// Tells when a grammar or one of its imports has changed. It polls by path, which unlike a watch on
// the file itself survives saving by renaming, and notices a file that did not exist.

import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Diagnostics } from "../grammar/diagnostics.js";
import { readTextFile, UnreadableFile } from "../grammar/files.js";
import { loadGrammar } from "../grammar/load.js";
import { sourceFile } from "../grammar/source.js";

const POLL_MILLISECONDS = 100;

/** The version of each file, by path. */
export type Snapshot = Map<string, string>;

/** Covers missing imports too. */
export function snapshotOf(grammarPath: string): Snapshot {
  const snapshot: Snapshot = new Map();
  const read = (path: string): string => {
    snapshot.set(path, versionOf(path));
    return readTextFile(path);
  };
  try {
    loadGrammar(sourceFile(grammarPath, read(grammarPath)), read, new Diagnostics());
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
  }
  return snapshot;
}

export function snapshotOfFiles(paths: string[]): Snapshot {
  return new Map(paths.map((path) => [path, versionOf(path)]));
}

export function hasChanged(snapshot: Snapshot): boolean {
  return [...snapshot].some(([path, version]) => versionOf(path) !== version);
}

/** Waits until a file differs from its snapshot, and then until the saving is over. */
export async function nextChange(snapshots: Snapshot[]): Promise<void> {
  const versions = snapshots.flatMap((snapshot) => [...snapshot]);
  const original = versions.map(([, version]) => version).join();
  for (let previous = original; ;) {
    await sleep(POLL_MILLISECONDS);
    const current = versions.map(([path]) => versionOf(path)).join();
    if (current !== original && current === previous) return;
    previous = current;
  }
}

function versionOf(path: string): string {
  try {
    const { ino, size, ctimeNs, mtimeNs } = statSync(path, { bigint: true });
    return `${ino} ${size} ${ctimeNs} ${mtimeNs}`;
  } catch {
    return "missing";
  }
}
