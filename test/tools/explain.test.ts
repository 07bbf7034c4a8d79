import { expect, test } from "vitest";
import { compile } from "../../src/pipeline.js";
import { explainRules } from "../../src/tools/explain.js";

const PRELUDE = '\n%skip " "+\n%word [a-z]\n';

/** The lines under a label, for the first rule. */
function facts(grammar, label) {
  const { compiled } = compile(grammar + PRELUDE, { grammarPath: "g.peg", outputPath: "g.ts" });
  const [first] = explainRules(compiled, compiled.analysis.program.rules);
  return first.facts.filter((fact) => fact.label === label).flatMap(({ lines }) => lines);
}

test.each([
  ['S = "a" "b"', "decided", ["nothing to decide"]],
  ['S = "a" "x" | "b" "y"', "decided", ["by the next character"]],
  ['S = "if" "x" | "in" "y"', "decided", ["by the next token"]],
  [
    'S = l:S "+" r:S | "1"',
    "decided",
    ["by the next character", "its operators are parsed in a loop, by precedence"],
  ],
  ['S = "a"? n?\ntoken n = \\d+', "begins with", ['"a", n, nothing at all']],
  ['S = !("a" "b") "a"', "looks ahead", ['`!("a" "b")`']],
  [
    'S = "(" S ")" "x" | "(" "-"? S ")" "y" | "a"',
    "remembered",
    ["its result at each place, since backtracking may come back there"],
  ],
  ['S = "(" S ")" | "a"', "remembered", []],
  [
    'S = "{" (I %recover until ";")* "}"\nI = "a" "b" ";"',
    "recovers",
    ['at `I`: skipping stops before "}"; or after ";"; or where what follows parses again'],
  ],
])("%j: %s", (grammar, label, lines) => {
  expect(facts(grammar, label)).toEqual(lines);
});

test.each([
  {
    before: 'S = T | W\nT = n "as" n\nW = n\ntoken n = [a-z]+',
    example: "both can begin with `x`",
    fix: "write the shared beginning once: `n (…)?`",
    after: 'S = n ("as" n)?\ntoken n = [a-z]+',
  },
  {
    before:
      'S = ("if" | "do") "(" ")" | n "=" n\ntoken n = [a-z]+ - keyword\ntoken keyword = "if" | "else"',
    example: "both can begin with `do`, as in `do = x`",
    fix: 'reserve the word, if it is never a n: `token n = (…) - "do"`',
    after: 'S = ("if" | "do") "(" ")" | n "=" n\ntoken n = [a-z]+ - ("if" | "do")',
  },
  {
    before: 'S = ("(" ")") ** "," ","?',
    example: "both can begin with `,`",
    fix: 'only a separator after the last item is read twice; to avoid even that, end every item with one: `(… ",")*`',
    after: 'S = ("(" ")" ",")*',
  },
  {
    before: 'S = ("." "a")? "." "b"',
    example: "both can begin with `.`",
    fix: "write the beginning that they share once, and choose after it",
    after: 'S = "." ("a" "." "b" | "b")',
  },
  {
    before: '%untyped\nS = "1" ("+" "1")* { error("no") }',
    example:
      '`"+" "1"` (line 2) is given back if it fails, since the action at line 2 would then run, and may raise an error or have effects',
    fix: 'put ^ after `"+"`, if nothing else should be tried once that has matched',
    after: '%untyped\nS = "1" ("+" ^ "1")* { error("no") }',
  },
])("the advice for $before removes its backtracking", ({ before, example, fix, after }) => {
  expect(facts(before, "backtracks")).toEqual(expect.arrayContaining([example, `fix: ${fix}`]));
  expect(facts(after, "backtracks")).toEqual([]);
});

test("a rule that is only subtracted is not called unreachable", () => {
  const grammar = '%start S\ntoken keyword = "if" | "in"\nS = name\ntoken name = [a-z]+ - keyword';
  expect(facts(grammar, "decided")).toEqual(["as part of name, which subtracts it"]);
});

test("a stop that may follow is not also listed as skipped", () => {
  expect(facts('S = ("a" %recover until ";") ++ ";"', "recovers")).toEqual([
    'at `"a"`: skipping stops before ";"',
  ]);
});

test("it shows where %state can make time exponential", () => {
  const grammar = `%state { 1 }
S = "(" %update { state * 2 } S ")" "a" | "(" %update { state * 2 + 1 } S ")" "b" | "x"`;
  expect(facts(grammar, "remembered").at(-1)).toBe(
    "but only in an equal state: ways that %update differently can take exponential time",
  );
});
