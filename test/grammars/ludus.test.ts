import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parse, parseTolerant } from "../../grammars/ludus.js";
import { failure, nodeTypes, sketch } from "./sketch.js";

const expression = (source) => parse(source, { startRule: "Expression" });
const pattern = (source) => parse(source, { startRule: "Pattern" });
const lines = (source) => sketch(parse(source).lines);

const RESERVED =
  "as do else false fn if import let loop match nil ns recur ref repeat test then true use when with";

describe("tokens", () => {
  test.each([
    ["nil", "Nil"],
    ["true", "Boolean(true)"],
    ["false", "Boolean(false)"],
    ["-1_000.2_5", "Number(-1000.25)"],
    ["atan/2", "Word(atan/2)"],
    ["a_1?!*", "Word(a_1?!*)"],
    ["nil?", "Word(nil?)"],
    ["iffy", "Word(iffy)"],
    [":a?", "Keyword(a?)"],
    ['""', "String()"],
    ['" a & b\n"', "String(parts: [Text( a & b\n)], value:  a & b\n)"],
    [
      '"a{b} {c}"',
      "String(parts: [Text(a), Interpolation(b), Text( ), Interpolation(c)], value: a{b} {c})",
    ],
    ['"{} { a} {1} {a"', "String(parts: [Text({} { a} {1} {a)], value: {} { a} {1} {a)"],
    ['"\\{a}"', "String(parts: [Text({a})], value: {a})"],
  ])("%j", (source, tree) => expect(sketch(expression(source))).toBe(tree));

  test("any character may be escaped", () => {
    expect(expression('"\\n\\r\\t\\"\\\\n\\q\\\n\\😀"').value).toBe('\n\r\t"\\nq\n😀');
  });

  test("an interpolation has its own position", () => {
    expect(expression('"a {b}"').parts[1]).toEqual({
      type: "Interpolation",
      name: "b",
      start: 3,
      end: 6,
    });
  });

  test.each(RESERVED.split(" "))("%s makes a keyword but no name", (word) => {
    expect(sketch(expression(`:${word}`))).toBe(`Keyword(${word})`);
    expect(failure(parse, `ref ${word} = 1`)).toBe(`1:5: Expected name but found "${word}"`);
  });

  test.each(["box", "pkg", "receive", "panic!"])("%s is a word outside its form", (word) => {
    expect(lines(`${word}\n${word} (${word}, 1)\nfn ${word}\nlet ${word} = ${word}`)).toBe(
      `[Word(${word}), Call(callee: Word(${word}), arguments: [Word(${word}), Number(1)]), ` +
        `Fn(${word}), Let(pattern: Word(${word}), value: Word(${word}))]`,
    );
  });
});

describe("expressions", () => {
  test.each([
    ["()", "Tuple"],
    ["(a, b)", "Tuple([Word(a), Word(b)])"],
    ["[a, ...xs]", "List([Word(a), Splat(Word(xs))])"],
    ["${a, ...xs}", "Set([Word(a), Splat(Word(xs))])"],
    ["#{:k v, w, ...d}", "Dict([Pair(key: Keyword(k), value: Word(v)), Word(w), Splat(Word(d))])"],
    ["@{:k :v, w}", "Struct([Pair(key: Keyword(k), value: Keyword(v)), Word(w)])"],
    [
      "base :add (x, 1)",
      "Call(callee: Access(target: Word(base), key: Keyword(add)), arguments: [Word(x), Number(1)])",
    ],
    ["state () :visible?", "Access(target: Call(Word(state)), key: Keyword(visible?))"],
    [":k (d)", "Call(callee: Keyword(k), arguments: [Word(d)])"],
    ["f (_, 1)", "Call(callee: Word(f), arguments: [Placeholder, Number(1)])"],
    ["fn (x) -> e", "Lambda([Clause(pattern: TuplePattern([Word(x)]), body: Word(e))])"],
    ["fn f () -> e", "Fn(name: f, clauses: [Clause(pattern: TuplePattern, body: Word(e))])"],
    [
      "fn f { () if g -> e }",
      "Fn(name: f, clauses: [Clause(pattern: TuplePattern, guard: Word(g), body: Word(e))])",
    ],
    [
      'fn f { "doc" () -> e }',
      "Fn(name: f, clauses: [Clause(pattern: TuplePattern, body: Word(e))], doc: String(parts: [Text(doc)], value: doc))",
    ],
    [
      "fn { () -> a; (_) -> b }",
      "Lambda([Clause(pattern: TuplePattern, body: Word(a)), Clause(pattern: TuplePattern([Placeholder]), body: Word(b))])",
    ],
    ["fn f", "Fn(f)"],
    ["if c then a else b", "If(condition: Word(c), consequent: Word(a), alternative: Word(b))"],
    [
      "if let x = c then a else b",
      "If(condition: Let(pattern: Word(x), value: Word(c)), consequent: Word(a), alternative: Word(b))",
    ],
    [
      "when { c -> 1; _ -> 2; else -> 3 }",
      "When([WhenClause(condition: Word(c), body: Number(1)), WhenClause(condition: Placeholder, body: Number(2)), WhenClause(condition: Else, body: Number(3))])",
    ],
    [
      "match e with { p if g -> 1 }",
      "Match(value: Word(e), clauses: [Clause(pattern: Word(p), guard: Word(g), body: Number(1))])",
    ],
    [
      "receive { :a if g -> 1 }",
      "Receive([Clause(pattern: Keyword(a), guard: Word(g), body: Number(1))])",
    ],
    [
      "loop (1) with (x) -> recur (x)",
      "Loop(initial: Tuple([Number(1)]), clauses: [Clause(pattern: TuplePattern([Word(x)]), body: Recur([Word(x)]))])",
    ],
    [
      "loop () with { () -> 1 }",
      "Loop(initial: Tuple, clauses: [Clause(pattern: TuplePattern, body: Number(1))])",
    ],
    ["repeat n { a }", "Repeat(count: Word(n), body: Block([Word(a)]))"],
    ["do a > f > g", "Do(value: Word(a), steps: [Word(f), Word(g)])"],
    ["panic! :oops", "Panic(Keyword(oops))"],
    ["panic! ()", "Call(Word(panic!))"],
    ["{ a; b }", "Block([Word(a), Word(b)])"],
    ["let (a) = e", "Let(pattern: TuplePattern([Word(a)]), value: Word(e))"],
    ["ref a = e", "Ref(name: a, value: Word(e))"],
    ["box a = e", "Box(name: a, value: Word(e))"],
  ])("%s", (source, tree) => expect(sketch(expression(source))).toBe(tree));
});

