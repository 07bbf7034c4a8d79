import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { nodesOf } from "../../bench/support/nodes.js";
import { differenceFromAcorn, differenceFromPostcss } from "../../bench/trials/agreement.js";
import { CSS, JAVASCRIPT, SQL } from "../../bench/trials/languages.js";
import { load } from "../support/load.js";

const parserOf = (trial) => load(readFileSync(trial.grammar, "utf8"));
const realFile = (trial, name) => trial.files().find((file) => file.name === name).text;

const TRICKY_JAVASCRIPT = String.raw`
var
  a = 1, b = /[/]\/=/gi, c = a / b / 2 // no semicolon
a
++b
outer: for (var k in { get x() { return }, set x(v) {}, get: 1, if: [1, , 2, ], 3: [], }) {
  do
    continue outer
  while (0)
  if (a) break; else throw new new A.b(1)().c
}
function f() { return /* a
  */ -a + +b - -c++ }
for (a.b in c) switch (a) { case 1: default: debugger }
try { with (a) (b, c).d = e ? f : g |= typeof h in i } finally {}
new X
;[0x1f, .5e3, "\u00e9"]
`;

const TRICKY_CSS = String.raw`
@import url(a;b.css) print;
@layer base, theme;
a[href$=";"] { color: red ! important;; &:hover, b:focus { top: 0 } @media (x: 1) { left: 0 } }
:root { --empty:; --block: { a: b; }; content: "\"}" /* why */ }
`;

test("JavaScript trees are acorn's", async () => {
  const { parse } = await parserOf(JAVASCRIPT);
  for (const source of [realFile(JAVASCRIPT, "backbone/backbone.js"), TRICKY_JAVASCRIPT]) {
    expect(differenceFromAcorn(parse(source), source)).toBeNull();
  }
  expect(differenceFromAcorn(parse("a + b"), "a - b")).toContain('operator is "+", not "-"');
  expect(() => parse("a b")).toThrow("1:3");
});

test("CSS trees are PostCSS's", async () => {
  const { parse } = await parserOf(CSS);
  for (const source of [realFile(CSS, "purecss/build/forms.css"), TRICKY_CSS]) {
    expect(differenceFromPostcss(parse(source), source)).toBeNull();
  }
  expect(differenceFromPostcss(parse("a{b:c}"), "a{b:d}")).toContain('text is "c", not "d"');
});

test("SQL gives a node for each part of a query", async () => {
  const { parse } = await parserOf(SQL);
  const tree = parse(realFile(SQL, "pg-structure/module-files/sql/14/type.sql"));
  const count = (type) => nodesOf(tree).filter((node) => node.type === type).length;
  expect(["CommonTable", "Select", "Case", "Cast", "Exists"].map(count)).toEqual([1, 6, 2, 3, 1]);
  expect(parse("select 1 from a left join b using (c)").statements[0].body.from).toMatchObject([
    { type: "Join", kind: "left", using: [{ text: "c" }] },
  ]);
});
