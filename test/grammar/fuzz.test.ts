// Seeded mutations must give a result or a clear error. FUZZ_SCALE=50 makes a long run.

import { readFileSync } from "node:fs";
import { transformSync } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as chitchat from "../../grammars/chitchat.js";
import * as jsonValue from "../../grammars/json-value.js";
import * as json from "../../grammars/json.js";
import * as ludus from "../../grammars/ludus.js";
import * as proto3 from "../../grammars/proto3.js";
import { compile } from "../../src/pipeline.js";

const SCALE = Number(process.env.FUZZ_SCALE ?? 1);
const OPTIONS = { timeout: 60_000 * SCALE };
const ODD = [
  "\0",
  "\r",
  "\uFEFF",
  "\uD800",
  "😀",
  "“",
  "\\",
  '"',
  "'",
  "`",
  "/*",
  "{",
  "(",
  "[",
  "-",
];

const textOf = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");

/** `text` with a few of its tokens deleted, replaced, inserted or swapped, or its end cut off. */
function mutants(text: string, extras: string[] = []) {
  const tokens = text.match(/%?\w+|"[^"\n]*"|\s+|[^]/g)!;
  const place = fc.noBias(fc.nat(tokens.length - 1));
  const token = fc.oneof(
    place.map((index) => tokens[index]),
    fc.constantFrom(...ODD, ...extras),
  );
  const edit = fc.tuple(
    place,
    fc.constantFrom(0, 0, 1, 1, 1, 2, 6, Infinity),
    fc.array(token, { maxLength: 2 }),
  );
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits
        .reduce((own, [index, count, added]) => own.toSpliced(index, count, ...added), tokens)
        .join(""),
    );
}

const GRAMMAR = String.raw`%skip [ \n]+
%comment "#" [^\n]*
%word \w
Program = statements:(Statement %recover until ";")*
Statement "statement" = "let" ^ name:name "=" value:Expr ";" -> Let | Expr ";"
Expr =
  | callee:Expr args:List<Expr, ","> -> Call
  | left:Expr op:("^" | "**") right:Expr %right -> Binary
  | op:"-" operand:Expr -> Unary
  | name | $number %as "number" | "[" @Expr? "]"
List<item, sep> skipping blank = "(" @(item ** sep) ")"
token blank = " "
token number = \d{1,9} ("." ^ \d+ | !"." )
token name = ([a-z]i \w*) - ("let" | number)
`;
const OPERATORS = [
  " ? ",
  "*",
  "+",
  " | ",
  " ^ ",
  " !",
  " &",
  " $",
  " @",
  " x:",
  ' "" ',
  " %recover ",
  ' %error "no" ',
  " Expr ",
  "\ntoken ",
];

test.each([
  ["a grammar of most forms", GRAMMAR, 150],
  ["the calculator", textOf("grammars/examples/calculator.peg"), 12],
  ["the indentation example", textOf("grammars/examples/indentation.peg"), 12],
])("compiling mutants of %s", OPTIONS, (_, grammar, runs) => {
  const property = fc.property(mutants(grammar, OPERATORS), (text) => {
    const { compiled, diagnostics } = compile(text, { grammarPath: "g.peg", outputPath: "g.ts" });
    expect(compiled === null).toBe(diagnostics.some(({ severity }) => severity === "error"));
    for (const { message, fix } of diagnostics)
      expect(`${message} ${fix}`).not.toMatch(/Expected undefined|\uFFFF|\$Type| null$/);
    if (compiled) transformSync(compiled.code, { loader: "ts" });
  });
  fc.assert(property, { seed: 1, numRuns: runs * SCALE });
});

const JSON_TEXT = '{"a": [1, -2.5e3, true, null, {"b\\u0041\\n": []}], "c": {"d": "e"}}';

test.each([
  ["json", json, JSON_TEXT],
  ["json-value", jsonValue, JSON_TEXT],
  ["proto3", proto3, textOf("test/grammars/proto3-tricky.proto")],
  ["chitchat", chitchat, textOf("grammars/programs/library.chitchat")],
  ["ludus", ludus, textOf("grammars/programs/garden.ludus")],
])("parsing mutants with %s", OPTIONS, (_, parser: any, valid) => {
  const property = fc.property(mutants(valid), (text) => {
    const { errors } = parser.parseTolerant(text);
    let thrown;
    try {
      parser.parse(text);
    } catch (error) {
      thrown = error;
    }
    expect(thrown?.message).toBe(errors[0]?.message);
    for (const error of errors) {
      expect(error).toBeInstanceOf(parser.ParseError);
      expect(error.start >= 0 && error.start <= error.end && error.end <= text.length).toBe(true);
      expect(error.format().endsWith("^")).toBe(true);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 * SCALE });
});
