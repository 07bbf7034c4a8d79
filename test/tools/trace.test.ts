import { expect, test } from "vitest";
import { loadParser } from "../../src/tools/run.js";
import { traceLines } from "../../src/tools/trace-lines.js";
import { exposeParserClass, Tracer } from "../../src/tools/trace.js";
import { folderWith } from "../cli/support.js";

async function traceOf(grammar, source) {
  const path = `${folderWith({ "g.peg": grammar })}/g.peg`;
  const { parser } = await loadParser(path, { append: exposeParserClass });
  const { parseTolerant, locate } = parser.module;
  const untraced = parseTolerant(source);
  const tracer = new Tracer(parser);
  const { value, errors } = parseTolerant(source);
  expect({ value, errors }).toEqual(untraced);
  const input = { source, locate, firstError: errors[0]?.start ?? Infinity };
  return [...traceLines(tracer.take(value), input, (_, text) => text)].map((line) =>
    line.trimEnd(),
  );
}

test("shows what was backtracked and remembered", async () => {
  expect(await traceOf('S = A "x" | "-"? A "y"\nA = "(" S ")" | "a"', "(ax)y")).toEqual([
    '1:1  S matched "(ax)y"',
    '1:1  │ A matched "(ax)"',
    '1:2  │ │ S matched "ax"',
    '1:2  │ │ │ A matched "a"',
    '1:1  │ backtracked over "(ax)"',
    '1:1  │ A matched "(ax)" (remembered)',
  ]);
});

test("shows a lookahead, and where a rule failed", async () => {
  expect(await traceOf('S = !B C | B\nB = "a" "b"\nC = "a" "c"', "ac")).toEqual([
    '1:1  S matched "ac"',
    "1:1  │ lookahead did not match",
    "1:1  │ │ B failed at 1:2",
    '1:1  │ C matched "ac"',
  ]);
});

test.each([
  ["a=b;\n? ? ? ;\nc=d;", '2:1  │ recovered by skipping "? ? ? ;"'],
  ["a b;\nc=d;", '1:2  │ │ recovered by inserting "="'],
  ["a=?b;\nc=d;", '1:3  │ │ recovered by deleting "?"'],
  ["a?b;\nc=d;", '1:2  │ │ recovered by replacing "?" with "="'],
])("shows the recovery from %j", async (source, line) => {
  const grammar = '%skip [ \\n]+\nS = (I %recover until ";")*\nI = n "=" n ";"\ntoken n = [a-z]+';
  const trace = await traceOf(grammar, source);
  expect(trace.filter((own) => own.includes("recovered"))).toEqual([line]);
});

test("shortens long text, and lets no control character through", async () => {
  expect(await traceOf("S = .*", `\u001B[2J\n${"a".repeat(100)}`)).toEqual([
    `1:1  S matched "\\u001b[2J\\n${"a".repeat(15)}…${"a".repeat(20)}"`,
  ]);
});
