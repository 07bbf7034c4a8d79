import { Command, Option } from "commander";
import { printBlock, printMachine, printTable } from "../support/markdown.js";
import { listReader, readCount } from "../support/options.js";
import { note, run } from "../support/run.js";
import { Workspace } from "../support/workspace.js";
import type { RealFile } from "../trials/languages.js";
import { COST_HEAD, costRow } from "./cost.js";
import { judgeAll } from "./judge.js";
import { type Language, LANGUAGE_NAMES, type LanguageName } from "./languages.js";
import { LANGUAGES, ownLanguage } from "./languages.js";
import { DAMAGES, makeMutants } from "./mutants.js";
import { PEERS, type Subject, subjectOf } from "./parsers.js";
import { printFailures, SCORE_HEAD, scoreRow } from "./report.js";
import { SCALING_CASES } from "./scaling-cases.js";
import { printScaling } from "./scaling.js";

const PARTS = ["mutants", "peers", "cost", "scaling"] as const;
/** A file with longer lines is minified, so that a line of it says nothing. */
const MAX_MEAN_LINE = 200;

interface Options {
  languages: LanguageName[];
  parts: (typeof PARTS)[number][];
  own?: string[];
  half: "tuning" | "held-out";
  seed: number;
  count: number;
  show?: string | true;
  limit: number;
}

const options = new Command("bench:recovery")
  .description("Measures how well and how fast generated parsers recover from errors.")
  .option("--languages <list>", "what to measure", listReader(LANGUAGE_NAMES), [...LANGUAGE_NAMES])
  .option("--own <grammar folder [comment pattern]...>", "measure another grammar instead")
  .option("--parts <list>", "what to measure of them", listReader(PARTS), [...PARTS])
  .addOption(
    new Option("--half <half>", "which files to use; change recovery only by the tuning half")
      .choices(["tuning", "held-out"])
      .default("held-out"),
  )
  .option("--seed <number>", "which mutants to draw; tune with another one", readCount, 2024)
  .option("--count <number>", "mutants of each kind for each language", readCount, 500)
  .option("--show [pattern]", 'show failing mutants, such as "cut after" or "lost nodes"')
  .option("--limit <number>", "how many to show", readCount, 5)
  .parse()
  .opts<Options>();

await run(async () => {
  const workspace = new Workspace();
  const [grammar, folder = ".", comment] = options.own ?? [];
  const languages = grammar
    ? [ownLanguage(grammar, folder, comment)]
    : options.languages.map((name) => LANGUAGES[name]);
  printBlock("# Recovery");
  printMachine(["jsonc-parser", "@lezer/lr", "protobufjs", "google-proto-files"]);
  const [scores, costs]: [string[][], string[][]] = [[], []];
  for (const language of languages) {
    const files = filesOf(language);
    if (files.length === 0) {
      note(`There are no files for ${language.title}, which is left out.`);
      continue;
    }
    const subject = await subjectOf(language, workspace);
    if (options.parts.includes("cost")) costs.push(costRow(language, files, subject, options.seed));
    if (options.parts.includes("mutants")) scores.push(...scoreRows(language, files, subject));
    const cases = options.parts.includes("scaling") && SCALING_CASES[language.title];
    if (cases) await printScaling(language.title, subject, cases, workspace);
  }
  if (scores.length > 0) {
    printBlock(
      `Mutants of the ${options.half} files, with seed ${options.seed}. One is clean when it gives ` +
        "exactly one error, and every node off the damaged line keeps its type and its span.",
    );
    printTable(SCORE_HEAD, scores);
  }
  if (costs.length > 0) {
    printBlock("One error in a large file, as a multiple of `parse` on the valid file.");
    printTable(COST_HEAD, costs);
  }
});

/** Every other file. Where there is only one, the seed alone is held out. */
function filesOf(language: Language): RealFile[] {
  const files = language
    .files()
    .filter(({ text }) => text.length < MAX_MEAN_LINE * text.split("\n").length);
  const half = Number(options.half === "held-out");
  return files.filter((_, index) => files.length === 1 || index % 2 === half);
}

function scoreRows(language: Language, files: RealFile[], subject: Subject): string[][] {
  const [cuts = [], tokens = []] = DAMAGES.map((damage) =>
    makeMutants(language, files, damage, language.rejector ?? subject.parse, options),
  );
  const peers = options.parts.includes("peers") ? (PEERS[language.title] ?? []) : [];
  return [subject, ...peers].map((parser) => {
    const judgements = {
      "line cut short": judgeAll(parser, cuts),
      "one wrong token": judgeAll(parser, tokens),
    };
    if (parser === subject && options.show !== undefined)
      printFailures(judgements, options.show === true ? "" : options.show, options.limit);
    return scoreRow(language, parser.name, judgements, parser === subject);
  });
}
