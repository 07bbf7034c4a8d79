import { expect, test, vi } from "vitest";
import { Checker } from "../../src/tools/fixtures/check.js";
import { loadCovered } from "./coverage-support.js";

/** `print` stands in for a printer with a fault. */
async function check(grammar, input, { expectation = "", print = undefined } = {}) {
  const { parser } = await loadCovered(grammar);
  const checker = new Checker({ ...parser, module: { ...parser.module, print } });
  return checker.check({ input, expectation, start: null, showsPositions: false });
}

const WORD = "Word = text:$[a-z]+ size:{ text.length }";
const expectation = 'Word { text: "ab", size: 2 }';

test("the printer gets a bare tree, then the parsed one with its source", async () => {
  const print = vi.fn(() => "ab");
  expect(await check(WORD, "ab", { expectation, print })).toEqual({ update: null, faults: [] });
  expect(print.mock.calls).toEqual([
    [{ type: "Word", text: "ab" }],
    [{ type: "Word", text: "ab", size: 2, start: 0, end: 2 }, { source: "ab" }],
  ]);
});

test("a printer that changes the text fails both round trips", async () => {
  expect((await check(WORD, "ab", { expectation, print: () => "a" })).faults).toEqual([
    {
      message: 'print(tree) gives "a", which parses to another tree',
      difference: { expected: 'Word { text: "ab" }', actual: 'Word { text: "a" }' },
    },
    {
      message: "print(tree, { source }) does not give the source back",
      difference: { expected: '"ab"', actual: '"a"' },
    },
  ]);
});

test("a printer that gives wrong text or throws fails", async () => {
  const print = (_, options) => {
    if (options) throw new Error("No way");
    return "1";
  };
  expect((await check(WORD, "ab", { expectation, print })).faults).toEqual([
    { message: 'print(tree) gives "1", which does not parse: 1:1: Expected [a-z] but found "1"' },
    { message: "print(tree, { source }) failed: No way" },
  ]);
});

test("an exception in the grammar's code is never an expectation", async () => {
  expect(await check('S = "a" { throw new Error("No way"); }', "a")).toEqual({
    update: null,
    faults: [{ message: "the grammar's code threw", cause: { thrown: new Error("No way") } }],
  });
});

test("a reason counts word for word, and stays on one line", async () => {
  const grammar = String.raw`S = "a" | "b" %error "two  spaces" | "c" %error "two\n--- lines"`;
  const node = (skipped) => `Error { expected: [], skipped: "${skipped}" }`;
  const near = `error 1:1: two spaces\n${node("b")}`;
  expect((await check(grammar, "b", { expectation: near })).update).toBe(
    near.replace("o s", "o  s"),
  );
  expect((await check(grammar, "c")).update).toBe(`error 1:1: "two\\n--- lines"\n${node("c")}`);
});

test("a value too deep to write is a fault of its case", async () => {
  expect(await check('E = left:E "+" -> Next | "1"', `1${"+".repeat(50_000)}`)).toEqual({
    update: null,
    faults: [{ message: "its value cannot be written: it is nested too deeply" }],
  });
});
