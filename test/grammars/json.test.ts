import { existsSync, readdirSync, readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { describe, expect, test } from "vitest";
import * as values from "../../grammars/json-value.js";
import * as tree from "../../grammars/json.js";

const PARSERS = Object.entries({ json: tree, "json-value": values });
const inProject = (path) => new URL(`../../${path}`, import.meta.url);

function valueOf(node) {
  if (node.type === "Array") return node.items.map(valueOf);
  if (node.type === "Object")
    return Object.fromEntries(node.members.map(({ key, value }) => [key.value, valueOf(value)]));
  return node.type === "Constant" ? { true: true, false: false, null: null }[node.raw] : node.value;
}

/** The error of `parse`, which must also be the first of `parseTolerant`. */
function errorOf(parser, source) {
  const [first] = parser.parseTolerant(source).errors;
  try {
    parser.parse(source);
  } catch (error) {
    expect(error).toBeInstanceOf(parser.ParseError);
    expect(first.message).toBe(error.message);
    return error.message;
  }
  expect(first).toBeUndefined();
  return null;
}

function expectSameAsNative(source) {
  const wanted = JSON.parse(source);
  expect(isDeepStrictEqual(values.parse(source), wanted), "json-value").toBe(true);
  expect(isDeepStrictEqual(valueOf(tree.parse(source)), wanted), "json").toBe(true);
}

test("the tree has raw text, values and positions", () => {
  const span = (start, end) => ({ start, end });
  expect(tree.parse(' {"a\\n": [1e2, null]} ')).toEqual({
    type: "Object",
    members: [
      {
        type: "Member",
        key: { type: "String", raw: '"a\\n"', value: "a\n", ...span(2, 7) },
        value: {
          type: "Array",
          items: [
            { type: "Number", raw: "1e2", value: 100, ...span(10, 13) },
            { type: "Constant", raw: "null", ...span(15, 19) },
          ],
          ...span(9, 20),
        },
        ...span(2, 20),
      },
    ],
    ...span(1, 21),
  });
});

test.each([
  "true",
  "false",
  "null",
  "[0, -0, -0.0, 12, -1.5, 1e3, 1E+3, 1.5e-3, 1e999, 0.1, 12345678901234567890123]",
  String.raw`["", "\"\\\/\b\f\n\r\t", "\u00e9\uD83D\uDE00\ud800\u0000"]`,
  '"é😀\u2028\x7F"',
  ' \t\r\n[ [ ] , { } , { "" : [ 1 ] } ] \t\r\n',
  '{"a": 1, "b": 2, "a": 3}',
  '{"__proto__": {"a": 1}, "constructor": 2, "toString": 3}',
  String.raw`{"__proto__": 1, "\u005f_proto__": 2}`,
])("%j gives what JSON.parse gives", expectSameAsNative);

test("a 100 MB input works", () => {
  const source = `[${`"${"a".repeat(997)}",`.repeat(100_000)}1]`;
  expect(tree.parse(source)).toMatchObject({ end: 100_000_003 });
});

test("__proto__ is an ordinary key, and a repeated key keeps its first place", () => {
  const object = values.parse('{"a": 1, "__proto__": {"b": 2}, "a": 3}') as object;
  expect(Object.getPrototypeOf(object)).toBe(Object.prototype);
  expect(JSON.stringify(object)).toBe('{"a":3,"__proto__":{"b":2}}');
});

describe.each(PARSERS)("%s", (_, parser) => {
  test.each([
    ["", "1:1: Expected value but found end of input"],
    ["[1,]", "1:4: A comma must not follow the last item"],
    ['{"a": 1,\n}', "2:1: A comma must not follow the last item"],
    ["['a']", "1:2: A string must be in double quotes"],
    ["{'a': 1}", "1:2: A string must be in double quotes"],
    ["{\n  name: 1}", "2:3: A key must be in double quotes"],
    ["[1, // one\n2]", "1:5: JSON has no comments"],
    ["1 /* end */", "1:3: JSON has no comments"],
    ['["abc', `1:6: Expected '"' but found end of input; the string opened at 1:2 is not closed`],
    ['["a\nb"]', "1:4: A string must end on its line; write a line break as \\n"],
    ['"a\tb"', "1:3: A control character in a string must be escaped, as a tab is by \\t"],
    ['"\\x"', '1:3: Expected escape sequence but found "x"'],
    ['"\\u12"', `1:6: Expected four hex digits but found '"'`],
    ["[1 2]", '1:4: Expected "," or "]" but found "2"'],
    ["[1,,2]", '1:4: Expected value but found ","'],
    ['{"a" 1}', '1:6: Expected ":" but found "1"'],
    ['{"a": }', '1:7: Expected value but found "}"'],
    ["{1: 2}", '1:2: Expected string or "}" but found "1"'],
    [
      "[\r\n [1],\r\n 2",
      '3:3: Expected "," or "]" but found end of input; the "[" opened at 1:1 is not closed',
    ],
    ["[1}", '1:3: Expected "," or "]" but found "}"'],
    ["01", "1:2: A number must not have leading zeros"],
    ["1.", "1:3: Expected digit but found end of input"],
    ["1e+", "1:4: Expected digit but found end of input"],
    ["+1", '1:1: Expected value but found "+"'],
    ["NaN", '1:1: Expected value but found "NaN"'],
    ["True", '1:1: Expected value but found "True"; did you mean "true"?'],
    ["{} {}", '1:4: Expected end of input but found "{"'],
    ["\u00A01", '1:1: Expected value but found "\\u00a0"'],
  ])("refuses %j", (source, message) => expect(errorOf(parser, source)).toBe(message));

  const corpus = inProject("../shared/corpus/json/");
  test.skipIf(!existsSync(corpus))("conforms to JSONTestSuite", () => {
    const names = readdirSync(corpus).filter((name) => /^[yni]_/.test(name));
    expect(names.length).toBeGreaterThan(300);
    const wrong = names.filter((name) => {
      const source = readFileSync(new URL(encodeURIComponent(name), corpus), "utf8");
      const isAccepted = errorOf(parser, source) === null;
      if (name.startsWith("y_") && isAccepted) expectSameAsNative(source);
      return name.startsWith(isAccepted ? "n_" : "y_");
    });
    expect(wrong).toEqual([]);
  });
});

test.each([
  "@mdn/browser-compat-data/data.json",
  "world-atlas/countries-10m.json",
  "emojibase-data/ja/data.json",
])("json-value equals JSON.parse on %s", (path) => {
  const source = readFileSync(inProject(`node_modules/${path}`), "utf8");
  expect(isDeepStrictEqual(values.parse(source), JSON.parse(source))).toBe(true);
});
