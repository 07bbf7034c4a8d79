// `print` with %same, %times, %trailing, %nonassoc and %tag, and over a scanner's tokens.

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { scan } from "../../grammars/examples/blocks-scanner.js";
import { load, moduleText } from "../support/load.js";
import { strictErrors } from "../support/strict.js";

const HEAD = "%skip [ \\n]+\n%word \\w\n";
const NAME = "\ntoken name = [a-z]+";
const printing = (grammar) => load(grammar, { printer: true });

describe("%same", () => {
  test.each([
    ["text", 'name:name ">" children:Element* "</" %same name ">"', (own) => (own.name = "c")],
    [
      "a node",
      'name:Tag ">" children:Element* "</" %same name ">"\nTag = text:name',
      (own) => (own.name.text = "c"),
    ],
  ])("is written from a label that holds %s", async (_, rest, rename) => {
    const { parse, print } = await printing(`${HEAD}Element = "<" ${rest}${NAME}`);
    const source = "<a>\n  <b></b >\n</a>";
    const tree = parse(source);
    expect(print(tree)).toBe("<a><b></b></a>");
    rename(tree.children[0]);
    expect(print(tree, { source })).toBe("<a>\n  <c></c >\n</a>");
  });
});

test("a count that does not fit %times is refused", async () => {
  const { parse, print } = await printing(
    `${HEAD}S = n:\\d items:name %times { Number(n) }${NAME}`,
  );
  expect(print(parse("2 a  b"))).toBe("2a b");
  expect(() => print({ type: "S", n: "3", items: ["a"] })).toThrow(TypeError);
});

test("%trailing keeps the source's last separator, and writes none of its own", async () => {
  const { parse, print } = await printing(`${HEAD}L = "[" items:name ** "," %trailing "]"${NAME}`);
  const source = "[a, b,]";
  const tree = parse(source);
  tree.items.push("c");
  expect([print(tree), print(tree, { source })]).toEqual(["[a,b,c]", "[a, b, c,]"]);
});

test("%nonassoc gets brackets on both sides, and %tag names the nodes", async () => {
  const { parse, print } = await printing(
    `${HEAD}%tag kind\nE = a:E "<" b:E %nonassoc -> Less | "(" @E ")" | type:name -> Var${NAME}`,
  );
  expect(print(parse("((a < b)) < (c < d)"))).toBe("(a<b)<(c<d)");
});

describe("over a scanner's tokens", async () => {
  const original = readFileSync("grammars/examples/blocks.peg", "utf8");
  const grammar = original
    .replace(/^%code.*/m, "%untyped")
    .replace("scan(input)", "options.scan(input)");
  const { parse, print } = await printing(grammar);
  const source = "while a: # loop\n    x = (1+2)*3\n    if x:\n        y = 2\nz = 3\n";
  const variable = (name) => ({ type: "Variable", name });
  const assign = (target) => ({ type: "Assign", target, value: variable("v") });
  const edited = (edit) => {
    const tree = parse(source, { scan });
    edit(tree.body);
    return print(tree, { source, scan });
  };

  test("a tree alone gets line breaks and indentation", () => {
    expect(print(parse(source, { scan }), { scan })).toBe(
      "while a:\n  x = (1 + 2) * 3\n  if x:\n    y = 2\nz = 3\n",
    );
  });

  test("an edit changes only its own text", () => {
    expect(edited(() => null)).toBe(source);
    expect(edited(([loop]) => (loop.test.name = "b"))).toBe(source.replace("a:", "b:"));
    expect(edited(([loop]) => loop.body.splice(1, 0, assign("w")))).toBe(
      source.replace("    if", "    w = v\n    if"),
    );
    expect(edited(([loop]) => loop.body.pop())).toBe(source.replace(/ +if.*\n.*\n/, ""));
  });

  test("a new block is indented from the line that opens it", () => {
    const block = {
      type: "If",
      test: variable("t"),
      body: [assign("p")],
      otherwise: [assign("q")],
    };
    expect(edited(([loop]) => loop.body.push(block))).toBe(
      source.replace("z =", "    if t:\n        p = v\n    else:\n        q = v\nz ="),
    );
  });

  test("text that the scanner reads otherwise is refused", () => {
    expect(() => edited((body) => (body[1].target = "1"))).toThrow(
      /^Cannot print Assign\.target: its text would not parse/,
    );
  });

  test("a token without a label is spelled as the scanner takes it", async () => {
    const moo = await printing(`%untyped
      %code {
        import moo from "moo";
        const lexer = moo.compile({ space: / +/, word: /[a-z]+/, comma: ",", open: "(", close: ")" });
      }
      %scanner { lexer.reset(input) }
      %tokens word, comma, open, close, space
      %skip space
      Call = callee:word open args:word ** comma close`);
    expect(moo.print(moo.parse("f( a ,b )"))).toBe("f (a, b)");
  });

  test("tokens that are handed over are printed unchecked", async () => {
    const given = await printing(
      '%untyped\n%scanner { options.tokens }\n%tokens name\nPair = key:name "=" value:name',
    );
    const tokens = [...scan("a=b")].slice(0, 3);
    const tree = { ...given.parse("a=b", { tokens }), value: "cd" };
    expect([given.print(tree), given.print(tree, { source: "a=b", tokens })]).toEqual([
      "a = cd",
      "a=cd",
    ]);
  });

  test("the module passes the strict compiler", async () => {
    const paths = { grammarPath: "grammars/examples/b.peg", outputPath: "grammars/examples/b.ts" };
    const files = {
      blocks: await moduleText(original, { ...paths, printer: true, walker: true }),
      "blocks-scanner": readFileSync("grammars/examples/blocks-scanner.ts", "utf8"),
    };
    expect(strictErrors(files)).toEqual([]);
  });
});
