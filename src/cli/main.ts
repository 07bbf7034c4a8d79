// Only commander is loaded up front; each command loads what it needs.

import { createRequire } from "node:module";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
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
  const program = new Command("gen-parser")
    .description("Turns a grammar into one readable, typed TypeScript parser.")
    .version(version)
    .exitOverride()
    .enablePositionalOptions()
    .argument("<grammar>", "the grammar file")
    .option("-o, --output <file>", "where to write the parser; standard output without it")
    .option("--printer", "add print(), which turns a tree back into text")
    .option("--walker", "add walk(), which visits every node")
    .option("--check", "write nothing, and fail with a diff if the output file is out of date")
    .addHelpText("after", examples("grammar.peg -o parser.ts", "grammar.peg -o parser.ts --check"))
    .action(async (grammar: string, flags: GenerateFlags) => {
      const { generateCommand } = await import("./generate.js");
      await generateCommand(grammar, flags);
    });

  program
    .command("test")
    .description("run fixture files against a grammar")
    .argument("<grammar>", "the grammar file")
    .argument("<fixtures...>", "fixture files, or folders of them")
    .option("--update", "write what the parser gives into the fixtures", false)
    .option("--coverage", "list the parts of the grammar that no fixture reaches", false)
    .addHelpText(
      "after",
      examples("test grammar.peg fixtures", "test grammar.peg fixtures --update"),
    )
    .action(
      async (grammar: string, paths: string[], flags: { update: boolean; coverage: boolean }) => {
        const { testCommand } = await import("./test.js");
        await testCommand(grammar, paths, flags);
      },
    );

  program
    .command("sample")
    .description("make valid inputs, as a JSON array of strings")
    .argument("<grammar>", "the grammar file")
    .option("--count <number>", "how many inputs to make", wholeNumber)
    .option("--seed <number>", "the same seed gives the same inputs", wholeNumber)
    .option("--start <rule>", "the rule to start from")
    .addHelpText("after", examples("sample grammar.peg --count 5 --seed 1"))
    .action(async (grammar: string, flags: { count?: number; seed?: number; start?: string }) => {
      const { sampleCommand } = await import("./sample.js");
      await sampleCommand(grammar, flags);
    });

  program
    .command("import")
    .description("convert a Peggy, EBNF or ABNF grammar")
    .argument("<file>", "the grammar to convert")
    .option("-o, --output <file>", "where to write the grammar; standard output without it")
    .addOption(
      new Option("--from <format>", "its format; by its extension without it").choices([
        "peggy",
        "ebnf",
        "abnf",
      ]),
    )
    .addHelpText("after", examples("import old.peggy -o grammar.peg", "import uri.txt --from abnf"))
    .action(async (path: string, flags: { output?: string; from?: "peggy" | "ebnf" | "abnf" }) => {
      const { importCommand } = await import("./import.js");
      await importCommand(path, flags);
    });
  return program;
}

function examples(...calls: string[]): string {
  return ["\nExamples:", ...calls.map((call) => `  gen-parser ${call}`)].join("\n");
}

function wholeNumber(text: string): number {
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidArgumentError("It must be a whole number.");
}
