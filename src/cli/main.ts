// Only commander is loaded up front; each command loads what it needs.

import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { editDistance } from "../analysis/edit-distance.js";
import { ADDITIONS, EXAMPLE_ENTRIES } from "./additions.js";
import { reportFailure } from "./crashes.js";
import type { FormatFlags } from "./format.js";
import type { GenerateFlags } from "./generate.js";
import type { Mode } from "./jobs.js";
import type { ParseFlags } from "./parse.js";
import { EXIT, Refusal, reportError } from "./terminal.js";

export async function main(args: string[]): Promise<void> {
  try {
    const program = commandLine();
    if (args.length === 0) program.help({ error: true });
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError)
      process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.wrongCall;
    else reportFailure(error);
  }
}

function commandLine(): Command {
  const { version } = createRequire(import.meta.url)("gen-parser/package.json") as {
    version: string;
  };
  const program = new Command("gen-parser")
    .description("Turns a grammar into one readable, typed TypeScript parser.")
    .usage("<grammar> [options]\n       gen-parser <command> [options]")
    .version(version, "-V, --version", "show the version")
    .exitOverride()
    .enablePositionalOptions()
    .helpCommand("help [command]", "show a command's help")
    .helpOption("-h, --help", "show this help")
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({
      outputError: (text) =>
        reportError(
          text
            .replace(/^error: /, "")
            .trim()
            .replace("\n(", " ("),
          EXIT.wrongCall,
        ),
    });
  addBuild(program);
  addParse(program);
  addFormat(program);
  addTest(program);
  addExplain(program);
  addSample(program);
  addDiagram(program);
  addImport(program);
  addLsp(program, version);
  addPlayground(program);
  // Last, since a subcommand inherits the settings that its parent has when it is added.
  addGenerate(program);
  return program;
}

function addGenerate(program: Command): void {
  program
    .argument("<grammar>", "the grammar file")
    .allowExcessArguments()
    .option(
      "-o, --output <file>",
      "where to write the parser: .ts, or .js, .mjs or .cjs with declarations beside it; standard output without it",
    );
  for (const [name, help] of Object.entries(ADDITIONS)) program.option(`--${name}`, help);
  withModes(program)
    .addHelpText(
      "after",
      examples(
        "grammar.peg -o parser.ts",
        "grammar.peg -o parser.ts --check",
        "grammar.peg -o parser.js --walker --watch",
        "build",
        "parse grammar.peg input.txt",
        "parse --help",
      ),
    )
    .action(async (grammar: string, flags: GenerateFlags) => {
      refuseStrayWords(program);
      const { generateCommand } = await import("./generate.js");
      await generateCommand(grammar, flags);
    });
}

function addBuild(program: Command): void {
  withModes(program.command("build"))
    .description('generate every parser that package.json lists under "gen-parser"')
    .addHelpText("after", `\nIn package.json:\n  ${EXAMPLE_ENTRIES}`)
    .addHelpText("after", examples("build", "build --check", "build --watch"))
    .action(async (mode: Mode) => {
      const { buildCommand } = await import("./build.js");
      await buildCommand(mode);
    });
}

function withModes(command: Command): Command {
  return command
    .option("--check", "write nothing; fail with a diff if the output is out of date")
    .addOption(
      new Option("--watch", "write again when the grammar or its imports change").conflicts(
        "check",
      ),
    )
    .option("--exact", "count an output as out of date even if only its layout differs");
}

/** What is no subcommand is taken for a grammar, so a mistyped one arrives here. */
function refuseStrayWords({ args: [first = "", second], commands }: Command): void {
  if (/^\w+$/.test(first) && !existsSync(first)) {
    const meant = commands.find((command) => editDistance(command.name(), first) <= 2);
    if (meant) throw new Refusal(`unknown command '${first}' (Did you mean ${meant.name()}?)`);
    if (second !== undefined) throw new Refusal(`unknown command '${first}'; --help lists them`);
  }
  if (second !== undefined)
    throw new Refusal(`unexpected argument '${second}'; give one grammar, and the output after -o`);
}

function addParse(program: Command): void {
  program
    .command("parse")
    .description("run a grammar on files, and print their values as JSON")
    .argument("<grammar>", "the grammar file")
    .argument("<files...>", "the inputs; - is standard input")
    .option("--start <rule>", "the rule to start from, one of those in %start")
    .option("--trace", "show the rules tried, on standard error")
    .option("--max-depth <levels>", "how deeply the input may nest", wholeNumber)
    .addHelpText(
      "after",
      examples("parse grammar.peg input.txt", "parse grammar.peg - --start Expr --trace"),
    )
    .action(async (grammar: string, paths: string[], flags: ParseFlags) => {
      const { parseCommand } = await import("./parse.js");
      await parseCommand(grammar, paths, flags);
    });
}

function addFormat(program: Command): void {
  program
    .command("format")
    .description("lay out files of a grammar's language")
    .argument("<grammar>", "the grammar file")
    .argument("<files...>", "the inputs; - is standard input")
    .option("--write", "replace each file, instead of writing to standard output")
    .addOption(
      new Option("--check", "write nothing; fail and name the files that would change").conflicts(
        "write",
      ),
    )
    .option("--width <columns>", "the line width; 80 without it", positiveNumber)
    .option(
      "--indent <spaces>",
      'one step of indentation, a number or "tab"; 2 without it',
      indentation,
    )
    .option("--start <rule>", "the rule to start from, one of those in %start")
    .addHelpText(
      "after",
      examples(
        "format grammar.peg input.txt",
        "format grammar.peg src/*.conf --write --indent tab",
      ),
    )
    .action(async (grammar: string, paths: string[], flags: FormatFlags) => {
      const { formatCommand } = await import("./format.js");
      await formatCommand(grammar, paths, flags);
    });
}

