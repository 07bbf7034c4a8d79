// Run by limits.test.ts with a small heap: prints the messages of grammars that are too big.

import { compile } from "../../src/pipeline.js";

const MANY = 50_000;
const around = (open, inner, close, count = MANY) =>
  open.repeat(count) + inner + close.repeat(count);
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

const grammars = {
  length: `A = ${'"a" '.repeat(600_000)}`,
  rules: lines(MANY, (n) => `A${n} = "a" A${n + 1}?`),
  oneGroupTooMany: `A = ${around("(", '"a"', ")", 65)}`,
  groups: `A = ${around("(", '"a"', ")")}`,
  arguments: `A = ${around("L<", '"a"', ">")}\nL<x> = x`,
  prefixes: `A = ${around("!", '"a"', "")}`,
  suffixes: `A = ${around("", '"a"', "?")}`,
  subtractions: `A = ${around("", ".", ' - "a"', 5000)}`,
  braces: `A = "a" ${around("{", "", "}")}`,
  codeBrackets: `A = "a" { ${around("(", "1", ")")} }`,
  codeOperators: `A = "a" { ${around("", "1", " + 1")} }`,
  typeBrackets: `A returns ${around("", "string", "[]")} = "a"`,
  doublingArguments: `A = L0<"a">\n${lines(30, (n) => `L${n}<x> = L${n + 1}<(x x)>`)}\nL30<x> = x`,
  actionChain: `${lines(500, (n) => `A${n} = "a" a:A${n + 1} { a + 1 }`)}\nA500 = "a" { 0 }`,
  count: 'A = "a"{1000001}',
  syntaxErrors: lines(MANY, (n) => `A${n} = "a" )`),
};

const results = Object.entries(grammars).map(([name, text]) => {
  const { diagnostics } = compile(text, { grammarPath: "g.peg", outputPath: "g.ts" });
  return [name, diagnostics.map(({ message }) => message)];
});
console.log(JSON.stringify(Object.fromEntries(results)));
