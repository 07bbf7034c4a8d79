import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { load } from "../support/load.js";

const PAGES = ["grammar", "recipes", "scanners"].map((name) => ({
  name,
  page: readFileSync(new URL(`../../docs/${name}.md`, import.meta.url), "utf8"),
}));

// An example is a peg block, then a text block whose lines are `"input" → result`.
const examples = PAGES.flatMap(({ name, page }) =>
  [...page.matchAll(/^```peg\n([^]*?)^```\n(?:\n```text\n([^]*?)\n```)?/gm)].map(
    ({ 1: grammar, 2: results = "", index }) => ({
      name,
      line: page.slice(0, index).split("\n").length,
      grammar,
      results: results.split("\n"),
    }),
  ),
);

function describeError({ line, column, expected, reason }, wanted) {
  const detail = wanted.includes(" says ")
    ? `says ${JSON.stringify(reason)}`
    : `expects ${expected.join(", ") || "nothing"}`;
  return `error ${line}:${column} ${detail}`;
}

function withoutSpans(value) {
  const isSpan = (key) => key === "start" || key === "end";
  return JSON.parse(JSON.stringify(value, (key, field) => (isSpan(key) ? undefined : field)));
}

test("every grammar on the pages is run", () => {
  expect(examples.length).toBeGreaterThan(0);
  expect(examples).toHaveLength(PAGES.flatMap(({ page }) => page.match(/```peg/g)).length);
});

test.each(examples)("the example in $name at line $line", async ({ grammar, results }) => {
  const { parse, ParseError } = await load(grammar, { grammarPath: "grammars/example.peg" });
  for (const result of results) {
    expect(result).toMatch(/^".*" +→ ./);
    const [input, wanted] = result.split(/ +→ /);
    let value;
    try {
      value = parse(JSON.parse(input));
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      expect(describeError(error, wanted), input).toBe(wanted);
      continue;
    }
    expect(wanted, input).not.toMatch(/^error /);
    const shown = wanted.includes("start:") ? value : withoutSpans(value);
    expect(shown, input).toEqual(new Function(`return ${wanted}`)());
  }
});
