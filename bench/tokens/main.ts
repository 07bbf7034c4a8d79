// Times the same rules over text, and over the tokens that moo has made of it beforehand.

import { isDeepStrictEqual } from "node:util";
import { formatDiagnostic, generate } from "../../src/index.js";
import { readText } from "../support/corpus.js";
import {
  count,
  megabytes,
  milliseconds,
  printBlock,
  printMachine,
  printTable,
  times,
} from "../support/markdown.js";
import { load } from "../support/modules.js";
import { inProject } from "../support/paths.js";
import { run } from "../support/run.js";
import { median } from "../support/statistics.js";
import { Workspace } from "../support/workspace.js";
import { LANGUAGES, type Language } from "./languages.js";

interface Module {
  parse(source: string, options: object): unknown;
}

const WARM_UP = 10;
const TURNS = 41;
const workspace = new Workspace();

async function parserFor(grammar: string): Promise<Module> {
  const { code, diagnostics } = await generate(grammar);
  if (code === null) throw new Error(diagnostics.map(formatDiagnostic).join("\n"));
  return load<Module>(workspace.transpile(workspace.write("parser.ts", code)));
}

/** CPU time, which other programs disturb less than they do the clock. */
function timeOf(work: () => unknown): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

async function rowFor(language: Language): Promise<string[]> {
  const rules = readText(inProject("bench/tokens", language.rules));
  const overText = await parserFor(`${rules}%skip [ \\n]+\n${language.overText}`);
  const overTokens = await parserFor(`${rules}%scanner { options.tokens }\n${language.overTokens}`);
  const source = language.source();
  const tokens = [...language.lexer.reset(source)].filter(({ type }) => type !== "space");
  const contestants = [
    () => overText.parse(source, {}),
    () => overTokens.parse(source, { tokens }),
  ];
  const [one, other] = contestants.map((work) => work());
  if (!isDeepStrictEqual(one, other)) throw new Error(`The trees differ for ${language.name}.`);
  const turns = Array.from({ length: WARM_UP + TURNS }, () => contestants.map(timeOf)).slice(
    WARM_UP,
  );
  const [text = 0, scanned = 0] = [0, 1].map((own) => median(turns.map((turn) => turn[own] ?? 0)));
  const size = `${megabytes(source.length)}, ${count(tokens.length)} tokens`;
  return [language.name, size, milliseconds(text), milliseconds(scanned), times(scanned / text)];
}

await run(async () => {
  printBlock("# Over text and over tokens");
  printMachine(["moo"]);
  const rows: string[][] = [];
  for (const language of LANGUAGES) rows.push(await rowFor(language));
  printTable(["Language", "Input", "Text", "Tokens", "Ratio"], rows);
});
