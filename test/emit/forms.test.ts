// Forms of the language whose corners random grammars do not reach.

import { expect, test } from "vitest";
import { load, moduleText } from "../support/load.js";
import { strictErrors } from "../support/strict.js";

const SPACED = "%skip [ \\n]+\n%word \\w\n";

test.each([
  ['S skipping nothing = "a"i "-" | "ab"i "!" | "a"i "bc"i', "ABC", "ABC"],
  [
    'S = "<" a:N ">" "</" %same a ">" { a.parts }\nN = parts:[a-z] ++ "."',
    "<a . b></a . b>",
    ["a", "b"],
  ],
  ["S = c:[a-z] rest:$(%same c)+ { rest }", "a a a", "a a"],
  [
    'token s = "<<" ("\'" tag:\\w+ "\'" | tag:\\w+) " " (!%same tag .)* %same tag',
    "<<'E' x E",
    "<<'E' x E",
  ],
  [
    '%comment "--[" level:"="* "[" (!("]" %same level "]") .)* "]" %same level "]"\nS = "a"',
    "--[=[ ]] ]=] a",
    "a",
  ],
  ['token s = size:\\d+ "H" . %times { Number(size) }', "3Ha b", "3Ha b"],
])("%s reads %j", async (grammar, source, value) => {
  expect((await load(SPACED + grammar)).parse(source)).toEqual(value);
});

test("a huge count costs no more than the input, in a tolerant parse too", async () => {
  const { parse, parseTolerant } = await load(
    'S = items:("a" %recover) %times { 1e15 } | "a"+ "!"',
  );
  expect(parse("aa!")).toBe("aa!");
  expect(parseTolerant("aab").errors[0].message).toBe('1:3: Expected "!" or "a" but found "b"');
});

test("%trailing takes one separator, and only after an item", async () => {
  const { parse, parseTolerant } = await load(
    `${SPACED}S = "[" @(\\d %recover) ** "," %trailing "]"`,
  );
  expect(parse("[1, 2,]")).toEqual(["1", "2"]);
  expect(() => parse("[,]")).toThrow('1:2: Expected digit or "]" but found ","');
  expect(() => parse("[1,,]")).toThrow('1:4: Expected digit or "]" but found ","');
  expect(parseTolerant("[1 2,]").value).toEqual(["1", "2"]);
});

test("%nonassoc holds inside looser operators, and not across brackets", async () => {
  const { parse } = await load(
    'E = E "<" E %nonassoc { 0 } | E "<=>" E { 1 } | "(" @E ")" | \\d { (2) }',
  );
  expect([parse("(1<2)<3"), parse("1<2<=>3<4")]).toEqual([0, 1]);
  expect(() => parse("0<=>1<2<3")).toThrow('1:8: Expected "<=>" or end of input but found "<"');
});

const TAGGED = `${SPACED}%tag kind
S = items:(Item %recover)*
Item = type:name value:E ";"
E = Call | l:E "*" r:E -> Times | l:E "+" r:E -> Plus | n:name -> Var
Call = callee:E "(" ")"
token name = [a-z]+`;

test("%tag names the field in nodes, error nodes, walk and print", async () => {
  const { parse, parseTolerant, walk, print } = await load(TAGGED, { walker: true, printer: true });
  const kinds = [];
  walk(parseTolerant("int a + b(); ? ? ? ;").value, { enter: ({ kind }) => void kinds.push(kind) });
  expect(kinds).toEqual(["S", "Item", "Plus", "Var", "Call", "Var", "Error"]);
  const source = "int  a * b ;";
  const tree = parse(source);
  expect(tree.items[0]).toMatchObject({ kind: "Item", type: "int" });
  expect(parse(print(tree)).items[0].value.kind).toBe("Times");
  tree.items[0].type = "long";
  expect(print(tree, { source })).toBe("long  a * b ;");
});

test("a module with %tag passes the strict compiler", async () => {
  expect(
    strictErrors({ tagged: await moduleText(TAGGED, { walker: true, printer: true }) }),
  ).toEqual([]);
});

test.each([
  ["k", "\u212A"],
  ["ς", "Σ"],
  ["\u212A", "k"],
  ["é", "É"],
])("the literal %j ignores case as its class does, at %j", async (char, source) => {
  const accepts = async (grammar) =>
    (await load(grammar)).parseTolerant(source).errors.length === 0;
  const wanted = await accepts(`S = [${char}]i`);
  expect([await accepts(`S = "${char}"i`), await accepts(`token s = "${char}"i`)]).toEqual([
    wanted,
    wanted,
  ]);
  expect(wanted).toBe(char !== "k");
});

test("a nested comment longer than a Map can hold is read", async () => {
  const { parse } = await load('token block = "/*" ^ (block | !"*/" .)* "*/"');
  expect(parse(`/*${"x".repeat(18_000_000)}/**/*/`)).toHaveLength(18_000_008);
});

test("what is remembered for states that all differ has a bound", async () => {
  const { parse, results } = await load(`%untyped
%code { export const results = []; }
%state { 1 }
S = "(" %update { state * 2 } S ")" "a" | "(" %update { state * 2 + 1 } S ")" "b" | "x" { results.push(state) }`);
  const before = process.memoryUsage().heapUsed;
  expect(parse(`${"(".repeat(17)}x${")b".repeat(17)}`).end).toBe(52);
  expect(new Set(results).size).toBe(2 ** 17);
  expect(process.memoryUsage().heapUsed - before).toBeLessThan(200e6);
});