describe("the top level", () => {
  test.each([
    ["", "[]"],
    ['import "p" as a', "[Import(path: String(parts: [Text(p)], value: p), name: a)]"],
    ["use a", "[Use(a)]"],
    [
      "ns a { b, :k v }",
      "[Namespace(keyword: ns, name: a, items: [Word(b), Pair(key: Keyword(k), value: Word(v))])]",
    ],
    ["pkg A { b }", "[Namespace(keyword: pkg, name: A, items: [Word(b)])]"],
    ['test "t" e', "[Test(description: String(parts: [Text(t)], value: t), body: Word(e))]"],
  ])("%j", (source, tree) => expect(lines(source)).toBe(tree));

  test("the sample program holds every kind of node", () => {
    const script = parse(readFileSync("grammars/programs/garden.ludus", "utf8"));
    expect(nodeTypes(script).join(" ")).toBe(
      "Access Block Boolean Box Call Clause Dict DictPattern Do Else Fn If Ignored Import " +
        "Interpolation Keyword Lambda Let List ListPattern Loop Match Namespace Nil Number Pair " +
        "PairPattern Panic Placeholder Receive Recur Ref Repeat Script Set Splat SplatPattern " +
        "String Struct StructPattern Test Text Tuple TuplePattern Typed Use When WhenClause Word",
    );
  });
});

describe("patterns", () => {
  test.each([
    [
      "(nil, true, -1, :k, a)",
      "TuplePattern([Nil, Boolean(true), Number(-1), Keyword(k), Word(a)])",
    ],
    ['"{a},"', "String(parts: [Interpolation(a), Text(,)], value: {a},)"],
    ["_", "Placeholder"],
    ["_a", "Ignored(a)"],
    ["else", "Else"],
    ["a as :fn", "Typed(name: a, kind: Keyword(fn))"],
    ["(...)", "TuplePattern([SplatPattern])"],
    ["[a, ..._]", "ListPattern([Word(a), SplatPattern(Placeholder)])"],
    ["[[], ...b]", "ListPattern([ListPattern, SplatPattern(Word(b))])"],
    [
      "#{:k _, a, b as :t, ...c}",
      "DictPattern([PairPattern(key: Keyword(k), pattern: Placeholder), Word(a), Typed(name: b, kind: Keyword(t)), SplatPattern(Word(c))])",
    ],
    [
      "@{:k (), a, b as :t, ...}",
      "StructPattern([PairPattern(key: Keyword(k), pattern: TuplePattern), Word(a), Typed(name: b, kind: Keyword(t)), SplatPattern])",
    ],
  ])("%s", (source, tree) => expect(sketch(pattern(source))).toBe(tree));

  const corpus = "../shared/corpus/ludus-clause-patterns.txt";
  test.skipIf(!existsSync(corpus))("the clause patterns of the Ludus prelude", () => {
    const sources = readFileSync(corpus, "utf8").trimEnd().split("\n");
    expect(sources.map((source) => pattern(source).type)).toEqual(Array(152).fill("TuplePattern"));
  });
});

