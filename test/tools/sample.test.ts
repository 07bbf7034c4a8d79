import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { makeSamples } from "../../src/tools/sample/sampler.js";
import { load } from "../support/load.js";
import { loadCovered, textsOf } from "./coverage-support.js";

async function sample(grammar, options = {}) {
  const { parser, coverage } = await loadCovered(grammar);
  return makeSamples(parser, coverage, options);
}

test.each(["json", "json-value", "proto3", "chitchat", "ludus", "examples/indentation"])(
  "samples of %s are valid, distinct, bounded, and miss no alternative",
  async (name) => {
    const grammar = readFileSync(new URL(`../../grammars/${name}.peg`, import.meta.url), "utf8");
    const { inputs, missed } = await sample(grammar, { count: 100 });
    const { parseTolerant } = await load(grammar);
    expect(textsOf(missed)).toEqual([]);
    expect(new Set(inputs).size).toBe(100);
    expect(inputs.filter((input) => parseTolerant(input).errors.length > 0)).toEqual([]);
    expect(Math.max(...inputs.map(({ length }) => length))).toBeLessThanOrEqual(1000);
  },
);

test("the seed decides the inputs", async () => {
  const { parser, coverage } = await loadCovered('S = "(" S* ")" | [a-z]+');
  const inputsOf = (seed) => makeSamples(parser, coverage, { seed }).inputs;
  expect(inputsOf(1)).toEqual(inputsOf(1));
  expect(inputsOf(1)).not.toEqual(inputsOf(2));
  expect(inputsOf(1)).not.toEqual(inputsOf(2 ** 32 + 1));
});

test("without a count, there are as many as it takes to reach every alternative", async () => {
  const words = Array.from({ length: 40 }, (_, index) => `w${index}.`);
  const { inputs } = await sample(
    `S = "x" T | "y"\nT = ${words.map((word) => `"${word}"`).join(" | ")}`,
  );
  expect(inputs.toSorted()).toEqual([...words.map((word) => `x${word}`), "y"].toSorted());
});

test("a small language is repeated to fill a count", async () => {
  const { inputs } = await sample('S = "a" | "b"', { count: 4 });
  expect(inputs.toSorted()).toEqual(["a", "a", "b", "b"]);
});

test.each([
  ["a word in a predicate", 'S = w:word &{ w === "sesame" }\ntoken word = [a-z]+', /^sesame$/],
  [
    "a word in a function",
    'S = w:$[a-z]+ &{ opens(w) }\n%code { const opens = (w: string) => w === "sesame"; }',
    /^sesame$/,
  ],
  ["a word in a lookahead", 'S = &"sesame" [a-z]+', /^sesame/],
  ["an exception", 'S = [ab] - "a"', /^b$/],
  ["a rare class", String.raw`S = \p{Script=Thai}`, /^\p{Script=Thai}$/u],
  ["a count above the usual length", 'S = "a"{2000}', /^a{2000}$/],
  ["code that throws", 'S = c:[ab] { if (c === "a") throw new Error("no"); return c; }', /^b$/],
])("gets past %s", async (_, grammar, pattern) => {
  const { inputs } = await sample(grammar, { count: 3 });
  expect(inputs).toEqual(Array.from({ length: 3 }, () => expect.stringMatching(pattern)));
});

test("reaches the alternatives of skipped text, and starts where it is told to", async () => {
  const grammar = '%skip " " | "_"\n%comment "<" [a-z]* ">"\n%start A, B\nA = "a"\nB = "b" "b"';
  const { inputs, missed } = await sample(grammar, { start: "B" });
  expect(missed).toEqual([]);
  for (const part of ["_", "<", "b"]) expect(inputs.join("")).toContain(part);
});

test("names an alternative that no input reaches", async () => {
  const { inputs, missed } = await sample('S = "a" | "b" &{ false } | "c" %error "no"');
  expect([inputs, textsOf(missed)]).toEqual([["a"], ['"b" &{ false }']]);
});

test.each(['S = "a"* "a"', 'S = ("a"{1000}){1000}'])("finds nothing for %s", async (grammar) => {
  expect((await sample(grammar, { count: 2 })).inputs).toEqual([]);
});

test.each([
  ['S = "<" n:name ">" S? "</" %same n ">"\ntoken name = [a-z]{4}', /^<(\w+)><\w+>.*<\/\1>$/],
  ['S = n:N ":" [a-z] %times { n }\nN = \\d{1,9} { Number(text()) }', /^3:\w{3}$|^4:\w{4}$/],
  ['S = "[" [a-z] ++ "," %trailing "]"', /,\]$/],
  [
    String.raw`%scanner { [...input.matchAll(/\d+|\S/g)].map(({ 0: text, index }) => ({ type: /\d/.test(text) ? "n" : "", text, offset: index })) }
%tokens n
S = n n "!"`,
    /^\d+ \d+!$/,
  ],
])("samples of %s include %s", async (grammar, pattern) => {
  const { inputs } = await sample(grammar, { count: 30 });
  expect(inputs).toContainEqual(expect.stringMatching(pattern));
});
