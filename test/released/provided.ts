// The grammars that the release came with: as they were then, and as they are provided now.
import { basename, join } from "node:path";
import { filesUnder, manifestFiles, proto3Files, readText } from "../../bench/support/corpus.js";
import { inProject } from "../../bench/support/paths.js";
import { TRIALS } from "../../bench/trials/languages.js";
import { Diagnostics } from "../../src/grammar/diagnostics.js";
import { readCases } from "../../src/tools/fixtures/read.js";
import { withDice } from "../property/dice.js";
import { evaluate, moduleText } from "../support/load.js";
import { strictErrors } from "../support/strict.js";
import { exportedNames, firstDifference, lostExports } from "./behaviour.js";
import type { Release } from "./release.js";

const MUTANTS = 40;
const MAX_MUTATED_LENGTH = 20_000;

export async function* providedDifferences(release: Release): AsyncGenerator<[string, string[]]> {
  for (const path of filesUnder(join(release.folder, "grammars"), /^[^/]*\.peg$/)) {
    const name = basename(path, ".peg");
    const texts = textsOf(release, name);
    yield [`${name}.peg, as it was`, await compareGenerators(release, path, texts)];
    const [then, now] = [path, inProject("grammars", basename(path))].map((own) =>
      readText(own.replace(/peg$/, "ts")),
    ) as [string, string];
    const [before, after] = [evaluate(then), evaluate(now)];
    const valid = texts.filter((text) => before.parseTolerant(text).errors.length === 0);
    const difference = firstDifference(
      before,
      after,
      valid.map((text) => ({ text })),
      ["parse"],
    );
    yield [
      `${name}.ts`,
      [difference ?? [], lostExports(then, now), changedTypes(then, now)].flat(),
    ];
  }
  for (const trial of TRIALS) {
    const texts = trial.files().map(({ text }) => text);
    yield [`${trial.name}.peg`, await compareGenerators(release, trial.grammar, texts)];
  }
}

async function compareGenerators(release: Release, grammarPath: string, texts: string[]) {
  const grammar = readText(grammarPath);
  const then = release.moduleText(grammar, { grammarPath }) ?? "";
  const now = await moduleText(grammar, { grammarPath });
  const inputs = texts
    .flatMap((text, seed) => [text, ...mutantsOf(text, seed)])
    .map((text) => ({ text }));
  const difference = firstDifference(evaluate(then), evaluate(now), inputs);
  return [difference ?? [], lostExports(then, now), changedTypes(then, now)].flat();
}

function textsOf(release: Release, name: string): string[] {
  const inGrammars = (folder: string, pattern: RegExp) =>
    filesUnder(join(release.folder, "grammars", folder), pattern);
  const fixtures = inGrammars(`fixtures/${name}`, /\./).flatMap((path) =>
    readCases({ path, text: readText(path) }, new Diagnostics()).map(({ input }) => input),
  );
  const real = name === "proto3" ? proto3Files() : name.startsWith("json") ? manifestFiles() : [];
  const step = Math.ceil(real.length / 100);
  const files = [
    ...inGrammars("programs", new RegExp(`\\.${name}$`)),
    ...real.filter((_, index) => index % step === 0),
  ];
  return [...fixtures, ...files.map(readText)];
}

/** Copies in which a few characters are cut out, or repeated from elsewhere. */
function mutantsOf(text: string, seed: number): string[] {
  if (text === "" || text.length > MAX_MUTATED_LENGTH) return [];
  return withDice(seed, (dice) =>
    Array.from({ length: MUTANTS }, () => {
      const [at, from] = [dice.between(0, text.length - 1), dice.between(0, text.length - 1)];
      return (
        text.slice(0, at) +
        text.slice(from, from + dice.between(0, 3)) +
        text.slice(at + dice.between(0, 3))
      );
    }),
  );
}

/** What `parse` gives now must fit each type that it had, and the other way round. */
function changedTypes(then: string, now: string): string[] {
  const isPlain = (name: string) => !new RegExp(`^export \\w+ ${name}<`, "m").test(then);
  const checks = exportedNames(then, "type|interface")
    .filter(isPlain)
    .flatMap((name) => [
      `export const read${name} = (value: now.${name}): then.${name} => value;`,
      // Each use of a rule with parameters has its exact type, which not every other use fits.
      new RegExp(`^export type ${name} = \\w+<`, "m").test(now)
        ? ""
        : `export const give${name} = (value: then.${name}): now.${name} => value;`,
    ]);
  const imports = ["then", "now"].map((name) => `import type * as ${name} from "./${name}.js";`);
  const files = { "then.ts": then, "now.ts": now, "check.ts": [...imports, ...checks].join("\n") };
  return strictErrors(files).filter((error) => !error.includes("then.ts"));
}
