import { describe, expect, test } from "vitest";
import * as jsonValue from "../../grammars/json-value.js";
import * as json from "../../grammars/json.js";
import * as proto3 from "../../grammars/proto3.js";
import { sketch } from "../grammars/sketch.js";
import { load, moduleText } from "../support/load.js";

const places = (errors) => errors.map(({ line, column }) => `${line}:${column}`).join(" ");

describe("one mistake gives one error and keeps the rest", () => {
  test.each([
    ["a missing comma", "[1 2, 3]", "1:4", [1, 2, 3]],
    ["a missing comma at the end of a line", "[\n 1 2\n]", "2:4", [1, 2]],
    ["a doubled comma", "[1,, 2]", "1:4", [1, 2]],
    ["a wrong separator", '{"a", 1, "b": 2}', "1:5", { a: 1, b: 2 }],
    ["a wrong closer", '{"a": [1, 2}, "b": 3}', "1:12", { a: [1, 2], b: 3 }],
    [
      "a missing opener, found by indentation",
      '{\n  "a":\n    "b": 1,\n    "c": 2\n  },\n  "d": 3\n}',
      "3:8",
      { a: { b: 1, c: 2 }, d: 3 },
    ],
    [
      "a missing closer, found by indentation",
      '{\n  "a": {\n    "b": 1\n  ,\n  "c": 2,\n  "d": 3,\n  "e": 4\n}',
      "8:2",
      { a: { b: 1 }, c: 2, d: 3, e: 4 },
    ],
    ["a closer in place of a key", '{\n  "a": 1,\n  ]: {},\n  "b": 2\n}', "3:3", { a: 1, b: 2 }],
    ["an opener in place of a key", '{\n  "a": 1,\n  {: 5,\n  "b": 2\n}', "3:3", { a: 1, b: 2 }],
    ["stops inside strings and brackets", '[? "," [1, 2] ?, 3]', "1:2", [3]],
    ["input that ends after a comma", '{"a": [1, ', "1:11", { a: [1] }],
  ])("%s", (_, source, at, value) => {
    const result = jsonValue.parseTolerant(source);
    const kept = JSON.parse(
      JSON.stringify(result.value, (__, part) =>
        Array.isArray(part) ? part.filter((item) => item?.type !== "Error") : part,
      ),
    );
    expect([places(result.errors), kept]).toEqual([at, value]);
  });

  test("a broken token is kept in an error node", () => {
    expect(sketch(json.parseTolerant('[1, "a').value)).toBe('Array([Number(1), Error<"a>])');
  });

  test("a closer that was supplied for a skipped part goes with it", () => {
    const { value } = proto3.parseTolerant('syntax = "proto3"; service S { option (a');
    expect(sketch(value.body)).toBe("[Service(name: S, body: [Error<option (a>])]");
  });
});

test("an error node tells what was expected and skipped", () => {
  expect(json.parseTolerant("[1, ? ?, 2]").value.items[1]).toEqual({
    type: "Error",
    expected: ["value"],
    skipped: "? ?",
    start: 4,
    end: 7,
  });
});

test("an unclosed nest beyond the limit is one error", () => {
  const { value, errors } = json.parseTolerant(`[1, ${"[".repeat(500)}`, { maxDepth: 20 });
  expect(errors.map(({ reason }) => reason)).toEqual([
    "The input is nested more than 20 levels deep (maxDepth)",
  ]);
  expect(value.items[0].value).toBe(1);
});

test("the work for each error does not grow with their number", async () => {
  const { parseTolerant } = await load(`
    %untyped
    %skip [ \\n]+
    List = "[" items:(Item %recover) ** "," "]"
    Item = digits:number seen:{ options.work.items++ } | List
    token number = \\d+
  `);
  const workFor = (count) => {
    const work = { items: 0 };
    const { errors } = parseTolerant(`[${"[1, 2 3, ? ?, 4],\n".repeat(count)} 0]`, { work });
    expect(errors).toHaveLength(2 * count);
    return work.items;
  };
  expect(workFor(2000)).toBeLessThan(11 * workFor(200));
});

describe("user code", () => {
  const GRAMMAR = `
    %skip " "+
    Sums = (Sum %recover until ";")*
    Sum = first:(Number %recover) "+" rest:(Number %recover) ++ "," ";" { rest.reduce((a, b) => a + b, first) }
    Number = raw:digits { raw === "13" ? error("Unlucky") : Number(raw) }
    token digits = \\d+
  `;

  test.each([
    ["never sees a broken item", "1 + 2, ? ?, 3;", "[6]"],
    ["is not run for a broken value", "1 + 2; 13 + 3; 4 + 5;", "[3, Error<13>, 9]"],
  ])("%s", async (_, source, values) => {
    const { value, errors } = (await load(GRAMMAR)).parseTolerant(source);
    expect([sketch(value), errors.length]).toEqual([values, 1]);
  });
});

test("a grammar without %recover carries no recovery, and gives one error node", async () => {
  const grammar = 'List = "[" items:\\d* "]"';
  expect(await moduleText(grammar)).not.toMatch(/class (Recovery|TolerantParser)|recover\(/);
  const { value, errors } = (await load(grammar)).parseTolerant("[1x]");
  expect([sketch(value), places(errors)]).toEqual(["Error<[1x]>", "1:3"]);
});

test("a closer can be supplied before a line break that its own rule would skip", async () => {
  const { parseTolerant } = await load(`
    %skip " "+
    File = lines:(Pair %recover) ** "\\n"
    Pair = key:[a-z] "=" value:Value
    Value = \\d | List
    List skipping space = "[" items:(Value %recover) ** "," "]"
    token space = [ \\n]+
  `);
  const { value, errors } = parseTolerant("a = [1, 2\nb = 3\nc = 4");
  expect([sketch(value.lines[0].value), value.lines.length, places(errors)]).toEqual([
    "List([1, 2])",
    3,
    "2:1",
  ]);
});

test("onComment hears of each comment once, around repairs too", () => {
  const heard = [];
  const source = 'syntax = "proto3" /*a*/ message M { int32 x = 1 /*b*/ } /*c*/';
  const { errors } = proto3.parseTolerant(source, { onComment: ({ text }) => heard.push(text) });
  expect([errors.length, heard]).toEqual([2, ["/*a*/", "/*b*/", "/*c*/"]]);
});

test("a list under a mark gives way to the error node", async () => {
  const { parseTolerant } = await load('%skip " "\nS = "<" (items:"a"+ "b") %recover ">"');
  expect(sketch(parseTolerant("< a ? ? >").value)).toBe("S(Error<a ? ?>)");
});

test("closing a text that is cut off takes few parses for each bracket", async () => {
  const { parseTolerant } = await load(
    '%setup { (options.parses as number[]).push(1); }\nList = "[" items:(List %recover) ** "," "]"',
  );
  const parsesFor = (depth) => {
    const parses = [];
    const { value, errors } = parseTolerant("[".repeat(depth), { parses });
    expect([JSON.stringify(value).match(/"List"/g).length, errors.length]).toEqual([depth, 1]);
    return parses.length;
  };
  expect(parsesFor(40) - parsesFor(20)).toBeLessThanOrEqual(2 * 20);

  const parses = [];
  expect(parseTolerant("[".repeat(200), { parses, maxDepth: 20 }).errors).toHaveLength(1);
  expect(parses.length).toBeLessThanOrEqual(parsesFor(20) + 5);
});
