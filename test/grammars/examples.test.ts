import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { load, moduleText } from "../support/load.js";
import { strictErrors } from "../support/strict.js";
import { failure, sketch } from "./sketch.js";

const grammar = (name) => readFileSync(`grammars/examples/${name}.peg`, "utf8");

describe("calculator", async () => {
  const { parse } = await load(grammar("calculator"));

  test.each([
    ["1 + 2 * 3", 7],
    ["(1 + 2) * 3", 9],
    ["10 - 4 + 1 - 2", 5],
    ["12 / 3 * 2", 8],
    ["2 ^ 3 ^ 2", 512],
    ["-2 ^ 2", -4],
    ["2 ^ -1", 0.5],
    [" 1.5 - -1\n", 2.5],
  ])("%j is %d", (source, value) => expect(parse(source)).toBe(value));

  test.each([
    ["1 +", "1:4: Expected expression but found end of input"],
    ["(1 2)", '1:4: Expected ")", "*", "+", "-", "/" or "^" but found "2"'],
    ["1.", "1:3: Expected digit but found end of input"],
    ["1 + 2 / (3 - 3)", "1:5: Division by zero"],
  ])("refuses %j", (source, message) => expect(failure(parse, source)).toBe(message));
});

describe("CSV", async () => {
  const { parse } = await load(grammar("csv"));

  test.each([
    ["", []],
    [
      "a, b\r\nc,d\n",
      [
        ["a", " b"],
        ["c", "d"],
      ],
    ],
    [",\n\na", [["", ""], [""], ["a"]]],
    ['"a,""b""\nc",""', [['a,"b"\nc', ""]]],
  ])("%j", (source, rows) => expect(parse(source)).toEqual(rows));

  test.each([
    [
      'a,"b',
      "1:5: Expected '\"' but found end of input; the quoted field opened at 1:3 is not closed",
    ],
    ['a\n"b"c', '2:4: Expected line break, "," or end of input but found "c"'],
    ['a"b', '1:2: Expected line break, "," or end of input but found \'"\''],
  ])("refuses %j", (source, message) => expect(failure(parse, source)).toBe(message));
});

describe("interpolation", async () => {
  const { parse } = await load(grammar("interpolation"));

  test.each([
    ['" a ${ b } c "', "Template([Text( a ), Interpolation(Variable(b)), Text( c )])"],
    ['"$1 \\${a} \\""', 'Template([Text($1 ${a} ")])'],
    [
      '"${f("${a}", b)}" + c',
      "Join(left: Template([Interpolation(Call(callee: f, arguments: [Template([Interpolation(Variable(a))]), Variable(b)]))]), right: Variable(c))",
    ],
  ])("%s", (source, tree) => expect(sketch(parse(source))).toBe(tree));

  test.each([
    ['"${}"', '1:4: Expected expression but found "}"'],
    ['"${a"', '1:5: Expected "(", "+" or "}" but found \'"\''],
    ['"\\q"', '1:3: Expected escape sequence but found "q"'],
  ])("refuses %j", (source, message) => expect(failure(parse, source)).toBe(message));
});

describe("indentation", async () => {
  const { parse } = await load(grammar("indentation"));
  const outline = (nodes) =>
    nodes.map((node) => node.name ?? `${node.condition}(${outline(node.body)})`).join(" ");

  test.each([
    ["", ""],
    ["\na\n\nb\n", "a b"],
    ["if a:\n  b\n  c\nd", "a(b c) d"],
    ["if a:\n  while b:\n     c\n \n  d\ne", "a(b(c) d) e"],
    ["if a:\r\n if b:\r\n  c\r\nd\r\n", "a(b(c)) d"],
    ["if a:\n  b\n ", "a(b)"],
  ])("%j", (source, text) => expect(outline(parse(source).statements)).toBe(text));

  test.each([
    ["if a:\nb", "2:1: Expected an indented block"],
    ["if a:\n    b\n  c", "3:3: This indentation matches no open block"],
    ["a\n  b", "2:3: This indentation matches no open block"],
    ["if a: b", '1:7: Expected line break but found "b"'],
  ])("refuses %j", (source, message) => expect(failure(parse, source)).toBe(message));
});

test("the examples' parsers pass the strict compiler", async () => {
  const modules = {};
  for (const name of ["calculator", "csv", "interpolation", "indentation"]) {
    modules[name] = await moduleText(grammar(name));
  }
  expect(strictErrors(modules)).toEqual([]);
}, 30_000);
