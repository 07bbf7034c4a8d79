import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { folderWith, launch, launchWith, lines, LIST, refusal, run, runWith } from "./support.js";

const list = (items, start, end) => ({ type: "List", items, start, end });
const json = (...values) => lines(...values.map((value) => JSON.stringify(value)));
const folder = folderWith({ "g.peg": LIST, "good.txt": "[a, []]", "bad.txt": "[a b,\n ?, c]" });

describe("parse", () => {
  test("reads standard input from the rule it is told", async () => {
    const call = ["parse", "g.peg", "-", "--start", "Item"];
    expect(await launchWith({ input: "é" }, folder, ...call)).toEqual({
      status: 0,
      stdout: '"é"\n',
      stderr: "",
    });
  });

  test("gives each file a line, every error its excerpt, and a summary", async () => {
    const broken = { type: "Error", expected: ["word", '"["'], skipped: "?", start: 7, end: 8 };
    expect(await run(folder, "parse", "g.peg", "good.txt", "none.txt", "bad.txt")).toEqual({
      status: 2,
      stdout: json(list(["a", list([], 4, 6)], 0, 7), null, list(["a", "b", broken, "c"], 0, 12)),
      stderr: lines(
        "gen-parser: error: cannot read none.txt: no such file",
        'bad.txt:1:4: error: Expected "," or "]" but found "b"',
        "  1 | [a b,",
        "    |    ^",
        '  fix: insert "," at 1:3',
        'bad.txt:2:2: error: Expected word or "[" but found "?"',
        "  2 |  ?, c]",
        "    |  ^",
        "3 files: 1 parsed, 1 with errors, 1 unreadable",
      ),
    });
  });

  test("refuses a rule that is no start rule", async () => {
    expect(await run(folder, "parse", "g.peg", "good.txt", "--start", "word")).toEqual(
      refusal("word is not a start rule; the grammar has List, Item"),
    );
  });

  test("--max-depth limits nesting", async () => {
    const call = ["parse", "g.peg", "-", "--max-depth", "2"];
    expect(await runWith({ input: "[[[[[]]]]]" }, folder, ...call)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^<stdin>:1:\d: error: .*\b2\b/),
    });
  });

  test("writes a tree that is deeper than the stack", async () => {
    const own = folderWith({ "g.peg": 'E = left:E "+" "1" -> Add | "1"' });
    const input = `1${"+1".repeat(50_000)}`;
    const { status, stdout } = await runWith({ input }, own, "parse", "g.peg", "-");
    expect([status, stdout.split('{"type":"Add","left":').length]).toEqual([0, 50_001]);
  });

  test("resolves the code's imports, and shows its exceptions in the grammar", async () => {
    const files = {
      "lang/g.peg": lines(
        "%code {",
        '  import { half } from "./half.js";',
        '  import { unit } from "units";',
        "}",
        "Size = digits:$\\d+ { console.log(digits); return half(Number(digits)) + unit }",
      ),
      "lang/half.ts": `export function half(n: number): number {
        if (n % 2) throw new RangeError("odd");
        return n / 2;
      }`,
      "node_modules/units/index.js": 'exports.unit = "cm";',
      "node_modules/units/index.d.ts": "export const unit: string;",
      even: "8",
      odd: "7",
    };
    const own = folderWith(files);
    expect(await launch(own, "parse", "lang/g.peg", "odd", "even")).toEqual({
      status: 1,
      stdout: json(null, "4cm"),
      stderr: lines(
        "7",
        "lang/g.peg:5:50: error: The grammar's code threw RangeError: odd (while parsing odd)",
        "  5 | Size = digits:$\\d+ { console.log(digits); return half(Number(digits)) + unit }",
        `    | ${" ".repeat(49)}^^^^`,
        "8",
        "2 files: 1 parsed, 1 with errors",
      ),
    });
    expect(readdirSync(`${own}/lang`).toSorted()).toEqual(["g.peg", "half.ts"]);
  });
});
