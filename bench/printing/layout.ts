// How many lines `format` gives back of files that `buf format` wrote, once their spaces are scrambled.

import { execFileSync } from "node:child_process";
import { diffArrays } from "diff";
import { generate } from "../../src/index.js";
import { Random } from "../recovery/random.js";
import { proto3Files, readText } from "../support/corpus.js";
import { count, percent, printBlock, printTable, verdict } from "../support/markdown.js";
import { load } from "../support/modules.js";
import { inPackages, inProject } from "../support/paths.js";
import type { Workspace } from "../support/workspace.js";

const STRIDE = 5;
/** `buf format` never breaks a line for its length. */
const WIDTH = 1000;
const HINT = /%(space|tight|line|wrap|indent)\b/g;
const TOKEN = /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[\w.+-]+|[ \t]+|[^]/g;

type Format = (source: string, layout: { width: number }) => string;

export async function reportLayout(workspace: Workspace): Promise<void> {
  const paths = proto3Files()
    .filter((_, index) => index % STRIDE === 0)
    .map((path, index) => workspace.write(`protos/${index}.proto`, readText(path)));
  execFileSync(inPackages("@bufbuild/buf/bin/buf"), [
    "format",
    "--write",
    workspace.path("protos"),
  ]);
  const random = new Random(1);
  const files = paths.map(readText).map((text) => ({ text, input: scrambled(text, random) }));
  const grammar = readText(inProject("grammars", "proto3.peg"));
  const ways: [title: string, Format, target: number | null][] = [
    ["the scrambled text itself", (source) => source, null],
    ["with no hints", await formatOf(workspace, grammar.replace(HINT, ""), "bare"), 0.8],
    ["with the grammar's hints", await formatOf(workspace, grammar, "hinted"), 0.95],
  ];
  const rows = ways.map(([title, format, target]) => {
    const tally = { all: 0, same: 0, code: 0, sameCode: 0, files: 0 };
    for (const { text, input } of files) {
      const result = format(input, { width: WIDTH });
      if (result === text) tally.files++;
      const lines = text.split("\n").slice(0, -1);
      const kept = target === null ? sameLines(lines, result) : commonLines(lines, result);
      const isCode = (line: string): boolean => !/^\s*(\/\/|$)/.test(line);
      tally.all += lines.length;
      tally.same += kept.length;
      tally.code += lines.filter(isCode).length;
      tally.sameCode += kept.filter(isCode).length;
    }
    const [share, codeShare] = [tally.same / tally.all, tally.sameCode / tally.code];
    if (target !== null && share < target) process.exitCode = 1;
    const goal = target === null ? ["", ""] : [percent(target), verdict(share >= target)];
    return [
      title,
      percent(share),
      percent(codeShare),
      percent(tally.files / files.length),
      ...goal,
    ];
  });
  printBlock(
    `Every ${STRIDE}th proto3 file of google-proto-files (${count(files.length)}), as \`buf format\` ` +
      `writes it, then scrambled and formatted at a width of ${count(WIDTH)}.`,
  );
  printTable(["given back", "lines", "lines of code", "whole files", "lines at least", ""], rows);
}

/** Changes the spaces between tokens and at the start of each line. Line breaks stay. */
function scrambled(text: string, random: Random): string {
  return text.replace(TOKEN, (token) => {
    if (/^[ \t]/.test(token)) return random.pick([" ", "  ", "     ", "\t"]);
    return token.startsWith("//") ? token : token + random.pick(["", "", " ", "   "]);
  });
}

function commonLines(lines: string[], result: string): string[] {
  return diffArrays(lines, result.split("\n")).flatMap(({ added, removed, value }) =>
    added || removed ? [] : value,
  );
}

/** For a text that has its lines in the same places, which a diff would take minutes to find. */
function sameLines(lines: string[], result: string): string[] {
  const others = result.split("\n");
  return lines.filter((line, index) => line === others[index]);
}

async function formatOf(workspace: Workspace, grammar: string, name: string): Promise<Format> {
  const { code } = await generate(grammar, { formatter: true });
  if (code === null) throw new Error(`The ${name} grammar has an error.`);
  const path = workspace.transpile(workspace.write(`${name}.ts`, code));
  return (await load<{ format: Format }>(path)).format;
}
