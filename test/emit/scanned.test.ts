// Grammars with %scanner.

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { loadParser } from "../../src/tools/run.js";
import { sketch } from "../grammars/sketch.js";
import { load, moduleText } from "../support/load.js";
import { strictErrors } from "../support/strict.js";

const BLOCKS = "grammars/examples/blocks.peg";
const token = (type, text, offset) => ({ type, text, offset });
const words = (source: string, type = "word") =>
  [...source.matchAll(/\S+/g)].map(({ 0: text, index }) => token(type, text, index));
const overGiven = (rules: string) => load(`%scanner { options.tokens }\n%tokens word\n${rules}`);

describe("the example with indents and dedents", async () => {
  const { parser } = await loadParser(BLOCKS, { walker: true });
  const { parse, parseTolerant, walk } = parser!.module as any;
  const source = "if a < 2: # why\n  while b:\n    b = b - 1\n\nelse:\n  c = 3\nd = 4";

  test("gives a tree, with spans that end at the last text", () => {
    const comments = [];
    const tree = parse(source, { onComment: (comment) => comments.push(comment) });
    const statements = [];
    walk(tree, {
      enter: ({ type, start, end }) =>
        void (["While", "Assign"].includes(type) && statements.push(source.slice(start, end))),
    });
    expect(statements).toEqual(["while b:\n    b = b - 1", "b = b - 1", "c = 3", "d = 4"]);
    expect(tree.body[1].value).toEqual({ type: "Numeral", raw: "4", value: 4, start: 60, end: 61 });
    expect(comments).toEqual([{ text: "# why", start: 10, end: 15 }]);
  });

  test.each([
    ["a =\nb = 1", "1:4: Expected expression but found end of line"],
    ["if a:\nb = 1", '2:1: Expected indented block but found "b"'],
    ["a = 1\n  b = 1", "2:3: Expected statement or end of input but found indented block"],
  ])("refuses %j", (text, message) => expect(() => parse(text)).toThrow(message));

  test.each([
    ["if a:\n  b = = =\n  c = 1\nd = 2", ["If", "Error", "Assign", "Assign"]],
    ["if a\n  b = 1\nd = 2", ["If", "Assign", "Assign"]],
    ["a = (1\nd = 2", ["Assign", "Assign"]],
    ["if a:\n  b = 1\n  c = ? ? ?\nd = 2", ["If", "Assign", "Error", "Assign"]],
  ])("recovers from %j", (text, types) => {
    const { value, errors } = parseTolerant(text);
    const found = value.body.flatMap((own) => [own, ...(own.body ?? [])]);
    expect([found.map(({ type }) => type), errors.length], sketch(value)).toEqual([types, 1]);
  });

  test("passes the strict compiler", async () => {
    const options = { grammarPath: BLOCKS, outputPath: BLOCKS.replace(/peg$/, "ts"), walker: true };
    const files = {
      blocks: await moduleText(readFileSync(BLOCKS, "utf8"), options),
      "blocks-scanner": readFileSync("grammars/examples/blocks-scanner.ts", "utf8"),
      given: await moduleText('%scanner { options.tokens }\nS = "a"i . - "b" !. { token().text }'),
    };
    expect(strictErrors(files)).toEqual([]);
  });
});

test.each(["parse", "parsePrefix", "parseTolerant"])(
  "%s scans once, whatever happens",
  async (entry) => {
    const parser = await load(`%options { scan(): { text: string; offset: number }[] }
%scanner { options.scan() }
S = ("a" "b" %recover)+`);
    let count = 0;
    try {
      parser[entry]("a c a b", { scan: () => (count++, words("a c a b")) });
    } catch (error) {
      expect(error).toBeInstanceOf(parser.ParseError);
    }
    expect(count).toBe(1);
    const own = new RangeError("the scanner's own");
    const scan = () => {
      throw own;
    };
    expect(() => parser[entry]("", { scan })).toThrow(own);
  },
);

test.each([
  [
    [token("word", "b", 2), token("word", "a", 0)],
    'The token word "a" at offset 0 is out of order: the one before it ends at 3',
  ],
  [[token("word", "abcd", 0)], 'The token word "abcd" at offset 0 ends beyond the source'],
  [
    [{ type: "word", text: "a" }],
    'The token word "a" at offset undefined needs a text and an offset',
  ],
  [undefined, "%scanner must give an iterable of tokens"],
])("the tokens %j are refused", async (tokens, message) => {
  const { parse } = await overGiven("S = word*");
  expect(() => parse("a b", { tokens })).toThrow(new TypeError(message));
});

test.each([
  ['S = "<" "x" | "<=" "x" { "longer" }', "<= x", "longer"],
  ['S = "-" "x" | word "y" { "as a word" }', "- y", "as a word"],
  ['S = "if" word "!" | @word "="', "if =", "if"],
  ['S = @(word - "end")* "end"', "a ends end", ["a", "ends"]],
  ['S = @"select"i @.', "SeLect *", ["SeLect", "*"]],
  ["S = open:word @(!%same open @.)* %same open", "q qq r q", ["qq", "r"]],
])("%s reads %j as %j", async (rules, source, value) => {
  const { parse } = await overGiven(rules);
  expect(parse(source, { tokens: words(source) })).toEqual(value);
});
