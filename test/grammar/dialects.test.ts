import { expect, test } from "vitest";
import { load } from "../support/load.js";
import { messages, project } from "./project.js";

const BASE = `%skip " "+
%word \\w
Sum = @E
E "expression" returns string =
  | a:E "+" b:E { \`(\${a}+\${b})\` }
  | "(" @E ")"
  | name
token name = [a-z]+`;

const dialect = (main: string, others = {}) => ({
  "main.peg": `%import "./base.peg"\n${main}`,
  "base.peg": BASE,
  ...others,
});

test.each([
  ["%override token name = [A-Z]+", "(A + B)", "(A+B)"],
  ["%extend name = \\d+", "1 + a", "(1+a)"],
  ['%extend E = a:E "*" b:E { `(${a}*${b})` }', "a + b * c + d", "((a+(b*c))+d)"],
  ['%extend E = Nil\nNil = "nil" { "0" }', "nil + nils", "(0+nils)"],
  ['%skip "_"+\n%extend name = "1"', "_1_+_a", "(1+a)"],
  ['All = @Sum ++ ","\n%extend name = "1"', "1, a", ["1", "a"]],
])("with %j, %j gives %j", async (main, input, value) => {
  expect(messages(dialect(main))).toEqual([""]);
  expect((await load(...project(dialect(main)))).parse(input)).toEqual(value);
});

test("an extended rule keeps its description", async () => {
  const { parse } = await load(...project(dialect('%extend E = "1"')));
  expect(() => parse("1 +")).toThrow("1:4: Expected expression but found end of input");
});

test("a dialect can be changed in turn", async () => {
  const files = dialect("", {
    "main.peg": '%import "./middle.peg"\n%extend name = "2"',
    "middle.peg": '%import "./base.peg"\n%override token name = "1"',
  });
  const { parse } = await load(...project(files));
  expect(parse("1 + 2")).toBe("(1+2)");
  expect(() => parse("a")).toThrow("Expected expression");
});

test.each([
  [
    '%extend nme = "1"',
    'main.peg:2:9: error: There is no imported rule "nme" to extend',
    'did you mean "name"?',
  ],
  [
    '%extend name = "1"\n%override token name = "2"',
    'main.peg:3:17: error: "name" is already changed on line 2',
    "join the two with |",
  ],
  [
    "%override Sum<x> = x",
    'main.peg:2:11: error: The imported "Sum" has other parameters',
    "write %override Sum = …",
  ],
  [
    '%extend Sum skipping nothing = "1"',
    'main.peg:2:9: error: %extend cannot change how "Sum" skips',
    "remove `skipping`, or replace the whole rule with %override",
  ],
  [
    '%override name = "1"',
    'main.peg:2:11: warning: The imported "name" is a token, but this makes it an ordinary rule, which skips',
    "write %override token name = …",
  ],
  [
    'One = "1"\n%extend E = One',
    'main.peg:3:9: warning: "E" is never used',
    'parsing starts at "One"; to start where the imported grammar does, put this first, or give %start',
  ],
])("%j is reported", (main, message, fix) => {
  expect(messages(dialect(main))).toEqual([message, `  fix: ${fix}`]);
});

test("two files that do not know of each other cannot change one rule", () => {
  const change = '%import "./base.peg"\n%extend name = "1"';
  const files = dialect('%import "./a.peg"\n%import "./b.peg"\n%extend Sum = "2"', {
    "a.peg": change,
    "b.peg": change,
  });
  expect(messages(files)).toEqual([
    'b.peg:2:9: error: "name" is also changed in a.peg, which this file does not import',
    "  fix: import that file here",
  ]);
});
