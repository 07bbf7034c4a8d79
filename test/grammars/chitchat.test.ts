import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { desugar, parse, parseTolerant } from "../../grammars/chitchat.js";
import { failure, nodeTypes, sketch } from "./sketch.js";

const expression = (source) => parse(source, { startRule: "Expression" });

describe("trees", () => {
  test("whitespace, commas and comments separate expressions", () => {
    expect(parse("a,, b ; c\n")).toEqual({
      type: "Program",
      expressions: [
        { type: "Symbol", name: "a", start: 0, end: 1 },
        { type: "Symbol", name: "b", start: 4, end: 5 },
      ],
      start: 0,
      end: 5,
    });
    expect(parse(" ; nothing").expressions).toEqual([]);
  });

  test.each([
    ["0", 0],
    ["-1", -1],
    ["007", 7],
    ["-1.5e+2", -150],
    ["2E-1", 0.2],
    ["0x1F", 31],
    ["-0x1f", -31],
    ["0b101", 5],
    ["0o17", 15],
  ])("the number %s", (raw, value) => {
    expect(expression(raw)).toMatchObject({ type: "Number", raw, value });
  });

  test.each([
    [`"it's"`, "it's"],
    [`'say "a"'`, 'say "a"'],
    [String.raw`'\"\'\\\/\b\f\n\r\t\u00e9'`, "\"'\\/\b\f\n\r\té"],
    [String.raw`"\\'"`, "\\'"],
    ['"a ;\nb"', "a ;\nb"],
  ])("the string %j", (raw, value) => {
    expect(expression(raw)).toMatchObject({ type: "String", raw, value });
  });

  test.each([..."-_+=$&%@!?~`<>|", "a1", "set-property!", "->", "-1st", "größe"])(
    "the symbol %s",
    (name) => expect(expression(name)).toMatchObject({ type: "Symbol", name }),
  );

  test.each([
    ["#12", "Argument(12)"],
    ["()", "List"],
    ["(a (1))", "List([Symbol(a), List([Number(1)])])"],
    ["(let [(a 1)] a)", "List([Symbol(let), Bindings([List([Symbol(a), Number(1)])]), Symbol(a)])"],
    ["#[1, 2]", "Array([Number(1), Number(2)])"],
    ["#{}", "Dictionary"],
    [
      `#{"a": b 'c' : "d"}`,
      "Dictionary([Entry(key: String(a), value: Symbol(b)), Entry(key: String(c), value: String(d))])",
    ],
    ["^#0", "Lambda(Argument(0))"],
    ["^[a, b] a", "Lambda(parameters: [Symbol(a), Symbol(b)], body: Symbol(a))"],
    ["(^a b)", "List([Lambda(Symbol(a)), Symbol(b)])"],
    ["^a.b", "Lambda(Accessor(root: Symbol(a), operator: ., key: Symbol(b)))"],
    ["a : b", "Accessor(root: Symbol(a), operator: :, key: Symbol(b))"],
    ["a::[1]", "Accessor(root: Symbol(a), operator: ::, key: Index(Number(1)))"],
    ["1.foo", "Accessor(root: Number(1), operator: ., key: Symbol(foo))"],
    ["1.5.e3", "Accessor(root: Number(1.5), operator: ., key: Symbol(e3))"],
    [
      "a.b:c",
      "Accessor(root: Accessor(root: Symbol(a), operator: ., key: Symbol(b)), operator: :, key: Symbol(c))",
    ],
  ])("%s", (source, tree) => expect(sketch(expression(source))).toBe(tree));

  test("a lambda with no parameter list differs from one with an empty list", () => {
    expect(expression("^a").parameters).toBeNull();
    expect(expression("^[] a").parameters).toEqual([]);
  });

  test("the sample program holds every kind of node", () => {
    const program = parse(readFileSync("grammars/programs/library.chitchat", "utf8"));
    expect(nodeTypes(program).join(" ")).toBe(
      "Accessor Argument Array Bindings Dictionary Entry Index Lambda List Number Program String Symbol",
    );
  });
});

