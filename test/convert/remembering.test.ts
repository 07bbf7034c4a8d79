// Whether the parser of a converted Peggy grammar may remember results.

import peggy from "peggy";
import { expect, test } from "vitest";
import { convert } from "../../src/convert/index.js";
import { load } from "../support/load.js";
import { imported, lines, messages } from "./support.js";

/** Without memory, each level doubles the work. */
const nesting = (action: string): string =>
  lines(`S = "(" @S ")" "a" / "(" @S ")" "b" / X`, `X = "x" { ${action} }`);
const nested = (depth: number): string => `${"(".repeat(depth)}x${")b".repeat(depth)}`;

test("code that only reads the place gets no %setup and no warning", async () => {
  const source = nesting("return location();");
  expect(messages(source, "peggy")).toEqual([]);
  expect(imported(source, "peggy")).not.toContain("%setup");
  const { parse } = await load(imported(source, "peggy"));
  expect(parse(nested(60))).toEqual(peggy.generate(source, { cache: true }).parse(nested(60)));
});

test("side effects get a warning that names --cache", () => {
  const { diagnostics } = convert(nesting("options.seen.push(1);"), "g", "peggy");
  expect(diagnostics).toMatchObject([
    {
      severity: "warning",
      line: 2,
      column: 9,
      message:
        "The parser will remember no results, and can take exponential time, since code may have side effects",
      fix: "if the grammar works with Peggy's --cache, import it with --cache",
    },
  ]);
});

test("with --cache, results are remembered and the initializer still runs for each parse", async () => {
  const source = lines(
    "{{ let parses = 0; }}",
    "{",
    "  var state = [], { mode = 'plain' } = options, unset;",
    "  class Leaf { at = range(); }",
    "  for (var index = 0; index < 2; index++) state.push(index + offset());",
    "  parses++;",
    "  function leaf() { return { ...new Leaf(), state, mode, index, was: unset, size: input.length, now: (unset = text()) }; }",
    "}",
    nesting("return [leaf(), parses];"),
  );
  const { grammar, diagnostics } = convert(source, "g", "peggy", { cache: true });
  expect(diagnostics).toEqual([]);
  expect(grammar).not.toContain("%setup");
  const [ours, theirs] = [await load(grammar), peggy.generate(source, { cache: true })];
  for (const [input, options] of [
    ["x", { mode: "odd" }],
    ["x", {}],
  ] as const)
    expect(ours.parse(input, options)).toEqual(theirs.parse(input, options));
  expect(ours.parse(nested(60))[0].at).toEqual({ source: undefined, start: 60, end: 61 });
});

test("--cache says why it cannot be followed", () => {
  const { diagnostics } = convert(`{ input = input.trim(); }\nS = "a" S?`, "g", "peggy", {
    cache: true,
  });
  expect(diagnostics.map(({ message }) => message)).toEqual([
    "The parser will remember no results, and can take exponential time, since code sets input or options",
  ]);
});
