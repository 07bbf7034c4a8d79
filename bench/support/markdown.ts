import { readFileSync } from "node:fs";
import { arch, availableParallelism, cpus, loadavg, totalmem, type } from "node:os";
import { inPackages } from "./paths.js";

export function printBlock(text: string): void {
  console.log(`${text}\n`);
}

/** The first column is aligned left, and the others, being figures, right. */
export function printTable(head: readonly string[], rows: readonly (readonly string[])[]): void {
  const cells = [head, ...rows].map((row) => row.map((cell) => cell.replaceAll("|", "\\|")));
  const widths = head.map((_, column) =>
    Math.max(3, ...cells.map((row) => row[column]?.length ?? 0)),
  );
  const padded = cells.map((row) =>
    widths.map((width, column) =>
      column === 0 ? (row[0] ?? "").padEnd(width) : (row[column] ?? "").padStart(width),
    ),
  );
  const rule = widths.map((width, column) => "-".repeat(width - 1) + (column === 0 ? "-" : ":"));
  const lines = padded.toSpliced(1, 0, rule).map((row) => `| ${row.join(" | ")} |`);
  printBlock(lines.join("\n"));
}

export function printMachine(packages: readonly string[]): void {
  const processor = `${cpus()[0]?.model.trim() ?? arch()}, ${availableParallelism()} cores`;
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const software = [`Node ${process.versions.node}`, ...packages.map(withVersion)].join(", ");
  const load = `load ${loadavg()[0]?.toFixed(1)} at the start`;
  printBlock(`${processor}, ${memory}, ${type()} ${arch()}, ${load}. ${software}.`);
}

function withVersion(name: string): string {
  const manifest = readFileSync(inPackages(name, "package.json"), "utf8");
  return `${name} ${(JSON.parse(manifest) as { version: string }).version}`;
}

export function milliseconds(value: number): string {
  return `${value.toFixed(value < 100 ? 1 : 0)} ms`;
}

export function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(1)} MB`;
}

export function times(ratio: number): string {
  return `${ratio.toFixed(2)}×`;
}

export function percent(share: number): string {
  return `${(share * 100).toFixed(1)}%`;
}

export function count(value: number): string {
  return value.toLocaleString("en-US");
}

export function verdict(met: boolean): string {
  return met ? "met" : "MISSED";
}
