import { expect, test } from "vitest";
import { generate } from "../../src/index.js";
import { load, moduleText } from "../support/load.js";

const LABELLED_JUMP = /\b(break|continue) \w+;/;

test.each([
  ['("a" [0-9]{2} | "a" [0-9] "x" | "b") "!"', ["a12!", "a1x!", "b!"], ["a1!", "a12x!"]],
  ['("a" [0-9]{2})* "a1"', ["a1", "a12a1"], ["a12"]],
  ['"x" ("a" [0-9]{2})? "a1"', ["xa1", "xa12a1"], ["xa12"]],
  ['([0-9]{2} "y") ++ "," ",1"', ["12y,1", "12y,34y,1"], ["12y", "1y,1"]],
  ['("a" "b"+ "c" | "a" "b"+ "d" | "a") "b"?  "!"', ["abc!", "abbd!", "ab!"], ["abb!"]],
])("the scanner for %s needs no label", async (body, valid, invalid) => {
  const grammar = `S = t\ntoken t = ${body}`;
  const scanners = (await moduleText(grammar))
    .split("\n\n")
    .filter((part) => part.includes("private scanT"));
  expect(scanners.length).toBeGreaterThan(1);
  expect(scanners.join()).not.toMatch(LABELLED_JUMP);
  const { parse } = await load(grammar);
  for (const text of valid) expect(parse(text)).toBe(text);
  for (const text of invalid) expect(() => parse(text)).toThrow(SyntaxError);
});

test("past a ^, a part that has a scanner of its own still fails where it goes wrong", async () => {
  const { parse } = await load('S = t\ntoken t = "<" ^ ("a" [0-9]{2})+ ">"');
  expect(parse("<a12a34>")).toBe("<a12a34>");
  expect(() => parse("<a1>")).toThrow(expect.objectContaining({ start: 3 }));
  expect(() => parse("<a12a3>")).toThrow(expect.objectContaining({ start: 4 }));
});

test.each([String.raw`\d | n "_" \d`, String.raw`n "_" \d | \d`])(
  "a left-recursive token grows in either order: %s",
  async (body) => {
    const grammar = `S = @n "!"\ntoken n = ${body}`;
    const { parse } = await load(grammar);
    expect(["1!", "1_2_3!"].map((text) => parse(text))).toEqual(["1", "1_2_3"]);
    expect((await generate(grammar)).diagnostics).toEqual([]);
  },
);