function addExplain(program: Command): void {
  program
    .command("explain")
    .description("show each rule's type, and how it is parsed")
    .argument("<grammar>", "the grammar file")
    .argument("[rules...]", "the rules to show; all without it")
    .addHelpText("after", examples("explain grammar.peg", "explain grammar.peg Statement Expr"))
    .action(async (grammar: string, rules: string[]) => {
      const { explainCommand } = await import("./explain.js");
      explainCommand(grammar, rules);
    });
}

function addDiagram(program: Command): void {
  program
    .command("diagram")
    .description("draw a grammar as one HTML page of railroad diagrams")
    .argument("<grammar>", "the grammar file")
    .option("-o, --output <file>", "where to write the page; standard output without it")
    .addHelpText("after", examples("diagram grammar.peg -o grammar.html"))
    .action(async (grammar: string, flags: { output?: string }) => {
      const { diagramCommand } = await import("./diagram.js");
      diagramCommand(grammar, flags);
    });
}

function addTest(program: Command): void {
  program
    .command("test")
    .description("run fixture files against a grammar")
    .argument("<grammar>", "the grammar file")
    .argument("<fixtures...>", "fixture files, or folders to search for *.txt")
    .option("--update", "write what the parser gives into the fixtures")
    .option("--coverage", "list the alternatives that no case reaches")
    .addHelpText(
      "after",
      examples("test grammar.peg fixtures", "test grammar.peg fixtures --update"),
    )
    .action(async (grammar: string, paths: string[], { update = false, coverage = false }) => {
      const { testCommand } = await import("./test.js");
      await testCommand(grammar, paths, { update, coverage });
    });
}

function addSample(program: Command): void {
  program
    .command("sample")
    .description("make valid inputs, as a JSON array of strings")
    .argument("<grammar>", "the grammar file")
    .option(
      "--count <number>",
      "how many inputs to make; without it, enough to reach every alternative",
      wholeNumber,
    )
    .option("--seed <number>", "the same seed gives the same inputs; 0 without it", wholeNumber)
    .option("--start <rule>", "the rule to start from")
    .addHelpText("after", examples("sample grammar.peg --count 5 --seed 1"))
    .action(async (grammar: string, flags: { count?: number; seed?: number; start?: string }) => {
      const { sampleCommand } = await import("./sample.js");
      await sampleCommand(grammar, flags);
    });
}

function addImport(program: Command): void {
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
    .option("--start <rules>", "EBNF, ABNF: the rules to start from, with commas", (list) =>
      list.split(","),
    )
    .option("--skip", "EBNF, ABNF: allow whitespace between tokens")
    .option("--no-skip", "EBNF, ABNF: allow only the whitespace that the rules spell out")
    .option("--ignore-case", "EBNF, ABNF: match keywords in either case")
    .option("--cache", "Peggy: let results be remembered although code has side effects")
    .addHelpText("after", examples("import old.peggy -o grammar.peg", "import uri.txt --from abnf"))
    .action(async (path: string, flags: { output?: string; from?: "peggy" | "ebnf" | "abnf" }) => {
      const { importCommand } = await import("./import.js");
      await importCommand(path, flags);
    });
}

function addLsp(program: Command, version: string): void {
  program
    .command("lsp")
    .description("start a language server for grammar files, or for one grammar's language")
    .argument("[grammar]", "the grammar whose language to serve; .peg files are served without it")
    .option("--start <rule>", "the rule to start from, one of those in %start")
    .option("--width <columns>", "the line width for formatting; 80 without it", wholeNumber)
    .option("--stdio", "talk over standard input and output, as it does anyway")
    // The protocol recommends this flag, and the library reads it from the arguments itself.
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .addHelpText("after", examples("lsp --stdio", "lsp grammar.peg --stdio"))
    .action(async (grammar: string | undefined, flags: { start?: string; width?: number }) => {
      const { lspCommand } = await import("./lsp.js");
      await lspCommand(grammar, flags, version);
    });
}

function addPlayground(program: Command): void {
  program
    .command("playground")
    .description("write one HTML page in which to edit a grammar and try input")
    .argument("[grammar]", "the grammar that the page opens with; an example without it")
    .option("-o, --output <file>", "where to write the page; standard output without it")
    .option("--input <file>", "the input that the page opens with")
    .addHelpText(
      "after",
      examples("playground -o page.html", "playground grammar.peg --input input.txt -o page.html"),
    )
    .action(async (grammar: string | undefined, flags: { output?: string; input?: string }) => {
      const { playgroundCommand } = await import("./playground.js");
      await playgroundCommand(grammar, flags);
    });
}

function examples(...calls: string[]): string {
  return ["\nExamples:", ...calls.map((call) => `  gen-parser ${call}`)].join("\n");
}

function positiveNumber(text: string): number {
  if (/^0+$/.test(text)) throw new InvalidArgumentError("It must be above 0.");
  return wholeNumber(text);
}

function indentation(text: string): number | "\t" {
  if (["tab", "\t", "\\t"].includes(text)) return "\t";
  if (/^\d{1,2}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a number of spaces up to 99, or "tab".');
}

function wholeNumber(text: string): number {
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidArgumentError("It must be a whole number.");
}
