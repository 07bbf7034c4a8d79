// The layout that a grammar gets without hints, and what each hint changes.

import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { inModels } from "../../bench/support/paths.js";
import * as json from "../../grammars/json.js";
import * as ludus from "../../grammars/ludus.js";
import * as proto3 from "../../grammars/proto3.js";
import { load } from "../support/load.js";

const HEAD = '%skip [ \\t\\r\\n]+\n%comment "#" [^\\r\\n]*\n%word \\w\n';
const formatting = (grammar) => load(grammar, { formatter: true });
const lines = (...parts) => `${parts.join("\n")}\n`;

describe("without hints", async () => {
  const { format, parse, print, ParseError } = await formatting(`${HEAD}
    Program = body:Statement*
    Statement =
      | "while" test:Expr "do" body:Statement* "end" -> While
      | "{" body:Statement* "}" -> Block
      | value:Expr ";" -> Evaluate
    Expr =
      | callee:Expr "(" args:Expr ** "," ")" -> Call
      | object:Expr "[" index:Expr "]" -> Index
      | object:Expr "." name:name -> Member
      | value:Expr "!" -> Force
      | "-" value:Expr -> Negate
      | left:Expr op:("+" | "-") right:Expr -> Binary
      | "[" items:Expr ** "," "]" -> List
      | name:name -> Variable
    token name = [a-z]+ - ("while" | "do" | "end")`);

  test.each([
    ["spaces", "f ( a,b ) [ c ] . d !+- e ;", lines("f(a, b)[c].d! + -e;")],
    ["a statement a line", "a; b;", lines("a;", "b;")],
    [
      "brackets and keywords indent",
      "{while a do b;end}",
      lines("{", "  while a do", "    b;", "  end", "}"),
    ],
    ["one blank line at most", "a;\n\n\n\nb;", lines("a;", "", "b;")],
    [
      "comments stay beside their tokens",
      "# a\n{a;   # b\n   # c\nb;}",
      lines("# a", "{", "  a; # b", "  # c", "  b;", "}"),
    ],
    ["the source's line ends", "a;\r\nb;c;", "a;\r\nb;\r\nc;\r\n"],
  ])("%s", (_, source, text) => {
    expect([format(source), format(text)]).toEqual([text, text]);
  });

  test("a list that does not fit has an item a line", () => {
    expect(format("[aaa,[b,c],ddd];", { width: 12, indent: "\t" })).toBe(
      lines("[", "\taaa,", "\t[b, c],", "\tddd", "];"),
    );
  });

  test("print lays out a whole tree, or with a source only what is new", () => {
    const source = "f( a );\n";
    const tree = parse(source);
    const [block] = JSON.parse(
      JSON.stringify(parse("{b+c;}").body, (key, own) =>
        /^(start|end)$/.test(key) ? undefined : own,
      ),
    );
    tree.body.push(block);
    expect(print(tree, { layout: {} })).toBe(lines("f(a);", "{", "  b + c;", "}"));
    expect(print(tree, { source, layout: {} })).toBe(lines("f( a );", "{", "  b + c;", "}"));
  });

  test("bad input and a bad layout are errors", () => {
    expect(() => format("a +")).toThrow(ParseError);
    expect(() => format("a;", { width: 0 })).toThrow("The layout's width must be a number above 0");
  });
});

test.each([
  ['a:name %tight "=" %tight b:name', "x = y", 80, "x=y\n"],
  ['a:name %space "(" b:name ")"', "x(y)", 80, "x (y)\n"],
  ['a:name "=" %line b:name', "x = y", 80, "x =\ny\n"],
  ['a:name "=" %line b:name %indent', "x = y", 80, "x =\n  y\n"],
  ['a:name "=" %wrap b:name %indent', "xxx=yyy", 80, "xxx = yyy\n"],
  ['a:name "=" %wrap b:name %indent', "xxx=yyy", 6, "xxx =\n  yyy\n"],
])("%s lays %j out at a width of %i", async (rule, source, width, text) => {
  const { format } = await formatting(`${HEAD}S = ${rule}\ntoken name = [a-z]+`);
  expect(format(source, { width })).toBe(text);
});

test("a grammar with actions and %state has format, but no print", async () => {
  const { format, print } = await formatting(
    `${HEAD}%state { 0 }\nS = (n:name %update { state + 1 } { n }) ++ "," { state }\ntoken name = [a-z]+`,
  );
  expect([format("a ,b"), print]).toEqual(["a, b\n", undefined]);
});

test("the provided grammars follow their languages' habits", () => {
  expect(json.format('{"a"\n:\n[1,2]}')).toBe('{ "a": [1, 2] }\n');
  expect(proto3.format('syntax="proto3";message A{map<a,b>c=1;}')).toBe(
    lines('syntax = "proto3";', "message A {", "  map<a, b> c = 1;", "}"),
  );
  const garden = readFileSync("grammars/programs/garden.ludus", "utf8").replaceAll("\r\n", "\n");
  expect(ludus.format(garden)).toBe(garden);
});

test.skipIf(!existsSync(inModels("script.peg")))("a script stays much as it stands", async () => {
  const { format } = await formatting(readFileSync(inModels("script.peg"), "utf8"));
  const source = readFileSync(inModels("sample.script"), "utf8");
  const result = new Set(format(source.replace(/^ +/gm, "")).split("\n"));
  const moved = source.split("\n").filter((line) => !result.has(line));
  expect(moved.filter((line) => !/=> do .* end/.test(line))).toEqual([]);
});
