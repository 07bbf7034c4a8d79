import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { inject } from "vitest";
import { readTextFile } from "../../src/grammar/files.js";
import { report } from "../checks/report.js";

/** Writes the files into a new folder, and gives the arguments that compile its main.peg. */
export function project(files): [string, { grammarPath: string; outputPath: string }] {
  const folder = mkdtempSync(join(inject("scratch" as never), "é p"));
  for (const [name, content] of Object.entries<any>(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  const grammarPath = join(folder, "main.peg");
  return [readTextFile(grammarPath), { grammarPath, outputPath: join(folder, "out", "parser.ts") }];
}

export function messages(files): string[] {
  const [text, options] = project(files);
  const lines = report(text, options)
    .replaceAll(dirname(options.grammarPath) + sep, "")
    .split("\n");
  return lines.filter((line) => !/^ +\d* \|/.test(line));
}
