import { Command } from "commander";
import { count, printBlock, printMachine } from "../support/markdown.js";
import { type Extra, extraReader, listReader, readCount } from "../support/options.js";
import { note, run } from "../support/run.js";
import { Workspace } from "../support/workspace.js";
import { judge } from "./judge.js";
import { LANGUAGE_NAMES, type LanguageName, LANGUAGES } from "./languages.js";
import { makeMutants } from "./mutants.js";
import { peersOf, type Subject, subjectsOf } from "./parsers.js";
import { printFailures, printScores } from "./report.js";
import { SCALING_CASES } from "./scaling-cases.js";
import { printScaling } from "./scaling.js";

interface Options {
  languages: LanguageName[];
  extra?: Extra<LanguageName>[];
  seed: number;
  count: number;
  show?: string | true;
  limit: number;
  mutants: boolean;
  scaling: boolean;
}

const options = new Command("bench:recovery")
  .description("Measures how well and how fast the provided parsers recover from errors.")
  .option("--languages <list>", "what to measure", listReader(LANGUAGE_NAMES), [...LANGUAGE_NAMES])
  .option(
    "--extra <[language:]name=path>",
    "one more module that exports parse and parseTolerant",
    extraReader(LANGUAGE_NAMES),
  )
  .option("--seed <number>", "another seed tests on mutants that were not tuned for", readCount, 1)
  .option("--count <number>", "mutants for each language", readCount, 1000)
  .option("--show [kind]", 'show failing mutants, such as "delete closer" or "lost nodes"')
  .option("--limit <number>", "how many to show", readCount, 5)
  .option("--no-mutants", "leave out the mutants")
  .option("--no-scaling", "leave out the timings")
  .parse()
  .opts<Options>();

await run(async () => {
  const workspace = new Workspace();
  printBlock("# Recovery");
  printMachine(["jsonc-parser", "@lezer/json", "protobufjs", "google-proto-files"]);
  if (options.mutants) {
    printBlock(
      "A mutant has one token deleted, one punctuation mark inserted, or a token replaced with a " +
        "mark. It is clean when it gives exactly one error, and every node that lies wholly off " +
        "the damaged line keeps its type and its span, shifted by the edit.",
    );
  }
  for (const name of options.languages) {
    const subjects = await subjectsOf(name, options.extra ?? [], workspace);
    printBlock(`## ${LANGUAGES[name].title}`);
    if (options.mutants) scoreMutants(name, subjects);
    const cases = SCALING_CASES[name];
    if (!options.scaling || cases === undefined) continue;
    for (const subject of subjects) await printScaling(subject, cases, workspace);
  }
});

function scoreMutants(name: LanguageName, subjects: readonly Subject[]): void {
  const language = LANGUAGES[name];
  const peers = peersOf(name);
  const rejector = language.rejector ?? subjects[0];
  if (rejector === undefined || subjects.length + peers.length === 0) return;
  const files = language.files();
  if (files.length === 0) return note(`There are no ${language.corpus}.`);

  const mutants = makeMutants(language, files, rejector.parse, options);
  printBlock(
    `${count(mutants.length)} mutants that ${rejector.name} rejects, with seed ${options.seed}, ` +
      `from ${language.corpus} (${count(files.length)}).`,
  );
  const scores = [...subjects, ...peers].map((parser, index) => ({
    name: parser.name,
    isSubject: index < subjects.length,
    judgements: mutants.map((mutant) => judge(parser, mutant)),
  }));
  printScores(scores, language.target);
  if (options.show === undefined) return;
  const filter = options.show === true ? "" : options.show;
  for (const score of scores.filter(({ isSubject }) => isSubject)) {
    printFailures(score, language.target.measure, filter, options.limit);
  }
}
