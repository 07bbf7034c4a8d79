import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";
import { expect, test, vi } from "vitest";
import { folderWith, lines, read, ROOT, run, SILENT, start } from "./support.js";

/** An entry a line, from line 2 on. */
const manifestOf = (...entries) =>
  lines('{ "gen-parser": [', entries.map((entry) => JSON.stringify(entry)).join(",\n"), "] }");

const A = { grammar: "a.peg", output: "out/a.ts" };
const B = { grammar: "lib/b.peg", output: "out/b.ts", walker: true, printer: false };
const GRAMMARS = { "a.peg": 'A = a:"a"', "lib/b.peg": 'B = b:"b"' };
const errorsOf = ({ stderr }) => stderr.match(/^\S+ error: .*/gm);

test("writes and checks every entry of the nearest package.json", async () => {
  const folder = folderWith({ ...GRAMMARS, "package.json": manifestOf(A, B) });
  const below = join(folder, "lib");
  expect(await run(below, "build")).toEqual(SILENT);
  expect(read(folder, "out/a.ts")).toBe((await run(folder, "a.peg")).stdout);
  expect(read(folder, "out/b.ts")).toBe((await run(folder, "lib/b.peg", "--walker")).stdout);
  expect(await run(below, "build", "--check")).toEqual(SILENT);
  writeFileSync(join(folder, "a.peg"), 'A = a:"c"');
  expect(await run(below, "build", "--check")).toMatchObject({
    status: 1,
    stderr: "gen-parser: error: ../out/a.ts is out of date; run the same command without --check\n",
  });
});

test("a broken grammar does not stop the others", async () => {
  const folder = folderWith({ ...GRAMMARS, "a.peg": "A = Lost", "package.json": manifestOf(A, B) });
  const result = await run(folder, "build");
  expect(errorsOf(result)).toEqual(['a.peg:1:5: error: There is no rule called "Lost"']);
  expect([result.status, existsSync(join(folder, "out/b.ts"))]).toEqual([1, true]);
});

test("each wrong entry is an error at its place, and does not stop the others", async () => {
  const manifest = manifestOf(
    "a.peg",
    { grammar: "a.peg" },
    { grammar: "a.peg", ouput: "x.ts" },
    { ...A, printer: "yes" },
    { grammar: "", output: 1 },
    { grammar: "none.peg", output: "none.ts" },
    { grammar: "a.peg", output: "lib" },
    A,
    { grammar: "lib/b.peg", output: "./out/../out/a.ts" },
  );
  const folder = folderWith({ ...GRAMMARS, "package.json": manifest });
  const result = await run(folder, "build");
  expect(errorsOf(result)).toEqual([
    "package.json:2:1: error: An entry must be an object",
    'package.json:3:1: error: This entry lacks "output"',
    'package.json:4:20: error: An entry has no key "ouput"',
    'package.json:5:50: error: "printer" must be true or false',
    'package.json:6:12: error: "grammar" must be a path',
    'package.json:6:24: error: "output" must be a path',
    "package.json:10:33: error: The entry at line 9 writes out/a.ts too",
    "package.json:7:12: error: Cannot read none.peg: no such file",
    "package.json:8:29: error: Cannot write lib: it is a folder",
  ]);
  expect(result.stderr).toContain('fix: write "output"');
  expect([result.status, read(folder, "out/a.ts").includes("a.peg")]).toEqual([2, true]);
});

test.each([
  ["{}", "1:1: error: This file lists no grammars"],
  ['{ "gen-parser": {} }', '1:17: error: "gen-parser" must be a list of entries'],
  ['{ "a": 1 "gen-parser": [] }', "1:10: error: This is not JSON: comma expected"],
  ["", "1:1: error: This is not JSON: value expected"],
])("the package.json %j is refused", async (manifest, message) => {
  const result = await run(folderWith({ "package.json": manifest }), "build");
  expect([result.status, errorsOf(result)]).toEqual([2, [`package.json:${message}`]]);
});

test("--watch builds what has changed, and follows package.json", async () => {
  const folder = folderWith({ ...GRAMMARS, "package.json": manifestOf(A) });
  const { child, seen, ended } = start(folder, ["build", "--watch"]);
  const expected = [];
  const rebuilt = (...more) => {
    expected.push(...more);
    const rebuilds = () => seen.stderr.match(/(?<=^\d\d:\d\d:\d\d ).*(?=\n)/gm);
    return vi.waitFor(() => expect(rebuilds()).toEqual(expected), 60_000);
  };
  try {
    await rebuilt("wrote out/a.ts");
    writeFileSync(join(folder, "package.json"), manifestOf(A, B));
    await rebuilt("out/a.ts is up to date", "wrote out/b.ts");
    writeFileSync(join(folder, "lib/b.peg"), "B = Lost");
    await rebuilt("lib/b.peg failed; waiting for a change");
    writeFileSync(join(folder, "a.peg"), 'A = a:"c"');
    await rebuilt("wrote out/a.ts");
  } finally {
    child.kill();
    await ended;
  }
});

test("this package lists each grammar whose parser it checks in", () => {
  const listed = JSON.parse(read(ROOT, "package.json"))["gen-parser"].map(({ grammar }) => grammar);
  const grammars = globSync(["src/**/*.peg", "grammars/*.peg"], { cwd: ROOT });
  expect(listed.toSorted()).toEqual(grammars.toSorted());
});
