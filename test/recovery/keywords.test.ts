// A grammar in the manner of SQL: keywords in either case, and clauses that are backtracked over.

import { expect, test } from "vitest";
import { failure, sketch } from "../grammars/sketch.js";
import { load, moduleText } from "../support/load.js";

const GRAMMAR = `
  %skip " "+
  %word \\w
  Script = (Select %recover) ** ";"
  Select = "select"i columns:(Column %recover) ++ "," ("from"i from:name)?
    ("order"i "by"i order:name)? -> Select
  Column = name:name alias:name? -> Column | "(" @Select ")"
  token name = [a-z]i+ - keyword
  token keyword = "select"i | "from"i | "order"i | "by"i
`;
// The trailing separator makes every statement one that may be backtracked over.
const SOFT = GRAMMAR.replace('(Select %recover) ** ";"', '@(Select %recover) ** ";" ";"?');
const { parse, parseTolerant } = await load(SOFT);
const WHOLE = "[Select(columns: [Column(a)], from: t)]";

test.each([
  ["a mistyped keyword", "SELCT a FROM t", WHOLE],
  ["a mistyped keyword that passes for a name", "SELECT a FORM t", WHOLE],
  ["a separator before a keyword", "SELECT a, FROM t", WHOLE],
  ["a missing keyword", "SELECT a ORDER b", "[Select(columns: [Column(a)], order: b)]"],
  ["a stop in upper case", "SELECT ? ? FROM t", "[Select(columns: [Error<? ?>], from: t)]"],
  [
    "a clause that is cut off",
    "SELECT a ORDER BY; SELECT b",
    "[Error<SELECT a ORDER BY>, Select([Column(b)])]",
  ],
])("recovers from %s", (_, source, tree) => {
  const { value, errors } = parseTolerant(source);
  expect([sketch(value), errors.length]).toEqual([tree, 1]);
});

test("a keyword is suggested whatever the case of the slip", () => {
  expect(failure(parse, "SELCT a")).toMatch(/did you mean "select"\?$/);
});

test("keywords in either case are reserved by one look-up, and need no backtracking", async () => {
  const code = await moduleText(GRAMMAR);
  expect(code).toMatch(/this\.isAmong\(\w+, start, pos\)/);
  expect(/private parseSelect[^]*private scanName/.exec(code)![0]).not.toContain("this.mark()");
  expect(failure(parse, "select fRoM")).toMatch(/^1:8: Expected name/);
});

test("an error at the start of an optional first item keeps the items after it", async () => {
  const lines = await load(`
    %skip " "+
    Lines = first:(Pair %recover)? (newline rest:(Pair %recover))*
    Pair = key:name "=" name
    token name = [a-z]+
    token newline = "\\n"
  `);
  expect(sketch(lines.parseTolerant("= a\nb = c").value)).toBe(
    "Lines(first: Error<= a>, rest: [Pair(b)])",
  );
});

test("a long list of what was expected shows the closer", async () => {
  const group = await load('S = "{" "a" ("!" | "%" | "&" | "*" | "+" | "-" | "/")? "}"');
  expect(failure(group.parse, "{a?")).toBe(
    '1:3: Expected "}", "!", "%", "&", "*", "+" or one of 2 others but found "?"',
  );
});

test("a string that ends in a counted quote is said to be open", async () => {
  const text = await load(`S = text\ntoken text = "'''" ^ [^']* "'"{3,5}`);
  expect(failure(text.parse, "'''a")).toMatch(/the text opened at 1:1 is not closed$/);
});
