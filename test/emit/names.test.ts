// Whatever a grammar calls its rules, nodes and labels, its module works and compiles.

import { expect, test } from "vitest";
import { parsingPieces } from "../../src/emit/support/catalogue.js";
import { load, moduleText } from "../support/load.js";
import { strictErrors } from "../support/strict.js";

const AWKWARD = `class default function new this null true undefined arguments eval await yield let
  Object Array Map Set String Number RegExp Symbol SyntaxError WeakRef Iterable ReturnType Record
  Partial Omit Exclude NonNullable Readonly Infinity any string never source pos next depth mark
  parse parseTolerant locate print walk ParseError Span ErrorNode Tolerant constructor prototype
  toString valueOf hasOwnProperty length Parser StartRules State Options Skipping KEYWORDS
  text location error input options state token returns skipping until nothing _ __ x1
  isDigit IsWordPart item Item ITEM my_rule myRule MyRule`.split(/\s+/);

const SUPPORT = parsingPieces().flatMap((piece) => piece.map(({ name }) => name));

const NAMES = [...new Set([...AWKWARD, ...SUPPORT])];
const LABELS = NAMES.filter((name) => !["type", "start", "end"].includes(name));
const WITH_PROTO = [...NAMES, "__proto__"];

const HEAD = '%skip " "\n%comment "#" [^\\n]*\n%word \\w\n';
const choiceOf = (parts) => `Top = (Any %recover)*\nAny = ${parts.join("\n  | ")}\n`;
const each = (names, write) => names.map(write).join("\n");

const grammars = {
  rules:
    HEAD +
    choiceOf(WITH_PROTO) +
    each(WITH_PROTO, (name) => `${name} = "${name}" inner:("(" @Any ")")?`),
  tokens:
    HEAD + choiceOf(WITH_PROTO) + each(WITH_PROTO, (name) => `token ${name} = "<${name}" ">"+`),
  nodes: HEAD + choiceOf(WITH_PROTO.map((name) => `"${name}" -> ${name}`)),
  labels:
    HEAD +
    choiceOf(
      LABELS.map((name, index) => `"${name}" ${name}:(\\d ("," \\d)? | "(" @Any ")") -> N${index}`),
    ),
  implicitFields:
    HEAD +
    `Top = ${WITH_PROTO.filter((name) => !/^(Item|ITEM|MyRule)$/.test(name)).join(" ")}\n` +
    each(WITH_PROTO, (name) => `token ${name} = "x"`),
  labelsInCode:
    HEAD +
    choiceOf(
      ["source", "pos", "parse", "constructor", "Object", "text", "state", "Failure", "END"].map(
        (name) => `"${name}" ${name}:\\d &{ ${name} > "0" } "!"? { ({ ${name} }) }`,
      ),
    ),
  starts: `%start constructor, __proto__, class, toString
constructor = "a"
__proto__ = "b"
class = "c"
token toString = "d"`,
};

test("rules", async () => {
  const { parse } = await load(grammars.rules);
  const nodes = parse(WITH_PROTO.map((name) => `${name} (class)`).join(" "));
  expect(nodes.map(({ type, inner }) => [type, inner.type])).toEqual(
    WITH_PROTO.map((name) => [name, "class"]),
  );
});

test("tokens", async () => {
  const { parse } = await load(grammars.tokens);
  const words = WITH_PROTO.map((name) => `<${name}>`);
  expect(parse(words.join(" "))).toEqual(words);
  expect(() => parse("<")).toThrow("1:1: Expected ");
});

test("nodes", async () => {
  const { parse } = await load(grammars.nodes);
  expect(parse(WITH_PROTO.join(" ")).map(({ type }) => type)).toEqual(WITH_PROTO);
});

test("labels", async () => {
  const { parse } = await load(grammars.labels);
  const nodes = parse(LABELS.map((name) => `${name} 1,2`).join(" "));
  expect(nodes.map((node) => Object.entries(node)[1])).toEqual(
    LABELS.map((name) => [name, ["1", "2"]]),
  );
});

test("fields named after rules", async () => {
  const { parse } = await load(grammars.implicitFields);
  const node = parse("x".repeat(WITH_PROTO.length - 3));
  expect(node).toMatchObject({ type: "Top", class: "x", constructor: "x", __proto__Value: "x" });
  expect(Object.getPrototypeOf(node)).toBe(Object.prototype);
});

test("labels that user code reads", async () => {
  const { parse } = await load(grammars.labelsInCode);
  expect(parse("source 1 pos 2 parse 3 constructor 4 Object 5 text 6 state 7 END 8")).toEqual([
    { source: "1" },
    { pos: "2" },
    { parse: "3" },
    { constructor: "4" },
    { Object: "5" },
    { text: "6" },
    { state: "7" },
    { END: "8" },
  ]);
});

test("start rules", async () => {
  const { parse } = await load(grammars.starts);
  const starts = { a: "constructor", b: "__proto__", c: "class", d: "toString" };
  for (const [input, startRule] of Object.entries(starts))
    expect(parse(input, { startRule })).toBe(input);
  expect(() => parse("a", { startRule: "valueOf" })).toThrow("no start rule called valueOf");
});

test("%code may use the names of support code", async () => {
  const { parse, own } = await load(`%code {
  const END = 1, quote = 2;
  class Failure { code = 3; }
  class Parser { code = 4; }
  export const own = [END, quote, new Failure().code, new Parser().code];
}
A = "a" "b" { END + quote }`);
  expect([own, parse("ab")]).toEqual([[1, 2, 3, 4], 3]);
  expect(() => parse("a")).toThrow('1:2: Expected "b" but found end of input');
});

test("all these modules pass the strict compiler", async () => {
  const files = {};
  for (const [name, grammar] of Object.entries(grammars)) files[name] = await moduleText(grammar);
  expect(strictErrors(files)).toEqual([]);
});

test("the rounds of a count in a token keep their variables apart", async () => {
  const { parse } = await load('%start t\ntoken t = "c"i{1,2} | "b"');
  expect(["c", "cC", "b"].map((input) => parse(input))).toEqual(["c", "cC", "b"]);
});
