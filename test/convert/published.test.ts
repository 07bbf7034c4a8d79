// EBNF as people publish it.

import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { convert } from "../../src/convert/index.js";
import { load } from "../support/load.js";
import { drawSentences } from "./sentences.js";
import { accepts, imported, lines, messages, ownGrammar } from "./support.js";

const r = String.raw;

test.each([
  {
    name: "Wirth's notation",
    source: lines('List = "[" [ Item { "," Item } ] "]" .', 'Item = "a" … "z" .'),
    inside: ["[]", "[a,z]"],
    outside: ["[a,]", "[ab]"],
  },
  {
    name: "# comments, @terminals and @pass",
    source: lines(
      "# Words",
      "[1] list ::= WORD (',' WORD)* [ wfc: No Repeats ] # any number",
      "@terminals",
      "[2t] WORD ::= [a-z]+ #x21?",
      "@pass [#x20#xA]+ | '%' [^#xA]*",
    ),
    inside: [" ab , c! % note\n,d"],
    outside: ["a b", "a !", "a,\tb"],
  },
  {
    name: "bare keywords, which are reserved where that is needed",
    source: lines(
      'letter = "A" | "B" | ... | "Z" | "a" | … | "z".',
      "ident = letter {letter | digit}.",
      'number = digit {digit} ["." {digit}].',
      'string = """ {character} """.',
      'statement = [ident [string | number [".." number]] | BEGIN statement {";" statement} END].',
    ),
    inside: ["BEGIN a; BEGIN b 1..2; END; END", 'BEGIN say "a"; say "b" END', "BEGINNER 1."],
    outside: ["BEGIN END END", "END"],
  },
  {
    name: "terminals in lower case, and described in words",
    source: lines(
      "newline = /* the Unicode code point U+000A */ .",
      "char = /* an arbitrary Unicode code point except newline */ .",
      'letter = /* a Unicode code point categorized as "Letter" */ .',
      "name = letter { letter } .",
      'text = `"` { char | `\\` `"` } `"` .',
      'File = { Import ";" } .',
      'Import = "import" [ name ] text .',
    ),
    inside: [r`import é "a\"b"; import"";`],
    outside: ['import "a\nb";', 'importa "";'],
  },
  {
    name: "ISO's notation with liberties",
    source: lines(
      "line end ::= ? line feed ? | '\\r'",
      "file ::= { entry, line end }+",
      "entry ::= key name, ('=' | ':'), [0-9]+, ['!']",
      "key name ::= 'a'..'z', { ? any character except line feed ? - ('=' | ':' | ' ') }",
    ).replaceAll("::=", "="),
    inside: ["a=1\nb-é:23!\r"],
    outside: ["", "a=\n", "A=1\n"],
  },
  {
    name: "::= with brackets and names in angles",
    source: lines(
      "<list> ::= <the item> { ‘,’ <the item> } [ <mark> ]",
      "<the item> ::= 'a' | 'b'",
      "<mark> ::= '.'",
    ),
    inside: ["a,b.", "b"],
    outside: ["a,", "m"],
  },
  {
    name: "names of XML, and a comment that no rule calls",
    source: lines(
      '[1] Path ::= Step ("/" Step)* ("or" Path)?',
      "[2] Step ::= Local",
      "[3] Local ::= Name - (Char* ':' Char*) /* ws: explicit */",
      "[4] Name ::= [http://www.w3.org/TR/REC-xml#NT-Name]XML",
      "[5] Comment ::= '(:' (Char* - (Char* ':)' Char*)) ':)'",
    ),
    inside: ["a / b-c (: x :) or or"],
    outside: ["a:b", "a orb"],
  },
])("$name", async ({ source, inside, outside }) => {
  expect(messages(source, "ebnf")).toEqual([]);
  const parser = await load(imported(source, "ebnf"));
  expect([...inside, ...outside].filter((text) => accepts(parser, text))).toEqual(inside);
});

