import peggy from "peggy";
import { describe, expect, test } from "vitest";
import { compile } from "../../src/pipeline.js";
import { load } from "../support/load.js";
import { CASES } from "./peggy-cases.js";
import { compareRandomGrammar } from "./random-peggy.js";
import { compareWithPeggy, imported, lines, messages } from "./support.js";

const importedPeggy = (source: string): string => imported(source, "peggy");

function errorOf(parser, input: string) {
  try {
    parser.parse(input);
  } catch (error) {
    return error;
  }
  throw new Error(`${input} is accepted`);
}

describe("an imported grammar does as Peggy's parser does", () => {
  test.each(CASES)("$name", async ({ grammar, accepts, rejects = [] }) => {
    expect(await compareWithPeggy(grammar, [...accepts, ...rejects])).toEqual({
      accepted: accepts,
      differences: [],
    });
  });

  test("random grammars", async () => {
    const results = [];
    for (let seed = 0; seed < 10; seed++) results.push(await compareRandomGrammar(seed));
    expect(results.filter(({ differences }) => differences.length > 0)).toEqual([]);
    expect(results.flatMap(({ accepted }) => accepted).length).toBeGreaterThan(100);
  });

  test("the messages and places of error() and expected()", async () => {
    const source = lines(
      `s = "\\n" first:w " " (`,
      `    "a"+ { error("Own words"); }`,
      `  / "b" { error("Elsewhere", first); }`,
      `  / "c"+ { expected("a number"); }`,
      `  / "d" { expected("a word", first); }`,
      `  / &("e" { error("Ahead"); })`,
      `  / "" { expected("more"); })`,
      `w = [x-z]+ { return location(); }`,
    );
    const [theirs, ours] = [peggy.generate(source), await load(importedPeggy(source))];
    for (const input of ["aa", "b", "cc", "d", "e", ""].map((end) => `\nxy ${end}`)) {
      const { message, location } = errorOf(theirs, input);
      const { offset, line, column } = location.start;
      expect(errorOf(ours, input), input).toMatchObject({
        reason: message,
        start: offset,
        end: location.end.offset,
        line,
        column,
      });
    }
  });

  test("a long list by recursion, given the depth", async () => {
    const { parse } = await load(importedPeggy(`s = "a" n:s { return n + 1; } / "" { return 0; }`));
    expect(() => parse("a".repeat(1500))).toThrow(/maxDepth/);
    expect(parse("a".repeat(1500), { maxDepth: 2000 })).toBe(1500);
  });
});

describe("the result", () => {
  test("keeps comments, layout and names, and writes out only the values that are read", () => {
    const source = lines(
      "// Sums",
      "",
      "/* The whole */",
      "sum",
      `  = head:number tail:(_ "+" @number)* { return [head, tail]; } // first`,
      `  / "(" !")" sum ")";`,
      "",
      `number "number" = $([+-]? [0-9]|1..3|)`,
      `_ = (" " / "#" [^\\n]*)*`,
    );
    const grammar = importedPeggy(source);
    expect(grammar).toBe(
      lines(
        "// Sums",
        "",
        "%untyped",
        "",
        "/* The whole */",
        "sum",
        `  = head:number tail:(_ "+" @number)* { return [head, tail]; } // first`,
        `  | @"(" @(!")" { undefined }) @sum @")"`,
        "",
        `token number "number" = $([+-]? [0-9]{1,3})`,
        `token _ = (" " | "#" [^\\n]*)*`,
      ),
    );
    expect(compile(grammar, { grammarPath: "g.peg", outputPath: "g.ts" }).diagnostics).toEqual([]);
  });

  test("is typed where there is no JavaScript", () => {
    expect(importedPeggy(`s = "a" @[0-9]+`)).toBe(`s = "a" @[0-9]+\n`);
  });

  test.each([
    ["", "var all = []; all.push(x); return all;", []],
    ["", "x.push(1); return x;", ["%setup"]],
    ["", "var all = []; all = x; all.push(1); return all;", ["%setup"]],
    ["", "x.seen = true; return x;", ["%setup"]],
    ["", "return options.next();", ["%setup"]],
    ["{ function f(x) { var o = {}; o.x = x; return o; } }", "return f(x);", ["%code"]],
    ["{ function f(x) { x.pop(); } }", "return f(x);", ["%setup"]],
    ["{ function f() { return text(); } }", "return f();", ["%code", "%code"]],
    ["{ function f() { f.calls++; } }", "return f();", ["%setup"]],
    ["{ function parse(x) { return x; } }", "return parse(x);", ["%code"]],
    ["", "return [location(), offset(), range(), options.mode];", ["%code"]],
    ["{ var T = { a: 1 }; }", "return T[x[0]];", ["%code"]],
    ["{ var T = { a: 1 }; }", "return T;", ["%setup"]],
    ["{{ let calls = 0; }}", "return x;", ["%code"]],
    ["{{ let calls = 0; }}", "return calls++;", ["%setup", "%code"]],
  ])("has %%setup only if code may have effects: %s { %s }", (initializer, action, directives) => {
    const grammar = importedPeggy(`${initializer}\ns = x:"a"+ { ${action} }`);
    expect(grammar.match(/^%(setup|code)/gm) ?? []).toEqual(directives);
  });

  test("renames what the module has already, and keeps properties, imports and exports", () => {
    const source = lines(
      `{{ import { parse } from "x"; const { walk } = { parse, walk: parse.walk }; export { walk as go }; }}`,
      `s = "a" { return { parse }; }`,
    );
    expect(importedPeggy(source).split("\n").slice(-3)).toEqual([
      `%code { import { parse as parse_2 } from "x"; const { walk: walk_2 } = { parse: parse_2, walk: parse_2.walk }; export { walk_2 as go }; }`,
      `s = "a" { return { parse: parse_2 }; }`,
      "",
    ]);
  });
});

