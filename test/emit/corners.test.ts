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
    "a description whose rule fails after matching nothing",
    'S = A | "a" C\nA "item" = "" ** "-" "R"\nC = C A C "x" | "" C | ":"',
    "",
    '1:1: Expected item or "a" but found end of input',
  ],
  [
    "an operand with a left recursion of its own",
    'S = S "c" | C\nC = D | "a"\nD "thing" = C S',
    "",
    '1:1: Expected "a" but found end of input',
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

test("error() in a token covers what the token has matched", async () => {
  const { parseTolerant } = await load('S = t\ntoken t = "ab" &{ error("Too long") }');
  expect(parseTolerant("ab").errors).toMatchObject([{ reason: "Too long", start: 0, end: 2 }]);
});

test("operators in parentheses have the values of a group", async () => {
  expect((await load('S = S "a" | ("}" S) | "j"')).parse("}j")).toBe("j");
});

test("code may read a label that is written again around it", async () => {
  const { parse } = await load('%untyped\nS = "a" %recover x:"b" x:("c" { x.length })');
  expect(parse("abc").x).toEqual(["b", 1]);
});

test("parseTolerant ends where a token splits a surrogate pair", async () => {
  const { parseTolerant } = await load(String.raw`S = t %recover; token t = [\uD800-\uDBFF]`);
  expect(parseTolerant("😀").errors).toHaveLength(1);
});

test("a source that is no string is refused in words", async () => {
  const { parse, parsePrefix, parseTolerant } = await load('A = ("a" %recover)*');
  for (const entry of [parse, parsePrefix, parseTolerant])
    for (const source of [Buffer.from("a"), undefined, 1])
      expect(() => entry(source)).toThrow("The source to parse must be a string");
});

test.each([
  ['v "?"\ntoken v = &"g"', ['"&&"', '"?"', '"a"']],
  ['(&"g" | "b") "?"', ['"&&"', '"?"', '"a"']],
  ['(&"g") %as "thing" "?"', ['"&&"', '"?"', '"a"']],
])("what has matched nothing is not expected: %j", async (rest, expected) => {
  const { parseTolerant } = await load(`S = (z:"a" | "&&") | ${rest}`);
  expect(parseTolerant("g").errors).toMatchObject([{ start: 0, expected }]);
});

test.each(["A = B", "A = $B", "A = C\nC skipping nothing = b:B { undefined }"])(
  "a rule that fails midway does so before its caller's gap: %j",
  async (start) => {
    const { parseTolerant } = await load(
      `%skip " "\n${start}\nB skipping nothing = z:([A-C] B) | [A-C] "a"`,
    );
    expect(parseTolerant("B ").errors).toMatchObject([{ start: 1, expected: ["[A-C]", '"a"'] }]);
  },
);

test("a list that ends early does not send its alternative on to the next", async () => {
  const { parse } = await load(`%setup { let count = 0; }
S = a:n ++ ":" -> A | b:m ":" "t" -> B
token n = &{ ++count > 0 } \\d
token m = \\d \\d?`);
  expect(failure(parse, "1:t")).toBe('1:3: Expected n but found "t"');
});

test("a lone literal beyond ASCII is matched", async () => {
  expect((await load('S = "é"')).parse("é")).toBe("é");
});