test("the result says that it skips, and the options overrule the guess", async () => {
  const source = lines("sum ::= 'add' N ('+' N)*", "@terminals", "N ::= [0-9]+");
  const { grammar, notes } = convert(source, "g", "ebnf");
  expect(notes[0]).toBe(
    "The source leaves whitespace to its prose, so it is skipped between tokens.",
  );
  expect(grammar).toContain(`// ${notes[0]}\n`);
  const tight = await load(
    convert(source, "g", "ebnf", { skip: false, ignoreCase: true, start: ["sum", "N"] }).grammar,
  );
  expect(["ADD1+2", "add 1"].map((text) => accepts(tight, text))).toEqual([true, false]);
  expect(tight.parse("12", { startRule: "N" })).toBe("12");
  const spaced = await load(
    convert(lines("sum = n, {'+', n};", "n = [0-9]+;"), "g", "ebnf", { skip: true }).grammar,
  );
  expect(["1 + 23", "2 3"].map((text) => accepts(spaced, text))).toEqual([true, false]);
});

async function lostSentences(source: string, notation): Promise<unknown[]> {
  const result = imported(source, notation);
  const parser = await load(result);
  const sentences = drawSentences(source, notation, result, 300, 1);
  expect(sentences).toHaveLength(300);
  return sentences.filter(({ text, startRule }) => !accepts(parser, text, { startRule }));
}

test.each(["uri.abnf", "dates.abnf", "markup.ebnf", "statements.ebnf"])(
  "no sentence of %s is lost",
  async (name) => {
    expect(await lostSentences(ownGrammar(name), name.slice(-4))).toEqual([]);
  },
);

const CORPUS = new URL("../../../shared/corpus/notation/", import.meta.url);

describe.skipIf(!existsSync(CORPUS))("the grammars of notations", () => {
  const read = (name: string): string => readFileSync(new URL(name, CORPUS), "utf8");
  const mended = (name: string): string => read(name).replace("COMMENT", "comment");

  test("a misspelt rule is an error that names the near one", () => {
    expect(convert(read("abnf.ebnf"), "g", "ebnf").diagnostics).toMatchObject([
      { message: 'There is no rule called "COMMENT"', fix: 'did you mean "comment"?' },
    ]);
  });

  test.each([
    ["abnf.abnf", "abnf.abnf"],
    ["abnf.ebnf", "abnf.abnf"],
    ["iso-ebnf.isoebnf", "iso-ebnf.isoebnf"],
  ])("%s parses %s, and loses no sentence", async (name, file) => {
    const notation = name.slice(-4);
    expect(messages(mended(name), notation)).toEqual([]);
    const parser = await load(imported(mended(name), notation));
    expect([read(file), `${read(file)}(`].map((text) => accepts(parser, text))).toEqual([
      true,
      false,
    ]);
    expect(await lostSentences(mended(name), notation)).toEqual([]);
  });

  test("Turtle", async () => {
    const source = read("turtle.ebnf");
    expect(messages(source, "ebnf")).toEqual([]);
    const parser = await load(imported(source, "ebnf"));
    const inside = [
      "",
      "@prefix ex: <http://example.org/#> . # a comment\nprefix : <b>\nBASE <c>\nex:a.b a ex:c, :d.",
      r`<a> <b> "x\n\u00E9"@en-GB, '''it's ''so''', """a"b"""^^ex:t ; ; <c> 1, -2.5, .5e3, 1.E2, true .`,
      "[ a :B ; :p [] ] :q ( 1 (_:x.y) ) . _:b1 :n 1. prefix:a base:b ex:c\\.d%20.",
    ];
    const outside = [
      "<a> <b> <c>",
      "<a> <b> 'x\ny' .",
      "<a b> <c> <d> .",
      "@PREFIX : <a> .",
      ":a :b TRUE .",
    ];
    expect([...inside, ...outside].filter((text) => accepts(parser, text))).toEqual(inside);
    expect(await lostSentences(source, "ebnf")).toEqual([]);
  });
});
