// How many lines the flags add to a module.

import { generate } from "../../src/index.js";
import { readText } from "../support/corpus.js";
import { count, printBlock, printTable, verdict } from "../support/markdown.js";
import { inProject } from "../support/paths.js";

const MAX_PRINTER_LINES = 900;

export async function reportSize(): Promise<void> {
  const grammarPath = inProject("grammars", "examples", "settings.peg");
  const linesWith = async (flags: object): Promise<number> => {
    const { code } = await generate(readText(grammarPath), { grammarPath, ...flags });
    if (code === null) throw new Error("settings.peg has an error.");
    return code.split("\n").length;
  };
  const plain = await linesWith({});
  const printer = (await linesWith({ printer: true })) - plain;
  const formatter = (await linesWith({ formatter: true })) - plain - printer;
  if (printer > MAX_PRINTER_LINES) process.exitCode = 1;
  printBlock("Lines added to the module of `settings.peg`.");
  printTable(
    ["flag", "lines", "at most", ""],
    [
      [
        "--printer",
        count(printer),
        count(MAX_PRINTER_LINES),
        verdict(printer <= MAX_PRINTER_LINES),
      ],
      ["--formatter, beyond that", count(formatter), "", ""],
    ],
  );
}