test.each([
  [`s = "a" /\nt = "b"`, `2:1: error: Expected expression but found "t"`],
  [`s = "a" {`, "1:9: error: This brace is never closed"],
  [`s = "a" t`, `1:9: error: There is no rule called "t"`],
  [`s = "a"\ns = "b"`, `2:1: error: "s" is already defined`],
  [`s = a:"a" (a:"b")`, `1:12: error: The label "a" is already defined`],
  [`s = @"a" { return 1; }`, "1:5: error: A sequence cannot have both @ and an action"],
  [`s = "a"|n|`, `1:9: error: There is no label called "n" before this count`],
  [`s = "a"|0|`, "1:9: error: The largest count must be above 0"],
  [`s = "a"\nt = "a"|${"9".repeat(30)}|`, "2:1: error: A count may be at most 1,000,000"],
  [`s = [z-a]`, "1:5: error: The range z-a runs backward"],
  [`s = "a" { return 1 +; }`, "1:21: error: Expression expected"],
  [
    `import { t } from "./t.js"\ns = t`,
    "1:1: error: Rules from another parser cannot be imported; copy them into this grammar first",
  ],
  [`s = "a" { peg$currPos++; }`, `1:11: error: Code that sets "peg$currPos" cannot be converted`],
  [
    `s = "a" { return peg$maxFailPos; }`,
    `1:18: error: "peg$maxFailPos" belongs to the inside of Peggy's parsers, and cannot be converted`,
  ],
  [
    `s = a:"a" { return arguments[0]; }`,
    `1:20: error: Reading labels through "arguments" cannot be converted`,
  ],
  [
    `{ var options = {}; }\ns = "a"`,
    `1:7: error: This hides the parser's own "options", which cannot be converted`,
  ],
  [
    String.raw`s = [\uD800-\uD900]u`,
    "1:5: error: A Unicode class that holds only some of the surrogates cannot be converted",
  ],
  [
    `s = a:"a" { return eval("a"); }`,
    "1:20: warning: After conversion, eval sees no labels, helpers or variables of the initializer",
  ],
  [
    `s = a:. b:. { return [a < b, b > (a)]; }`,
    "1:23: warning: After conversion this is a call with type arguments, not a comparison",
  ],
  [
    String.raw`s = "\uFEFF" "a"`,
    "1:5: warning: After conversion this cannot match at the start of the input, where a byte-order mark is passed over",
  ],
])("what cannot be converted is reported at its place: %j", (source, message) => {
  expect(messages(source, "peggy")).toEqual([message]);
});
