// What every generated module offers.

import { describe, expect, test } from "vitest";
import * as json from "../../grammars/json.js";
import { load } from "../support/load.js";

const { parse, parsePrefix, parseTolerant, locate, ParseError, ...others } = await load(String.raw`
%skip [ \t\r\n]+
%comment "#" [^\r\n]*
%start Paths, Path, name
Paths = Path ** ";"
Path "path" = parts:name ("." parts:name)* "!" -> Marked | parts:name ("." parts:name)* | List
List = "[" items:Path* "]"
token name = [\p{L}\p{Emoji_Presentation}] [\p{L}\p{M}]*
`);

function thrownBy(run: () => unknown) {
  try {
    run();
  } catch (error) {
    return error as any;
  }
  throw new Error("Nothing was thrown");
}

const errorOf = (source, options = {}) => thrownBy(() => parse(source, options));
const nested = (depth, open = "[", close = "]", inner = "") =>
  open.repeat(depth) + inner + close.repeat(depth);

test("nothing else is exported", () => expect(others).toEqual({}));

test("startRule chooses among the rules of %start", () => {
  expect(parse("a")).toEqual([{ type: "Path", parts: ["a"], start: 0, end: 1 }]);
  expect(parse(" a ", { startRule: "Path" })).toMatchObject({ type: "Path", start: 1, end: 2 });
  expect(parse("a", { startRule: "name" })).toBe("a");
  expect(errorOf(" a", { startRule: "name" }).message).toBe('1:1: Expected name but found " "');
  expect(errorOf("[]", { startRule: "List" })).toEqual(
    new TypeError("There is no start rule called List"),
  );
});

describe("parsePrefix", () => {
  test("leaves the rest, and the gap before it", () => {
    expect(parsePrefix("foo  bar", { startRule: "Path" })).toEqual({
      value: { type: "Path", parts: ["foo"], start: 0, end: 3 },
      end: 3,
    });
    expect(parsePrefix("a; b # note\n%").end).toBe(4);
    expect(parsePrefix("  %")).toEqual({ value: [], end: 0 });
  });

  test("fails where an attempt got past the first token of the rest", () => {
    expect(() => parsePrefix("foo.")).toThrow("1:5: Expected name but found end of input");
    expect(() => parsePrefix("foo; %")).toThrow('1:6: Expected path but found "%"');
  });
});

describe("onComment", () => {
  const heard = (run, source) => {
    const comments: unknown[] = [];
    run(source, { onComment: (comment) => comments.push(comment) });
    return comments;
  };

  test.each([parse, parseTolerant])(
    "hears of each once and in order, despite backtracking",
    (run) => {
      expect(heard(run, "#1\na #2\n. #3\nb #4")).toEqual([
        { text: "#1", start: 0, end: 2 },
        { text: "#2", start: 5, end: 7 },
        { text: "#3", start: 10, end: 12 },
        { text: "#4", start: 15, end: 17 },
      ]);
    },
  );

  test("hears of none in what parsePrefix leaves", () => {
    expect(heard(parsePrefix, "#1\na #2\nb")).toEqual([{ text: "#1", start: 0, end: 2 }]);
  });
});

test("a byte-order mark is passed over at offset 0 only", () => {
  expect(parse("\uFEFFa")).toMatchObject([{ start: 1, end: 2 }]);
  expect(parse("\uFEFFa", { startRule: "name" })).toBe("a");
  expect(errorOf("\uFEFF%")).toMatchObject({ start: 1, line: 1, column: 1 });
  expect(errorOf("a;\uFEFFb").message).toBe('1:3: Expected path but found "\\ufeff"');
});

test("locate reads each of two sources once when they take turns", () => {
  const sources = ["a\n", "bc\n"].map((line) => line.repeat(200_000));
  const lines = Array.from({ length: 200_000 }, (_, index) =>
    sources.map((source, width) => locate(source, index * (width + 2)).line).join(),
  );
  expect(lines.at(-1)).toBe("200000,200000");
});

test("locate counts from 1, in code units, with every kind of line end", () => {
  const source = "a\nb\r\nc\rd😀e\u2028f\n";
  const at = (offset) => Object.values(locate(source, offset)).join(":");
  expect([7, 0, 1, 2, 3, 5, 10, 12, 14, 4].map(at)).toEqual(
    "4:1 1:1 1:2 2:1 2:2 3:1 4:4 4:6 5:1 2:3".split(" "),
  );
  expect(locate("", 0)).toEqual({ line: 1, column: 1 });
  expect(at(5)).toBe("3:1");
});

