// Places where a shortcut of the emitter could report another error than plain backtracking does.

import { expect, test } from "vitest";
import { failure } from "../grammars/sketch.js";
import { load, moduleText } from "../support/load.js";
import { strictErrors } from "../support/strict.js";

test.each([
  [
    "a literal behind a failed lookahead",
    'B = ![a-c] "ba" | "b" | ","',
    "c",
    '1:1: Expected "," or "b" but found "c"',
  ],
  [
    "a description around a ^ in a growing rule",
    'A "thing" = B\nB = ^ "m" | "" B "x"',
    "",
    "1:1: Expected thing but found end of input",
  ],
  [
    "a description on a rule inside a left recursion",
    'F "item" = D "v"\nD = F | "!"',
    "",
    "1:1: Expected item but found end of input",
  ],
  [
    "a choice inside what - refuses",
    'P = B - ("a" ",")\nB = "a" (F | ",")\nF = "b"',
    "a,",
    '1:2: Expected "b" but found ","',
  ],
  [
    "an unclosed comment after an empty token",
    '%comment "<" ^ ">"\nS = t "a"\ntoken t = "b"*',
    "<",
    '1:2: Expected ">" but found end of input',
  ],
])("%s", async (_, grammar, source, message) => {
  expect(failure((await load(grammar)).parse, source)).toBe(message);
});

test("a recursion that fails at once leaves the state alone", async () => {
  const { parse } = await load(`
    %state { 0 }
    A returns number = %update { state + 1 } @P "!" | "a" { state }
    P returns number = @A "?" | "p" { state }
  `);
  expect(parse("p!")).toBe(1);
});

test("parseTolerant ends on a broken comment before the first token", async () => {
  const { parseTolerant } = await load(
    '%comment "/*" ("*/" | %error "Unclosed")\nS = "a" %recover',
  );
  expect(parseTolerant("/*").errors.map(({ message }) => message)).toEqual(["1:3: Unclosed"]);
});

test("parseTolerant's type can be used where arrays and tuples hold themselves", async () => {
  const parser = await moduleText('S = "[" @(S %recover)* "]" | "(" @S @"," @S ")" | "x"');
  const user = `import { parseTolerant } from "./parser.js";
    const { value } = parseTolerant("");
    export const length: number = Array.isArray(value) ? value.length : 0;`;
  expect(strictErrors({ parser, user })).toEqual([]);
});