describe("layout", () => {
  test.each([
    ["(,\na,,\n& note\nb\n,)", "(a, b)"],
    ["f (\na\nb\n)", "f (a, b)"],
    ["#{\n:a b\n:c d\n}", "#{:a b, :c d}"],
    ["let [\na\n& note\nb,\n] = c", "let [a, b] = c"],
    [";\na;;\r\n\rb & note\n;", "a; b"],
    ["{\n\na\nb;\n}", "{ a; b }"],
    ['fn f {\n"doc"\n\n() -> a;\n() -> b\n}', 'fn f { "doc" () -> a; () -> b }'],
    ["if\nc\n& note\nthen a & note\n& note\n\nelse b", "if c then a else b"],
    ["let a =\nb; ref a =\nb; box a =\nb", "let a = b; ref a = b; box a = b"],
    ["match a\nwith { b if\nc ->\nd }", "match a with { b if c -> d }"],
    ["loop ()\nwith () ->\na", "loop () with () -> a"],
    ["when { a -> if b then c else d\nelse ->\ne }", "when { a -> if b then c else d; else -> e }"],
    ["do a\n> f\n& note\n> g\nb", "do a > f > g; b"],
  ])("%j reads as %j", (source, oneLine) => expect(lines(source)).toBe(lines(oneLine)));

  test("a line break ends a chain and a declaration", () => {
    expect(lines("f\n(a)\n:k\nfn g\n{ b }")).toBe(
      "[Word(f), Tuple([Word(a)]), Keyword(k), Fn(g), Block([Word(b)])]",
    );
  });
});

describe("wrong input", () => {
  test.each([
    ["1 2", '1:3: Expected line break, ";" or end of input but found "2"'],
    ["(1; 2)", '1:3: Expected line break, ")" or "," but found ";"'],
    ["{ 1, 2 }", '1:4: Expected line break, ";" or "}" but found ","'],
    [
      "[1, 2",
      '1:6: Expected line break, "," or "]" but found end of input; the "[" opened at 1:1 is not closed',
    ],
    ["(...a)", '1:2: Expected expression, line break, ")" or "," but found "."'],
    ["@{...a}", '1:3: Expected keyword, line break, name, "," or "}" but found "."'],
    ["#{:a}", '1:5: Expected expression but found "}"'],
    [": a", '1:2: Expected word but found " "'],
    ["_", '1:1: Expected expression, line break, ";" or end of input but found "_"'],
    [
      '"abc',
      "1:5: Expected text, \"{\" or '\"' but found end of input; the '\"' opened at 1:1 is not closed",
    ],
    ["let = 1", '1:5: Expected pattern but found "="'],
    ["let a 1", '1:7: Expected "=" or "as" but found "1"'],
    ["let a\n= 1", '1:6: Expected "=" or "as" but found "\\n"'],
    ["let a as b = 1", '1:10: Expected keyword but found "b"'],
    ["if a then b", '1:12: Expected keyword, line break, "(" or "else" but found end of input'],
    ["if a else b", '1:6: Expected keyword, line break, "(" or "then" but found "else"'],
    ["if a then\nb else c", '1:10: Expected expression but found "\\n"'],
    ["fn 1", '1:4: Expected "(" or "{" but found "1"'],
    ["fn (a) b", '1:8: Expected "->" or "if" but found "b"'],
    ["fn f { a -> b }", '1:8: Expected line break, string, "(" or ";" but found "a"'],
    ["match a { b -> c }", '1:9: Expected keyword, line break, "(" or "with" but found "{"'],
    ["match a with {}", '1:15: Expected line break, pattern or ";" but found "}"'],
    ["when { a }", '1:10: Expected keyword, "(" or "->" but found "}"'],
    ["loop a with () -> b", '1:6: Expected "(" but found "a"'],
    ["repeat 3 a", '1:10: Expected "{" but found "a"'],
    ["do a >\nf", '1:7: Expected expression but found "\\n"'],
    ["{ use a }", '1:3: Expected expression, line break, ";" or "}" but found "use"'],
    ["import a", '1:8: Expected string but found "a"'],
  ])("%j", (source, message) => expect(failure(parse, source)).toBe(message));
});

describe("recovery", () => {
  const places = (errors) => errors.map(({ line, column }) => `${line}:${column}`);

  test("resumes at the next separator in a collection", () => {
    const { value, errors } = parseTolerant("(1, = = 2, 3)");
    expect(places(errors)).toEqual(["1:5"]);
    expect(sketch(value.lines)).toBe("[Tuple([Number(1), Error<= = 2>, Number(3)])]");
    expect(value.lines[0].items[1].expected).toContain("expression");
  });

  test("keeps the branches of a conditional whose condition is broken", () => {
    const { value, errors } = parseTolerant("if (:)foo then :bar else :baz");
    expect(errors[0].message).toBe('1:6: Expected word but found ")"');
    expect(value.lines).toMatchObject([
      { type: "If", consequent: { name: "bar" }, alternative: { name: "baz" } },
    ]);
  });

  test("resumes at the next line elsewhere", () => {
    const { value, errors } = parseTolerant('a\nlet = = "; {b}" =\nc');
    expect(places(errors)).toEqual(["2:5"]);
    expect(sketch(value.lines)).toBe('[Word(a), Error<let = = "; {b}" =>, Word(c)]');
  });
});