describe("desugar", () => {
  test.each([
    ["a.b", "(a b)"],
    ["a.[b]", "(a getItem b)"],
    ["a:b", "(get-property! a 'b')"],
    ["a:[b]", "(get-property! a b)"],
    ["a::b", "(get-property! a:prototype 'b')"],
    ["a::[b]", "(get-property! a:prototype b)"],
    ["(set a.b v)", "(a set 'b' v)"],
    ["(set a.[b] v)", "(a setItem b v)"],
    ["(set a:b v)", "(set-property! a 'b' v)"],
    ["(set a:[b] v)", "(set-property! a b v)"],
    ["(set a::b v)", "(set-property! a:prototype 'b' v)"],
    ["(set a::[b] v)", "(set-property! a:prototype b v)"],
    ["a.b:c", "(get-property! (a b) 'c')"],
    ["(set a.b.[c.d] e.f)", "((a b) setItem (c d) (e f))"],
    ["(set a 1)", "(set a 1)"],
    ["(set a.b)", "(set (a b))"],
    ["(set a.b c d)", "(set (a b) c d)"],
    ["( f,  0x1F\n'a' #0 )", "(f 0x1F 'a' #0)"],
    [`#[[a.b] #{"c": d.e, "f": ^g.h}]`, `#[[(a b)] #{"c": (d e) "f": ^(g h)}]`],
    ["^[a, b] a.b", "^[a b] (a b)"],
  ])("%j becomes %s", (source, text) => expect(desugar(expression(source))).toBe(text));

  test("a program has one expression a line", () => {
    expect(desugar(parse("a.b c"))).toBe("(a b)\nc");
  });

  test("a chain of 100,000 accessors", () => {
    const count = 100_000;
    expect(desugar(expression(`a${".b".repeat(count)}`))).toBe(
      `${"(".repeat(count)}a${" b)".repeat(count)}`,
    );
  });
});

describe("wrong input", () => {
  test.each([
    [
      "(a b",
      '1:5: Expected expression, ")", ".", ":" or "::" but found end of input; the "(" opened at 1:1 is not closed',
    ],
    ["(a]", '1:3: Expected expression, ")", ".", ":" or "::" but found "]"'],
    ["a)", '1:2: Expected expression, ".", ":", "::" or end of input but found ")"'],
    [
      "#[1 2",
      '1:6: Expected expression, ".", ":", "::" or "]" but found end of input; the "#[" opened at 1:1 is not closed',
    ],
    ["#a", '1:1: Expected expression or end of input but found "#"'],
    ["#1a", '1:1: Expected expression or end of input but found "#"'],
    ["12ab", '1:1: Expected expression or end of input but found "12ab"'],
    ["0b102", '1:1: Expected expression or end of input but found "0b102"'],
    ["a.", '1:3: Expected symbol or "[" but found end of input'],
    ["a.1", '1:3: Expected symbol or "[" but found "1"'],
    ["a:::b", '1:4: Expected symbol or "[" but found ":"'],
    ["a.[]", '1:4: Expected expression but found "]"'],
    ["a.[b c]", '1:6: Expected ".", ":", "::" or "]" but found "c"'],
    ["^", '1:2: Expected expression or "[" but found end of input'],
    ["^[a 1] a", '1:5: Expected symbol or "]" but found "1"'],
    ["(^[a])", '1:6: Expected expression but found ")"'],
    ["#{a: 1}", '1:3: Expected string or "}" but found "a"'],
    ['#{"a" 1}', '1:7: Expected ":" but found "1"'],
    ['#{"a":}', '1:7: Expected expression but found "}"'],
    [`#{"a": 1,\n  '\\u0061': 2}`, '2:3: Repeated key "a"'],
    ['"a\\qb"', '1:4: Expected escape sequence but found "qb"'],
    ['"\\u12"', "1:6: Expected four hex digits but found '\"'"],
    ["(a 'b)", '1:7: Expected "\'" but found end of input; the string opened at 1:4 is not closed'],
  ])("%j", (source, message) => expect(failure(parse, source)).toBe(message));

  test("recovery keeps the expressions around each mistake", () => {
    const { value, errors } = parseTolerant('(a * b)\n#{"c" 1}\n(d)');
    expect(errors.map(({ line, column }) => `${line}:${column}`)).toEqual(["1:4", "2:7"]);
    expect(value.expressions.map((node) => node.type)).toEqual(["List", "Dictionary", "List"]);
    expect(value.expressions[0].items.flatMap((node) => node.name ?? [])).toEqual(["a", "b"]);
  });
});