describe("ParseError", () => {
  test("has the place, what was expected and what was found", () => {
    const error = errorOf("a;\r\n  b word", { fileName: "data.txt" });
    expect(error).toBeInstanceOf(ParseError);
    expect(error).toBeInstanceOf(SyntaxError);
    const reason = 'Expected "!", ".", ";" or end of input but found "word"';
    expect({ ...error, message: error.message }).toEqual({
      name: "ParseError",
      reason,
      message: `data.txt:2:5: ${reason}`,
      start: 8,
      end: 12,
      line: 2,
      column: 5,
      expected: ['"!"', '"."', '";"', "end of input"],
      found: "word",
      blame: { start: 8, end: 12, line: 2, column: 5 },
      fix: null,
      incomplete: false,
    });
  });

  test("finds a whole character, or null at the end", () => {
    expect(errorOf("a😀")).toMatchObject({ found: "😀", start: 1, end: 3 });
    expect(errorOf("a;")).toMatchObject({ found: null, start: 2, end: 2, expected: ["path"] });
  });

  test.each([
    ["a plain line", "a;\nb; %; c\nd", "b; %; c", "   ^"],
    ["tabs", "\ta;\t%", "\ta;\t%", "\t  \t^"],
    ["wide characters", "名前; %", "名前; %", "      ^"],
    ["an emoji", "😀; %", "😀; %", "    ^"],
    ["a combining mark", "e\u0301; %", "e\u0301; %", "   ^"],
    ["CRLF", "a;\r\n%\r\nb", "%", "^"],
    ["a byte-order mark", "\uFEFFa %", "a %", "  ^"],
    ["the end of input", "a;\n", "", "^"],
    ["a control character", "a \x1B[2J", "a \uFFFD[2J", "  ^"],
    [
      "a long line",
      `${"a;".repeat(500)}%${"b".repeat(500)}`,
      `…${"a;".repeat(30)}%${"b".repeat(59)}…`,
      `${" ".repeat(61)}^`,
    ],
  ])("format() puts the caret right with %s", (_, source, line, caret) => {
    const error = errorOf(source);
    expect(error.format()).toBe(`${error.message}\n${line}\n${caret}`);
  });

  test("format() shows no half of a character where it cuts the line", () => {
    for (const pad of ["", " "]) {
      const text = errorOf(`${"😀;".repeat(50)}${pad}%${pad}${"😀".repeat(50)}`).format();
      expect(text).not.toMatch(/\p{Cs}/u);
    }
  });
});

test("parseTolerant without %recover gives parse's value, or its error and an error node", () => {
  expect(parseTolerant("a.b")).toEqual({ value: parse("a.b"), errors: [] });
  const { value, errors } = parseTolerant("a.%");
  expect(errors.map(({ message }) => message)).toEqual([errorOf("a.%").message]);
  expect(value).toEqual({ type: "Error", expected: ["name"], skipped: "a.%", start: 0, end: 3 });
});

describe("nesting", () => {
  test("the default lets 1,000 levels of JSON through, and no more", () => {
    expect(json.parse(nested(1000)).end).toBe(2000);
    expect(json.parse(nested(1000, '{"a":', "}", "1")).type).toBe("Object");
    const error = thrownBy(() => json.parse(nested(1001)));
    expect(error).toBeInstanceOf(json.ParseError);
    expect(error.message).toBe("1:1001: The input is nested more than 1000 levels deep (maxDepth)");
  });

  test("maxDepth counts levels, not items", () => {
    expect(parse("[[] [] []]; [[]]", { maxDepth: 2 })).toHaveLength(2);
    expect(errorOf("[[[]]]", { maxDepth: 2 }).message).toBe(
      "1:3: The input is nested more than 2 levels deep (maxDepth)",
    );
  });

  test.each([1e9, Infinity])("a stack overflow is a ParseError with maxDepth %d", (maxDepth) => {
    const source = nested(30_000);
    const reason = `The input is nested too deeply for the stack (maxDepth is ${maxDepth})`;
    for (const parser of [json, { parse, parsePrefix, parseTolerant, ParseError }]) {
      for (const error of [
        thrownBy(() => parser.parse(source, { maxDepth })),
        thrownBy(() => parser.parsePrefix(source, { maxDepth })),
        parser.parseTolerant(source, { maxDepth }).errors[0],
      ]) {
        expect(error).toBeInstanceOf(parser.ParseError);
        expect(error.reason).toBe(reason);
      }
    }
  });

  test("parseTolerant keeps what stands around a nest that overflows the stack", () => {
    const { value, errors } = json.parseTolerant(`[1, ${nested(30_000)}, 2]`, { maxDepth: 1e9 });
    expect(errors).toHaveLength(1);
    expect(value).toMatchObject({ items: [{ value: 1 }, { type: "Error" }, { value: 2 }] });
  });

  test("a token that calls itself cannot overflow the stack either", async () => {
    const parser = await load('token t = "(" t? ")"');
    expect(thrownBy(() => parser.parse(nested(200_000, "(", ")")))).toBeInstanceOf(
      parser.ParseError,
    );
  });

  test("100,000 operators that group to the left need no stack", async () => {
    const parser = await load(String.raw`
E = left:E "!" -> Postfix | left:E "*" right:E -> Binary | left:E "+" right:E -> Binary | \d`);
    for (const operator of ["+1", "!", "+1*2"]) {
      let length = 0;
      for (let node = parser.parse(`1${operator.repeat(100_000)}`); node.left; node = node.left)
        length++;
      expect(length).toBe(100_000);
    }
  });

  test("200 brackets are no trouble for a grammar that backtracks at each", async () => {
    const parser = await load(String.raw`
E = T "+" E | T "-" E | T
T = F "*" T | F "/" T | F
F = "(" @E ")" | \d`);
    expect(parser.parse(nested(200, "(", ")", "1"))).toBe("1");
    expect(() => parser.parse(nested(200, "(", ")", "1+"))).toThrow(
      '1:203: Expected digit or "(" but found ")"',
    );
  });
});

test("%setup and %state can each use what the other gives", async () => {
  const reading = await load('%state { 1 }\n%setup { const first = state; }\nA = "a" { first }');
  const giving = await load('%state { base + 1 }\n%setup { const base = 5; }\nA = "a" { state }');
  expect([reading.parse("a"), giving.parse("a")]).toEqual([1, 6]);
});

test("what user code throws is passed on", async () => {
  const parser = await load('A = "a" { new Array(-1) }');
  expect(() => parser.parse("a")).toThrow(RangeError);
});
