import { expect, test } from "vitest";
import { folderWith, launchWith, lines, LIST, preloading, refusal, run } from "./support.js";

const folder = folderWith({ "g.peg": LIST });

test("explain covers every rule, and wraps at a terminal's width", async () => {
  const nodeArgs = preloading("process.stdout.columns = 50;");
  expect(await launchWith({ nodeArgs }, folder, "explain", "g.peg")).toEqual({
    status: 0,
    stdout: lines(
      "List  g.peg:3:1",
      '  type         List extends Span { type: "List";',
      "                 items: Item[] }",
      '  begins with  "["',
      "  decided      by the next character",
      "  recovers     at `Item`: skipping stops before",
      '                 ",", "]"',
      "",
      "Item  g.peg:4:1",
      "  type         Item = string | List",
      '  begins with  word, "["',
      "  decided      by the next character",
      "",
      "token word  g.peg:5:7",
      "  type         string",
      "  begins with  \\p{L}",
      "  decided      by the next character",
      "",
      "3 rules: 0 backtracking, 0 remembered, 1 recovering",
    ),
    stderr: "",
  });
});

test("explain suggests a rule for a mistyped one", async () => {
  expect(await run(folder, "explain", "g.peg", "item")).toEqual(
    refusal("g.peg has no rule called item (Did you mean Item?)"),
  );
});

test("explain lists the rules that cost most, the dearest first", async () => {
  const grammar = lines(
    "S = &Pair Pair | Word",
    'Pair = "(" S "," S ")"',
    'Word = "a" "b" "c" -> Long | [ab] [bc] -> Short',
  );
  const { stdout } = await run(folderWith({ "g.peg": grammar }), "explain", "g.peg");
  expect(stdout.split("\n\n").at(-2).split("\n")).toEqual([
    "Costs most  by the look of the grammar",
    "  1.           S: `&Pair` parses to any depth, and keeps nothing",
    "               edit: leave `&Pair` out, since the same comes next",
    '  2.           Word: `"a" "b" "c" -> Long` is read before `[ab] [bc] -> Short` gets its turn',
    '               edit: put `[ab] [bc] -> Short` first if it is the commoner, and matches nowhere that `"a" "b" "c" -> Long` does',
  ]);
});
