// Each case in cases/ is "=== title", a grammar, "---", and everything that it must report.

import { readdirSync, readFileSync } from "node:fs";
import { globSync } from "tinyglobby";
import { describe, expect, test } from "vitest";
import { report } from "./report.js";

const CASES = new URL("cases/", import.meta.url);

describe.each(readdirSync(CASES))("%s", { timeout: 30_000 }, (name) => {
  const text = readFileSync(new URL(name, CASES), "utf8").replaceAll("\r\n", "\n");
  for (const entry of text.split(/^=== /m).slice(1)) {
    const [, title, grammar, expected] = /^(.*)\n([^]*?)\n---\n([^]*)$/.exec(entry)!;
    test(title, () => expect(report(grammar)).toBe(expected.trimEnd()));
  }
});

test("%code cannot declare print or walk once the flag adds it", () => {
  expect(report('%code { const walk = 1; }\nA = "a"', { walker: true })).toBe(
    [
      'g.peg:1:15: error: The generated module has a "walk" of its own',
      "  1 | %code { const walk = 1; }",
      "    |               ^^^^",
      "  fix: choose another name",
    ].join("\n"),
  );
});

test("%code cannot call print or walk without the flag", () => {
  const grammar = '%code { export const f = (a: A) => print(a); }\nA = a:"a"';
  expect(report(grammar, { printer: false })).toBe(
    [
      'g.peg:1:36: error: The module has no "print" without --printer',
      "  1 | %code { export const f = (a: A) => print(a); }",
      "    |                                    ^^^^^",
      "  fix: add --printer",
    ].join("\n"),
  );
});

test("a long line is cut to a window around the place", () => {
  const [, line, caret] = report(`A = ${'"a" '.repeat(50)}B ${'"c" '.repeat(50)}`).split("\n");
  expect(line).toBe(`  1 | …${'"a" '.repeat(15)}B ${'"c" '.repeat(14)}"c…`);
  expect(caret.indexOf("^")).toBe(line.indexOf("B"));
});

test("control characters in a grammar do not reach the terminal", () => {
  expect(report('A = "\x1B[2J" B')).toContain('A = "\uFFFD[2J" B');
});

test.each(globSync(["grammars/**/*.peg", "src/**/*.peg"]))(
  "%s gives no diagnostic",
  { timeout: 30_000 },
  (path) => {
    const options = { grammarPath: path, outputPath: path.replace(/peg$/, "ts") };
    expect(report(readFileSync(path, "utf8"), options)).toBe("");
  },
);
