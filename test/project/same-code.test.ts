import { readFileSync } from "node:fs";
import { format } from "prettier";
import { expect, test } from "vitest";
import { isSameCode } from "../../src/project/same-code.js";

test.each([
  ["const a = 'it\\'s \"b\"';", 'const a = "it\'s \\"b\\""'],
  ["f(a, b,); [1, , 2,]; g<A,>()", "f(a, b)\n;[1, , 2]\ng<A>()"],
  ["x = { 'a': 1, 2: 3 }; const { 'b': c } = x", 'x = { a: 1, "2": 3 }; const { b: c } = x'],
  ["interface A { 'b': 1, c(): 2 }", "interface A {\n  b: 1\n  c(): 2;\n}"],
  ["f = a => (a % 2) + (new B)", "f = (a) => a % 2 + new B()"],
  ["a && (b && c)", "a && b && c"],
  ["type A = | (B | C) | (D & E); type F = | G", "type A = B | C | D & E; type F = G"],
  ["[0XAB, .50E+03, 5.0, 1e0, 1., 10n]", "[0xab, 0.5e3, 5.0, 1, 1.0, 10n]"],
  ["/a/ig", "/a/gi"],
  ["class A { b = 1;; c() {}; };;", "class A { b = 1\n c() {} }"],
  ["`${ a }\r\n`", "\uFEFF`${a}\n`"],
  ["/** a b */ f(); // c", "/**\n\t * a\n\t * b\n\t */\nf() //c"],
  ["if (a /* why */) b;", "if (a) b; /* why */"],
])("%j is %j", (one, other) => {
  expect(isSameCode(one, other, "a.ts")).toBe(true);
});

// Each pair has the same letters, so that nothing but the trees tells them apart.
test.each([
  ["(a + b) * c", "a + b * c"],
  ["a + (b + c)", "a + b + c"],
  ["a && (b || c)", "a && b || c"],
  ["a(b)", "b(a)"],
  ["a()", "a"],
  ["f(a, b)", "f((a, b))"],
  ["[a, , b]", "[a, b]"],
  ["a?.b.c", "(a?.b).c"],
  ["-a", "+a"],
  ["a++", "++a"],
  ["a < b", "a <= b"],
  ["for (a; ; ) {}", "for (; a; ) {}"],
  ["if (a); b", "if (a) b"],
  ["if (a) { b }", "if (a) b"],
  ["function f() { return a }", "function f() { return\n a }"],
  ["a\n;[b]", "a\n[b]"],
  ["x = 'a'", "x = a"],
  ["x = { a: 'b' }", "x = { a: b }"],
  ["x = { ['a']: 1 }", "x = { [a]: 1 }"],
  ["' a'", "'a'"],
  ["'\\\\'", "'\\''"],
  ["'a'", "`a`"],
  ["`a\n b`", "`a\nb`"],
  ["/ /", "/  /"],
  ["10", "100"],
  ["1e10", "1e1"],
  ["aB", "Ab"],
  ["type A = (B | C)[]", "type A = B | C[]"],
  ["type A = B | C", "type A = B & C"],
  ["type A = { b?: 1 }", "type A = { b: 1 }"],
  ["// a b", "// b a"],
  ["// a, b", "// a b"],
  ["// ab", "// a b"],
  ["/** a */", "/* a */"],
  ["// a\nb", "// a b"],
  ["// a\nb; c; d", "b; c; // a\nd"],
  ["f(a)", "f(a"],
])("%j is not %j", (one, other) => {
  expect(isSameCode(one, other, "a.ts")).toBe(false);
});

test("a parser is the same in any style of Prettier's", async () => {
  const code = readFileSync("grammars/json-value.ts", "utf8");
  const other = await format(code, {
    parser: "babel-ts",
    printWidth: 30,
    useTabs: true,
    semi: false,
    singleQuote: true,
    trailingComma: "none",
    arrowParens: "avoid",
    quoteProps: "consistent",
    endOfLine: "crlf",
    experimentalTernaries: true,
    experimentalOperatorPosition: "start",
  });
  expect(isSameCode(code, other, "a.ts")).toBe(true);
});
