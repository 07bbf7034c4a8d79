import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Command } from "commander";
import { generate } from "../../src/index.js";
import { readText } from "../support/corpus.js";
import { count, printBlock, printTable, verdict } from "../support/markdown.js";
import { inModels, inProject } from "../support/paths.js";
import { note, run } from "../support/run.js";
import { sum } from "../support/statistics.js";
import { TRIALS } from "../trials/languages.js";
import { changedLines, EDITS, NEW_RULE, SMALL_EDIT } from "./edits.js";
import { functionSizes } from "./sizes.js";

type Row = [title: string, value: number, limit: number];

const options = new Command("bench:reading")
  .description("Measures the size of generated parsers without %recover, and of their diffs.")
  .option("--keep <folder>", "write the parsers there, to read them")
  .option("--no-edits", "leave out the diffs")
  .parse()
  .opts<{ keep?: string; edits: boolean }>();

await run(async () => {
  const rows: Row[] = [];
  if (existsSync(inModels("script.peg"))) {
    const script = await unmarkedParser(inModels("script.peg"));
    const methods = functionSizes(script).filter(({ name }) => name.startsWith(".parse"));
    rows.push(
      ["script.peg: lines of the module", lineCount(script), 950],
      ["script.peg: lines of its parse… methods", sum(methods.map(({ lines }) => lines)), 240],
      ...extremes("script.peg", script, 40, 3),
    );
  } else note("script.peg is missing, and is left out.");
  for (const { grammar } of TRIALS)
    rows.push(...extremes(basename(grammar), await unmarkedParser(grammar), 50, 4));
  const settings = await unmarkedParser(inProject("grammars/examples/settings.peg"));
  rows.push(["settings.peg: lines of the module", lineCount(settings), 500]);
  if (options.edits) rows.push(...(await largestDiffs()));
  printBlock("# Size and diffs");
  printTable(
    ["without `%recover`", "now", "at most", ""],
    rows.map(([title, value, limit]) => [
      title,
      count(value),
      count(limit),
      verdict(value <= limit),
    ]),
  );
});

function extremes(grammar: string, code: string, maxLines: number, maxNesting: number): Row[] {
  const sizes = functionSizes(code);
  const row = (title: string, key: "lines" | "nesting", limit: number): Row => {
    const most = sizes.reduce((one, other) => (other[key] > one[key] ? other : one));
    return [`${grammar}: ${title} (${most.name.replace(".", "")})`, most[key], limit];
  };
  return [
    row("longest function", "lines", maxLines),
    row("deepest nesting", "nesting", maxNesting),
  ];
}

async function largestDiffs(): Promise<Row[]> {
  const largest = new Map<number, number>();
  for (const [name, edits] of Object.entries(EDITS)) {
    const path = inProject("grammars", `${name}.peg`);
    const grammar = unmarked(path);
    const before = await parserOf(grammar, path);
    for (const [title, limit, from, to] of edits) {
      const edited = grammar.replace(from, () => to);
      if (edited === grammar) throw new Error(`${name}.peg has no place for ${title}`);
      const { length } = changedLines(before, await parserOf(edited, path));
      largest.set(limit, Math.max(length, largest.get(limit) ?? 0));
    }
  }
  return [
    ["lines changed by an edit within a rule", largest.get(SMALL_EDIT) ?? 0, SMALL_EDIT],
    ["lines changed by a new rule", largest.get(NEW_RULE) ?? 0, NEW_RULE],
  ];
}

async function unmarkedParser(path: string): Promise<string> {
  const code = await parserOf(unmarked(path), path);
  if (options.keep !== undefined) {
    mkdirSync(options.keep, { recursive: true });
    writeFileSync(join(options.keep, `${basename(path, ".peg")}.ts`), code);
  }
  return code;
}

function unmarked(path: string): string {
  return readText(path).replace(/\s*%recover(\s+until\s+("[^"]*"|\w+|\([^)]*\)))?/g, "");
}

async function parserOf(grammar: string, grammarPath: string): Promise<string> {
  const { code, diagnostics } = await generate(grammar, {
    grammarPath,
    // Outside the project, so that lines have Prettier's default width of 80.
    outputPath: join(tmpdir(), "parser.ts"),
  });
  if (code === null) throw new Error(`${grammarPath}: ${diagnostics[0]?.message}`);
  return code;
}

function lineCount(code: string): number {
  return code.split("\n").length - 1;
}
