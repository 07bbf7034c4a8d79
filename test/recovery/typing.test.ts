// Lines that are half typed, keywords as brackets, and what an error tells beyond its place.

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { scan } from "../../grammars/examples/blocks-scanner.js";
import * as json from "../../grammars/json.js";
import * as ludus from "../../grammars/ludus.js";
import * as proto3 from "../../grammars/proto3.js";
import { sketch } from "../grammars/sketch.js";
import { load } from "../support/load.js";
import { fixed } from "./promises.js";

const HEAD = "%skip [ \\t\\r\\n]+\n%word \\w\n";
const SYNTAX = 'syntax = "proto3";\n';
const blamed = (source, { blame }) => `${blame.line}: ${source.slice(blame.start, blame.end)}`;

describe("a half-typed line borrows nothing from the next", () => {
  test("a field", () => {
    const source = `${SYNTAX}message M {\n  string\n  int32 b = 2;\n}`;
    const { value, errors } = proto3.parseTolerant(source);
    expect(sketch(value.body[0].body)).toBe(
      "[Error<string>, Field(fieldType: int32, name: b, number: Number(2))]",
    );
    expect(errors.map((error) => blamed(source, error))).toEqual(["3: string"]);
  });

  test("a member", () => {
    const { value, errors } = json.parseTolerant('{\n  "a":\n  "b": 2,\n  "c": 3\n}');
    expect(value.members.map((own) => own.key?.value ?? own.skipped)).toEqual(['"a":', "b", "c"]);
    expect(errors.map(({ line, blame }) => [line, blame.line])).toEqual([[3, 2]]);
  });

  test("the test of an `if`, whose `then` the message names", async () => {
    const { parseTolerant, walk } = await load(
      `${HEAD}
      Block = (Statement %recover)*
      Statement = "if" test:Expr "then" body:Block "end" -> If | value:Expr ";" -> Evaluate
      Expr =
        | callee:Expr "(" ")" -> Call
        | left:Expr op:("*" | "/" | "+" | "-" | "." | "<" | "==" | "^") right:Expr -> Binary
        | name:name -> Var
      token name = [a-z]+ - ("if" | "then" | "end")`,
      { walker: true },
    );
    const { value, errors } = parseTolerant("if a +\n  g();\n  h();\nend");
    const statements = [];
    walk(value, {
      enter: (node) => void (node.type === "Evaluate" && statements.push(sketch(node))),
    });
    expect(statements).toEqual(["Evaluate(Call(Var(g)))", "Evaluate(Call(Var(h)))"]);
    expect(errors.map(({ message }) => message)).toEqual([
      '2:6: Expected "(", "*", "+", "-", ".", "then" or one of 4 others but found ";"',
    ]);
  });
});

test("a missing semicolon is blamed on the token before it, and has a fix", () => {
  const source = `${SYNTAX}message M {\n  int32 a = 1\n  int32 b = 2;\n}`;
  const [error] = proto3.parseTolerant(source).errors;
  expect(error.format().split("\n")).toEqual([
    '4:3: Expected ";" or "[" but found "int32"',
    "  int32 b = 2;",
    "  ^",
    "3:13: The mistake may be here",
    "  int32 a = 1",
    "            ^",
  ]);
  expect(fixed(source, [error])).toBe(source.replace("= 1", "= 1;"));
});

test("a bracket that is left open is blamed", () => {
  const source = '{\n  "a": [\n    1,\n    2\n';
  const { errors } = json.parseTolerant(source);
  expect(errors.map((error) => [blamed(source, error), error.incomplete])).toEqual([
    ["2: [", true],
  ]);
});

test("the fields of a message without a name are salvaged", () => {
  const { value, errors } = proto3.parseTolerant(`${SYNTAX}message {\n  int32 a = 1;\n}`);
  expect([sketch(value.body[0].salvaged), errors.length]).toEqual([
    "[Field(fieldType: int32, name: a, number: Number(1))]",
    1,
  ]);
});

test("a stray word before `syntax` is not taken for proto2", () => {
  const { errors } = proto3.parseTolerant(`x ${SYNTAX}`);
  expect(errors.map(({ message }) => message)).toEqual(['1:1: Expected "syntax" but found "x"']);
});

test("a broken condition does not take the next line with it", () => {
  const { value, errors } = ludus.parseTolerant("if (:)foo then 1 else 2\nfn b (y) -> y\n");
  expect(errors.map(({ message }) => message)).toEqual(['1:6: Expected word but found ")"']);
  expect(value.lines.map(({ type }) => type)).toEqual(["If", "Fn"]);
});

test("an empty list that must not be empty keeps its closer", async () => {
  const { parseTolerant } = await load(
    `${HEAD}Item = n:name ("{" items:(Item %recover)+ "}")?\ntoken name = [a-z]+`,
  );
  const { value, errors } = parseTolerant("a { b { } c }");
  expect([value.n, value.items.at(-1).n, errors.length]).toEqual(["a", "c", 1]);
});

test("skipping stops at a keyword that goes on with the construct", async () => {
  const { parseTolerant } = await load(`${HEAD}
    Block = body:(S %recover)* ("return" r:E)?
    S = "if" c:(E %recover) "then" body:Block "end" -> If | f:word "(" ")" -> Call
    E = l:E "+" r:E -> Add | n:word -> Var
    token word = [a-z]+ - ("if" | "then" | "end")`);
  expect(sketch(parseTolerant("if a + ? ? b then f() end g()").value)).toBe(
    "Block([If(c: Error<a + ? ? b>, body: Block([Call(f)])), Call(g)])",
  );
});

test("a half-typed line over a scanner's tokens", async () => {
  const grammar = readFileSync("grammars/examples/blocks.peg", "utf8")
    .replace(/^%code.*/m, "%untyped")
    .replace("scan(input)", "options.scan(input)");
  const { parseTolerant } = await load(grammar);
  const source = "while a:\n  x = 1 +\n  y = 2\nz = 3\n";
  const { value, errors } = parseTolerant(source, { scan });
  expect(errors.map(({ blame }) => blame.line)).toEqual([2]);
  expect([value.body[0].body[1].target, value.body[1].target]).toEqual(["y", "z"]);
});
