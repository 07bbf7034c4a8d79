// Times `highlight` and `complete` against `parse`.

import { generate } from "../../src/index.js";
import { readText } from "../support/corpus.js";
import { milliseconds, printBlock, printMachine, printTable, times } from "../support/markdown.js";
import { verdict } from "../support/markdown.js";
import { note, run } from "../support/run.js";
import { Workspace } from "../support/workspace.js";
import { editorCases } from "./cases.js";
import type { EditorJob, EditorTimes } from "./timing-child.js";

const LIMIT = 5;

await run(async () => {
  const workspace = new Workspace();
  printMachine([]);
  const rows: string[][] = [];
  for (const { title, grammar, text } of editorCases()) {
    note(title);
    const moduleWith = async (editor: boolean): Promise<string> => {
      const { code } = await generate(readText(grammar), { grammarPath: grammar, editor });
      if (code === null) throw new Error(`${grammar} has errors.`);
      return workspace.transpile(workspace.write("parser.ts", code));
    };
    const job = { plain: await moduleWith(false), editor: await moduleWith(true), text };
    const child = workspace.start<EditorJob, EditorTimes>(title, "editor/timing-child.js");
    const [parsing = 0, ...ratios] = await child.ask(job).finally(() => child.stop());
    const isMet = ratios.every((ratio) => ratio <= LIMIT);
    if (!isMet) process.exitCode = 1;
    const size = `${Math.round(text.length / 1000)} kB`;
    rows.push([title, size, milliseconds(parsing), ...ratios.map(times), verdict(isMet)]);
  }
  printBlock("Medians, as multiples of `parse` on the valid text. The cursor is near the end.");
  const tasks = ["highlight", "complete", "highlight, a mistake", "complete, a mistake"];
  printTable(["input", "size", "parse", ...tasks, `at most ${LIMIT}×`], rows);
});
