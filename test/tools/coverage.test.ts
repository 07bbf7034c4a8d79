import { expect, test } from "vitest";
import { loadCovered, textsOf } from "./coverage-support.js";

test.each([
  ["one that was only tried", 'S = "a" "b" | "a" "c"', ["ac"], ['"a" "b"']],
  ["one in a group", 'S = "a" ("b" | "c") ("d")?', ["ab"], ['"c"']],
  ["a rule's only one", 'S = "a" B?\nB "b" = "b" "c"', ["a"], ['"b" "c"']],
  ["one whose predicate failed", 'S = "a" &{ false } | .', ["a"], ['"a" &{ false }']],
  ["one in a token", 'S = t\ntoken t = "a" | "b"+', ["bb"], ['"a"']],
  ["one in skipped text", '%skip " " | "_"\n%comment "#"\nS = "a" "b"', ["a b"], ['"_"', '"#"']],
  ["one in a lookahead", 'S = !("a" | "b") . | "a"', ["a", "c"], ['"b"']],
  [
    "a %error that was not raised",
    'S = "a" | "b" %error "b" | C\nC = "c" %error "c"',
    ["a", "c"],
    ['"b" %error "b"'],
  ],
  [
    "one that matched part of the text after -",
    'S = t\ntoken t = [a-z]+ - k\ntoken k = "do" | "if"',
    ["dot", "if"],
    ['"do"'],
  ],
  [
    "one that no use of a rule with parameters matched",
    'S = P<"a"> P<"b">\nP<x> = x | "-" | "+"',
    ["a-"],
    ['"+"'],
  ],
  [
    "operators, in groups and behind rules",
    'E = Neg | (l:E "*" r:E | l:E "/" r:E) -> Product | Sum | "1" | "2"\nNeg = "-" e:E\nSum = l:E "+" r:E | l:E "-" r:E',
    ["1*1+1"],
    ["Neg", 'l:E "/" r:E', '"2"', '"-" e:E', 'l:E "-" r:E'],
  ],
  ["nothing of an unused rule", 'S = "a"\nUnused = "b" | "c"', ["a"], []],
])(
  "lists %s",
  async (_, grammar, inputs, unreached) => {
    const { parser, coverage } = await loadCovered(grammar);
    for (const input of inputs) parser.module.parseTolerant(input);
    const matched = coverage.takeMatched(parser);
    expect(textsOf(coverage.alternatives(parser).filter((own) => !matched.has(own)))).toEqual(
      unreached,
    );
    expect(coverage.takeMatched(parser).size).toBe(0);
  },
  30_000,
);

test("the grammar's code still gets its values", async () => {
  const { parser } = await loadCovered(`
    S = a:(N | "x") b:("," @N | ";")* { [a, b] }
    N = d:[0-9] { Number(d) }`);
  expect(parser.module.parse("1,2;")).toEqual([1, [2, ";"]]);
}, 30_000);
