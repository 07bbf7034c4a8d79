import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { load } from "../support/load.js";

test(
  "what lies past a limit is refused clearly, within a 512 MB heap",
  { timeout: 120_000 },
  async () => {
    const script = new URL("past-limits.ts", import.meta.url);
    const flags = ["--max-old-space-size=512", "--import", "tsx"];
    const { stdout } = await promisify(execFile)(process.execPath, [
      ...flags,
      fileURLToPath(script),
    ]);
    const nested = ["This is nested more than 64 levels deep"];
    const nestedCode = ["This code is nested more than 200 levels deep"];
    expect(JSON.parse(stdout)).toEqual({
      length: ["This file is longer than 2,000,000 characters"],
      rules: ["This grammar has more than 10,000 rules"],
      oneGroupTooMany: nested,
      groups: nested,
      arguments: nested,
      prefixes: nested,
      suffixes: nested,
      subtractions: nested,
      braces: nested,
      codeBrackets: nestedCode,
      codeOperators: nestedCode,
      typeBrackets: nestedCode,
      doublingArguments: [
        'The parameters of "L10" expand without end, or past the limit of 2000 uses',
      ],
      actionChain: ["This grammar's rules lead into each other too deeply to analyse"],
      count: ["A count may be at most 1,000,000"],
      syntaxErrors: Array(100).fill('Unexpected ")"'),
    });
  },
);

test.each([
  ['A = a:"a"', false],
  ['A = "a" { 1 }', true],
])("whether %s loads the TypeScript compiler: %s", async (grammar, isLoaded) => {
  const script = `
    import { createRequire } from "node:module";
    import { generate } from ${JSON.stringify(new URL("../../dist/src/index.js", import.meta.url))};
    await generate(${JSON.stringify(grammar)});
    console.log(Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes("ts-morph")));`;
  const flags = ["--input-type=module", "--eval", script];
  const { stdout } = await promisify(execFile)(process.execPath, flags);
  expect(stdout.trim()).toBe(String(isLoaded));
});

test("64 levels of groups work", async () => {
  const { parse } = await load(`A = ${"(".repeat(64)}"a"${' "b")'.repeat(64)} -> Deep`);
  expect(parse(`a${"b".repeat(64)}`).end).toBe(65);
});

test("a rule with 2,000 keywords works", { timeout: 30_000 }, async () => {
  const keywords = Array.from({ length: 2000 }, (_, index) => `k${index}`);
  const { parse } = await load(
    `%word \\w\n%skip " "\nA = Keyword*\nKeyword = ${keywords.map((word) => `"${word}"`).join(" | ")}`,
  );
  expect(parse(keywords.join(" "))).toEqual(keywords);
});

test("the largest count works", async () => {
  const { parse } = await load('token a = "a"{1000000}');
  expect(parse("a".repeat(1e6))).toHaveLength(1e6);
});
