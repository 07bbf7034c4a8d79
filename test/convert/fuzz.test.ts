// Whatever a source holds, importing gives a grammar or an error with its place.

import { expect, test } from "vitest";
import { convert } from "../../src/convert/index.js";
import { withTimeLimit } from "../property/time-limit.js";
import { CASES } from "./peggy-cases.js";
import { ownGrammar, Random } from "./support.js";

const FRAGMENTS = [
  ..."()[]{}<>\"'\\/|*+?-=;:,.@$&!^%#09a \n\0é😀\uD800",
  ...String.raw`/* (* ::= =/ .. %x #x \u{ \p{ 99999999999 {{ ""`.split(" "),
];

function expectAnAnswer(source: string, notation): boolean {
  let result;
  const ended = withTimeLimit(60_000, () => (result = convert(source, "g", notation)));
  expect(ended, source).toBe(true);
  const errors = result.diagnostics.filter(({ severity }) => severity === "error");
  expect(result.grammar === null, source).toBe(errors.length > 0);
  for (const { file, line, message } of errors) {
    expect(file, source).toBe("g");
    expect(line, source).toBeLessThanOrEqual(source.split("\n").length);
    expect(message, source).not.toMatch(/\[object|NaN/);
  }
  return result.grammar !== null;
}

test.each([
  ["peggy", CASES.map(({ grammar }) => grammar)],
  ["abnf", ["dates.abnf", "dates.abnf", "uri.abnf"].map(ownGrammar)],
  ["ebnf", ["markup.ebnf", "statements.ebnf"].map(ownGrammar)],
])("damaged %s", (notation, sources) => {
  const random = new Random(7);
  const converted = random.times(40, 40, () =>
    expectAnAnswer(random.mutate(random.pick(sources), FRAGMENTS), notation),
  );
  expect(new Set(converted)).toEqual(new Set([true, false]));
});

const nested = (open: string, inner: string, close: string, depth: number): string =>
  open.repeat(depth) + inner + close.repeat(depth);

test.each(
  [
    ["peggy", ""],
    ["peggy", `s = ${nested("(", '"x"', ")", 5000)}`],
    ["peggy", `s = "x" ${nested("{", "", "}", 20_000)}`],
    ["peggy", `s = "x" { return ${nested("(", "1", ")", 5000)}; }`],
    ["peggy", `s = ${nested("(", '"x"', ')|2..3, ","|', 30)}`],
    ["abnf", `s = ${nested("[", '"x"', "]", 5000)}`],
    ["ebnf", `s = ${nested("{", '"x"', "}", 5000)};`],
    ["ebnf", `${nested("(*", "", "*)", 20_000)} s = "x";`],
    ["ebnf", " ".repeat(2_000_001)],
  ].map(([notation, source]) => ({ notation, source })),
)("%# is too much for $notation", ({ notation, source }) => {
  expect(expectAnAnswer(source, notation)).toBe(false);
});
