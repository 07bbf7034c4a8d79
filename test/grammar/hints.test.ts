import { expect, test } from "vitest";
import { termsOf } from "../../src/analysis/terms/ir.js";
import { textAt } from "../../src/grammar/source.js";
import { compile } from "../../src/pipeline.js";

function compiled(grammar: string) {
  const result = compile(`%skip " "+\n${grammar}`, { grammarPath: "g.peg", outputPath: "g.ts" });
  expect(result.diagnostics).toEqual([]);
  return result.compiled!;
}

function hinted(grammar: string) {
  return termsOf(compiled(grammar).analysis.used).flatMap((term) => {
    const { hintsBefore = [], hintsAfter = [], isIndented, at } = term;
    const parts = [...hintsBefore, textAt(at), ...(isIndented ? ["indent"] : []), ...hintsAfter];
    return parts.length > 1 ? parts.join(" ") : [];
  });
}

test.each([
  ['S = "a" %tight %wrap "b" %line', ['tight wrap "b" line']],
  ['S = "{" items:(A %line)* %indent "}"\nA = "a"', ["(A %line)* indent", "A line"]],
  ['S = "a" %line (%space "b")', ['line space "b"']],
  ['S = L<"a" %line>\nL<x> = "[" @x* "]"', ['"a" line']],
  ['S = L<"a">\nL<x> = M<x %line>\nM<y> = "[" @y* "]"', ['"a" line']],
  ['E = E %indent %wrap "+" E | "a"', ["E indent", 'wrap "+"']],
])("the hints of %s are notes on its terms", (grammar, expected) => {
  expect(hinted(grammar)).toEqual(expected);
});

test.each([
  'S = %line A %line\nA = a:"a"',
  'S = A %tight ("+" %space | "-") %wrap A %indent\nA = a:"a"',
  'S = "[" items:((A %recover) %indent) ** ("," %wrap) "]"\nA = a:"a"',
  'E = l:E %tight "*" r:E %indent %space | %line (E "+" E %line | E "-" E) | %tight P | "a"\nP = "-" %tight e:E',
])("the hints of %s leave the parser as it is", (grammar) => {
  const bare = grammar.replace(/ %(line|tight|space|wrap|indent)/g, "");
  expect(compiled(grammar).code).toBe(compiled(bare).code);
});
