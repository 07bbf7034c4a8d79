import { expect, test } from "vitest";
import { formatValue, normalised } from "../../src/tools/fixtures/notation.js";

const format = (value, showsPositions = false) =>
  formatValue(value, { nodeTypes: new Set(["Name"]), showsPositions });

class Point {
  x = 1;
}
const loop = { items: [] };
loop.items.push(loop);
const shared = {};

const VALUES = [
  [0, "0"],
  [-0, "-0"],
  [0n, "0n"],
  ["0", '"0"'],
  [NaN, "NaN"],
  [-Infinity, "-Infinity"],
  [null, "null"],
  [undefined, "undefined"],
  ["a b", '"a b"'],
  ["a  b", '"a  b"'],
  ["é\u00A0\u200B\x7F\u2028\uD800\n", String.raw`"é\u00a0\u200b\u007f\u2028\ud800\n"`],
  [Symbol("s"), '<symbol "s">'],
  [() => 1, "<function>"],
  [[], "[]"],
  [[undefined], "[undefined]"],
  [Object.assign([], { length: 1 }), "[<empty>]"],
  [Object.assign([1], { extra: 2 }), "[1, extra: 2]"],
  [{}, "{}"],
  [{ a: undefined }, "{ a: undefined }"],
  [{ "b c": 1, [Symbol("s")]: 2 }, '{ "b c": 1, <symbol "s">: 2 }'],
  [JSON.parse('{"__proto__": 1}'), "{ __proto__: 1 }"],
  [Object.create(null), "<no prototype> {}"],
  [new Point(), "new Point { x: 1 }"],
  [new Map(), "new Map []"],
  [new Map([["a", 1]]), 'new Map [["a", 1]]'],
  [new Set([1]), "new Set [1]"],
  [Uint8Array.of(1), "new Uint8Array [1]"],
  [Uint8Array.of(1).buffer, "new ArrayBuffer [1]"],
  [new Date(0), 'new Date ["1970-01-01T00:00:00.000Z"]'],
  [/a/g, 'new RegExp ["a", "g"]'],
  [new TypeError("no"), 'new TypeError ["no"]'],
  [new URL("file:///a"), 'new URL ["file:///a"]'],
  [Object(1), "new Number [1]"],
  [loop, "{ items: [<cycle 2>] }"],
  [[shared, shared], "[{}, {}]"],
  [{ type: "Name", a: 1, start: 0, end: 2 }, "Name { a: 1 }"],
  [{ type: "Name", a: 1 }, '{ type: "Name", a: 1 }'],
  [{ type: "Other", start: 0, end: 2 }, '{ type: "Other", start: 0, end: 2 }'],
];

test("each kind of value has its notation, and no two are taken for each other", () => {
  const texts = VALUES.map(([value]) => format(value));
  expect(texts).toEqual(VALUES.map(([, text]) => text));
  expect(new Set(texts.map(normalised)).size).toBe(VALUES.length);
});

test("positions are shown on request", () => {
  expect(format({ type: "Name", start: 0, end: 2 }, true)).toBe("Name 0..2 {}");
});

test("a value is broken into lines past 100 columns", () => {
  const word = "x".repeat(89);
  expect(format({ a: [word] })).toBe(`{ a: ["${word}"] }`);
  expect(format({ ab: [word] })).toBe(`{\n  ab: ["${word}"],\n}`);
});

test("layout, final commas and the spelling of escapes do not count", () => {
  expect(normalised('Name{\n  a : [ "\\u0041", ],\n}')).toBe(normalised('Name { a: ["A"] }'));
});
