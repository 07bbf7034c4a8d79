// Only commander is loaded up front; each command loads what it needs.

import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import type { GenerateFlags } from "./generate.js";
import { EXIT, Refusal, reportError } from "./terminal.js";

export async function main(args: string[]): Promise<void> {
  try {
    await commandLine().parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError)
      process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.wrongCall;
    else if (error instanceof Refusal) reportError(error.message, error.status);
    else throw error;
  }
}

function commandLine(): Command {
  const { version } = createRequire(import.meta.url)("gen-parser/package.json") as {
    version: string;
  };
  return new Command("gen-parser")
    .description("Turns a grammar into one readable, typed TypeScript parser.")
    .version(version)
    .exitOverride()
    .argument("<grammar>", "the grammar file")
    .option("-o, --output <file>", "where to write the parser; standard output without it")
    .option("--check", "write nothing, and fail with a diff if the output file is out of date")
    .addHelpText(
      "after",
      "\nExamples:\n  gen-parser grammar.peg -o parser.ts\n  gen-parser grammar.peg -o parser.ts --check",
    )
    .action(async (grammar: string, flags: GenerateFlags) => {
      const { generateCommand } = await import("./generate.js");
      await generateCommand(grammar, flags);
    });
}
