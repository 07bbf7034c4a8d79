import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, launch, lines, ROOT, run } from "./support.js";

const PAIR = 'Pair = a:[a-z] "," b:[a-z]';

describe("test", () => {
  const provided = readdirSync(join(ROOT, "grammars")).filter((name) => name.endsWith(".peg"));

  test.each(provided)("the fixtures of %s pass and reach every alternative", async (name) => {
    const fixtures = `grammars/fixtures/${name.replace(".peg", "")}`;
    expect(await run(ROOT, "test", `grammars/${name}`, fixtures, "--coverage")).toEqual({
      status: 0,
      stdout: expect.stringMatching(/^(\d+) cases: \1 passed\n(\d+) of \2 alternatives reached\n$/),
      stderr: "",
    });
  });

  test("the manual's example passes, with the coverage shown", async () => {
    const page = readFileSync(join(ROOT, "docs/testing.md"), "utf8");
    const block = (kind) => page.split(`\`\`\`${kind}\n`)[1].split("```")[0];
    const folder = folderWith({ "sum.peg": block("peg"), "fixtures/sum.txt": block("fixture") });
    expect(await launch(folder, "test", "sum.peg", "fixtures", "--coverage")).toEqual({
      status: 0,
      stdout: block("text"),
      stderr: "",
    });
  });

  test("shows a diff, and --update mends it in the file's own encoding", async () => {
    const saved = (b, error) =>
      Buffer.from(
        `\uFEFF# Kept.\r\n=== wrong\r\nx,y\r\n---\r\nPair { a: "x", b: "${b}" }\r\n\r\n` +
          `=== right\r\nx,y\r\n---\r\nPair{a:"x",b:"y"}\r\n=== new\r\nx\r\n---${error}`,
        "utf16le",
      );
    const error = 'error 1:2: Expected "," but found end of input';
    const node = String.raw`Error { expected: ["\",\""], skipped: "x" }`;
    const folder = folderWith({
      "g.peg": PAIR,
      "all/deep/a.txt": saved("z", ""),
      "all/notes.md": "",
    });
    const path = join("all", "deep", "a.txt");
    expect(await launch(folder, "test", "g.peg", "all", path)).toEqual({
      status: 1,
      stdout: "3 cases: 1 passed, 2 failed\n",
      stderr: lines(
        `${path}:2:1: error: "wrong": the result (+) is not the expected one (-)`,
        '  - Pair { a: "x", b: "z" }',
        '  + Pair { a: "x", b: "y" }',
        `${path}:11:1: error: "new": it has no expectation yet; --update writes this one`,
        `  + ${error}`,
        `  + ${node}`,
      ),
    });
    expect(await run(folder, "test", "g.peg", "all", "--update")).toEqual({
      status: 0,
      stdout: lines(
        `${path}: updated "wrong"`,
        `${path}: updated "new"`,
        "3 cases: 1 passed, 2 updated",
      ),
      stderr: "",
    });
    expect(readFileSync(join(folder, path))).toEqual(saved("y", `\r\n${error}\r\n${node}`));
  });

  test("fails without a case, and leaves a faulty file alone", async () => {
    const faulty = "=== a [start: Other]\nx,y\n---\n";
    const folder = folderWith({ "g.peg": PAIR, "a.txt": faulty, "b.txt": "# None.", "c/c.md": "" });
    expect(await run(folder, "test", "g.peg", "a.txt", "b.txt", "c", "--update")).toEqual({
      status: 1,
      stdout: "",
      stderr: lines(
        'a.txt:1:7: error: "Other" is not a start rule; the grammar has Pair',
        "  1 | === a [start: Other]",
        "    |       ^^^^^^^^^^^^^^",
        "  fix: list it in the grammar's %start",
        "gen-parser: error: found no case in b.txt",
        "gen-parser: error: found no case in c, which holds no .txt file",
      ),
    });
    expect(readFileSync(join(folder, "a.txt"), "utf8")).toBe(faulty);
  });

  test.each([
    ["none.txt", "no such file"],
    ["latin.txt", "line 1, column 5 is not valid UTF-8; save the file as UTF-8"],
  ])("refuses %s", async (name, reason) => {
    const folder = folderWith({ "g.peg": PAIR, "latin.txt": Buffer.from("=== é\n---", "latin1") });
    expect(await run(folder, "test", "g.peg", name)).toEqual({
      status: 2,
      stdout: "",
      stderr: `gen-parser: error: cannot read ${name}: ${reason}\n`,
    });
  });
});

describe("sample", () => {
  test("writes a JSON array, and warns of what it could not reach", async () => {
    const folder = folderWith({ "g.peg": 'S = "a" | !"b" "b"' });
    expect(await run(folder, "sample", "g.peg", "--count", "2", "--seed", "3")).toEqual({
      status: 0,
      stdout: lines("[", '  "a",', '  "a"', "]"),
      stderr: lines(
        "g.peg:1:11: warning: Found no valid input that reaches this alternative",
        '  1 | S = "a" | !"b" "b"',
        "    |           ^^^^^^^^",
      ),
    });
  });

  test("keeps what the grammar's code logs out of the JSON", async () => {
    const folder = folderWith({ "g.peg": '%untyped\n%code { console.log("hello") }\nS = "a"' });
    expect(await launch(folder, "sample", "g.peg", "--count", "1")).toEqual({
      status: 0,
      stdout: lines("[", '  "a"', "]"),
      stderr: "hello\n",
    });
  });

  test("fails where it finds no valid input", async () => {
    expect(await run(folderWith({ "g.peg": 'S = !"b" "b"' }), "sample", "g.peg")).toEqual({
      status: 1,
      stdout: "",
      stderr: lines(
        'g.peg:1:1: error: Found no valid input for "S": the parser refused every attempt, such as "b"',
        '  1 | S = !"b" "b"',
        "    | ^",
      ),
    });
  });
});
