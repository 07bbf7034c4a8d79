import { isIPv4, isIPv6 } from "node:net";
import { describe, expect, test } from "vitest";
import { load } from "../support/load.js";
import { compareRandomBnf } from "./random-bnf.js";
import { accepts, imported, lines, messages, ownGrammar, Random } from "./support.js";

/** The parser of a grammar that imports without a warning. */
async function parserOf(source: string, notation: "abnf" | "ebnf") {
  expect(messages(source, notation)).toEqual([]);
  return load(imported(source, notation));
}

function expectLanguage(parser, inside: string[], outside: string[]): void {
  expect([...inside, ...outside].filter((text) => accepts(parser, text))).toEqual(inside);
}

describe("whole grammars", () => {
  test("URIs", async () => {
    const parser = await parserOf(ownGrammar("uri.abnf"), "abnf");
    expectLanguage(
      parser,
      [
        "https://user:pw@example.org:8080/a/%7Eb?c=d/?#e",
        "ldap://[2001:db8::7]/c=GB?one",
        "mailto:a@example.org",
        "file:///etc",
        "//192.0.2.1.example.org",
        "../a:b",
        "?q",
        "",
      ],
      ["http://a b", "1a:b", "http://[::1", "http://a/%7", "http://a:b/", "a#b#c", "é"],
    );
    expect(parser.parse("s://192.0.2.255:80/p").hier_part).toMatchObject({
      authority: { userinfo: null, host: "192.0.2.255", port: "80" },
      path_abempty: "/p",
    });
  });

  test("the addresses in URIs are those that Node takes", async () => {
    const source = `address = IPv4address / IPv6address\n${ownGrammar("uri.abnf")}`;
    const parser = await parserOf(source, "abnf");
    const random = new Random(1);
    const ipv4 = (): string => random.times(3, 5, () => random.below(280)).join(".");
    const groups = (): string =>
      random.times(0, 8, () => random.pick(["0", "1f", "ABCD", "255"])).join(":");
    const texts = random.times(3000, 3000, () =>
      random.pick([ipv4(), groups(), `${groups()}::${groups()}`, `${groups()}::${ipv4()}`]),
    );
    const valid = texts.filter((text) => isIPv4(text) || isIPv6(text));
    expect(valid.length).toBeGreaterThan(500);
    expect(texts.filter((text) => accepts(parser, text))).toEqual(valid);
  });

  test("dates and times", async () => {
    const parser = await parserOf(ownGrammar("dates.abnf"), "abnf");
    expectLanguage(
      parser,
      ["2024-02-29", "2024-12-01t23:59:60.25Z", "2024-01-01T00:00-0530", "P1Y2DT3H", "pt5m", "P3M"],
      ["2024-13-01", "2024-01-01T", "2024-01-01T00:00z", "24-01-01", "P", "P1YT"],
    );
    expect(parser.parse("2024-02-29T08:30+01:00")).toMatchObject({
      date: { year: "2024", month: "02", day: "29" },
      time: { hour: "08", minute: "30", second: null, offset: { op: "+", hour: "01" } },
    });
  });

  test("markup, in the W3C's notation", async () => {
    expectLanguage(
      await parserOf(ownGrammar("markup.ebnf"), "ebnf"),
      [`<a b = "1" c='"' />`, "<é>x<b/>😀<![ ] <> ]><!-- a-b --></é >", "<reserved1/>"],
      ["<a>", "<a b/>", "<a><!-- a--b --></a>", "<a><![ ]> ]></a><b/>", "<reserved/>", "<a>&</a>"],
    );
  });

  test("statements, in ISO's notation", async () => {
    expectLanguage(
      await parserOf(ownGrammar("statements.ebnf"), "ebnf"),
      ["a:=1+2*(x3-0.12)-#123;", "skip;;skip1:=az;"],
      ["", "z:=1;", "a:=1", "a:=#12;", "a:=1.;", "a := 1;"],
    );
  });

  test("recursive expressions, whose choices need a look past their shared start", async () => {
    const source = lines(
      "Sum ::= Product | Sum '+' Product | Sum '++' Product",
      "Product ::= Unary | Product '*' Unary",
      "Unary ::= Path | '-' Unary",
      "Path ::= Filter | Filter '/' Name | Filter '//' Name",
      "Filter ::= Primary | Filter '[' Sum ']'",
      "Primary ::= Name | Name '(' (Sum (',' Sum)*)? ')' | '(' Sum ')' | '(' Sum ',' Sum ')'",
      "Name ::= [a-z]+",
    );
    expectLanguage(
      await parserOf(source, "ebnf"),
      ["a++f(b[c/d],-(e,g()))//h*(i)", "((((((((((((((((a,b))))))))))))))))"],
      ["a+++b", "f(a,)", "(a,b,c)", "a/b/c"],
    );
  });
});

test("a random grammar keeps its language, or a warning shows a text that it loses", async () => {
  const results = [];
  for (let seed = 0; seed < 16; seed++) results.push(await compareRandomBnf(seed));
  expect(results.flatMap(({ differences }) => differences)).toEqual([]);
  expect(results.filter(({ verdict }) => verdict === "whole").length).toBeGreaterThan(8);
});

describe("what a PEG would not give back", () => {
  test.each([
    {
      name: "quotes before the closing ones",
      source: lines(
        "text = 3DQUOTE *ALPHA *(quotes 1*ALPHA) [quotes] 3DQUOTE",
        "quotes = 1*2DQUOTE",
      ),
      inside: ['"""a"""', '""""""', '"""a""""', '"""a"""""', '"""""a"b""c"""'],
      outside: ['"""a""', '"""a""""""', '"""a"""b"""'],
    },
    {
      name: "an ending, in the caller",
      source: lines('gerund = stem "ing"', "stem = 1*ALPHA"),
      inside: ["singing", "inging"],
      outside: ["ing", "singings"],
    },
    {
      name: "a blank that only one caller needs",
      source: lines(
        'line = word ":" word SP "+" DIGIT / word "+" DIGIT "!"',
        "word = 1*ALPHA blanks",
        "blanks = *SP",
      ),
      inside: ["a :b +1", "a:b   +1", "a +1!", "a+1!"],
      outside: ["a:b+1"],
    },
    {
      name: "a choice that no order saves",
      source: 'a = ("x" / "xy") ("yz" / "zz")',
      inside: ["xyz", "xyzz", "xyyz", "xzz"],
      outside: ["xy"],
    },
    {
      name: "left recursion inside a group, and behind an empty rule",
      source: 'a = [a "x"] "y" / b a "z"\nb = ""',
      inside: ["y", "yxyzzxy"],
      outside: ["z", "yx"],
    },
    {
      name: "left recursion through other rules",
      source: lines(
        'statement = call ";"',
        'value = "v" / call / member',
        'call = value "()"',
        'member = value ".m"',
      ),
      inside: ["v();", "v().m()();"],
      outside: ["v;", "v().m;"],
    },
    {
      name: "lists of HTTP",
      source: "list = 1#DIGIT",
      inside: ["1", "1 , 2,3", ", 1,,2,"],
      outside: ["", ",", "1 2"],
    },
  ])("$name", async ({ source, inside, outside }) => {
    expectLanguage(await parserOf(source, "abnf"), inside, outside);
  });

  test("a comment ends at its first closer, however long it is", async () => {
    const source = lines("notes = *note", 'note = "{-" rest', 'rest = "-}" / VCHAR rest');
    const { parse } = await load(imported(source, "abnf"));
    expect(parse(`{-${"a".repeat(5000)}-}{-b-}`)).toHaveLength(2);
  });

  test("an alternative that shares texts with a later one keeps its place", async () => {
    const source = lines(
      "host = address / name",
      'address = DIGIT "." digits',
      "digits = 1*DIGIT",
      'name = 1*(DIGIT / ALPHA / ".")',
    );
    const { parse } = await parserOf(source, "abnf");
    expect([parse("1.23"), parse("1.23a")]).toMatchObject([{ type: "address" }, "1.23a"]);
  });

  test("a warning shows a text that is lost", async () => {
    const source = 'r = "a" r "a" / "b" r "b" / ""';
    const [warning, ...others] = messages(source, "abnf");
    expect(others).toEqual([]);
    const [, text] = /^1:1: warning: "r" loses the text "([ab]+)": /.exec(warning);
    expect([text.length % 2, [...text].toReversed().join("")]).toEqual([0, text]);
    expect(accepts(await load(imported(source, "abnf")), text)).toBe(false);
  });
});

test("fields have the names that a person would choose", async () => {
  const source = lines(
    'line = URI-part OWS "=" OWS IPv4 *(flag / value) [PLUS] CRLF',
    "URI-part = 1*ALPHA",
    "IPv4 = 1*DIGIT",
    'flag = "!" ALPHA',
    'value = ":" DIGIT',
    'PLUS = "+"',
    "OWS = *SP",
  );
  expect((await parserOf(source, "abnf")).parse("a = 1:2!b:3\r\n")).toEqual({
    type: "line",
    uri_part: "a",
    ipv4: "1",
    items: [":2", "!b", ":3"],
    plus: null,
    start: 0,
    end: 13,
  });
});

test.each([
  {
    name: "ABNF as an RFC prints it",
    notation: "abnf",
    source: lines(
      "   ; Sizes",
      "",
      "   size     = 1*3digit [Unit] ; at most 999",
      '   unit     = %s"k"       ; thousands',
      "            / %d77.105",
      "",
      "Writer                  Informational                  [Page 2]",
      "\f",
      "RFC 0000                   Sizes                       May 2000",
      "",
      "            / %b1000111   ; billions",
      '   unit     =/ %i"b"',
      "",
      '   the-rest = 2*SP *1"-" 0<nothing>',
    ),
    result: lines(
      "// Sizes",
      "",
      "%start size, the_rest",
      "",
      "size = digit:DIGIT{1,3} unit:unit? // at most 999",
      "",
      "token unit =",
      '  | "k"  // thousands',
      '  | "Mi"',
      '  | "G"  // billions',
      '  | "b"i',
      "",
      'token the_rest = SP{2,} "-"? ""',
      "",
      "// Core rules of RFC 5234",
      "token DIGIT = [0-9]",
      'token SP = " "',
    ),
  },
  {
    name: "longer alternatives first, and guards where order is not enough",
    notation: "ebnf",
    source: "s ::= ('<' | '<=') ([a-z] '.')* [a-z] '..'",
    result: lines("%start s", "", 'token s = ("<=" | "<") ([a-z] "." &[a-z])* [a-z] ".."'),
  },
  {
    name: "a grammar written from the bottom up, with hyphens in its names",
    notation: "ebnf",
    source: lines('bit = "0" | "1";', "bit-list = bit, {bit};", 'pair = bit-list, ",", bit-list;'),
    result: lines(
      "%start pair, bit",
      "",
      'token bit = "0" | "1"',
      "token bit_list = bit bit*",
      'pair = bit_list "," bit_list',
    ),
  },
  {
    name: "a repetition of something that can be empty",
    notation: "abnf",
    source: lines('list = "(" *item ")"', 'item = ["x" / list]'),
    result: lines('list = "(" item:item_part* ")"', 'item_part = "x"i | list'),
  },
  {
    name: "left recursion that may start from nothing",
    notation: "ebnf",
    source: 'list = | list, "x";',
    result: lines('list = list "x" | ""'),
  },
])("$name", ({ notation, source, result }) => {
  expect(messages(source, notation)).toEqual([]);
  expect(imported(source, notation)).toBe(result);
});

test.each([
  [
    "abnf",
    "a = b\nb = <any text>",
    '2:5: error: "b" holds prose, which no parser can be made from',
  ],
  [
    "ebnf",
    "a = ? a letter ?;",
    '1:5: error: "a" holds a special sequence, which no parser can be made from',
  ],
  [
    "ebnf",
    "a ::= b\nb ::= /* any letter */\nc ::= 'c'",
    '2:1: error: "b" holds only prose, which no parser can be made from',
  ],
  ["abnf", "a = b", '1:5: error: There is no rule called "b"'],
  ["abnf", 'a = "x"\nA = "y"', '2:1: error: "A" is already defined'],
  ["abnf", 'a = "x" /\nb = "y"', '2:1: error: Expected element but found "b"'],
  ["abnf", "a = %x39-30", "1:5: error: This range runs backward"],
  ["abnf", 'a = 3*2"x"', "1:5: error: This count runs backward"],
  ["ebnf", "a ::= #x110000", "1:7: error: There is no character with this code"],
  ["ebnf", 'a = "x"; (* open', "1:10: error: This comment is never closed"],
  ["ebnf", "a ::= 'x'\nb ::= 'y' b", '2:1: error: "b" can never finish: b → b'],
])("%s %j is reported at its place", (notation, source, message) => {
  expect(messages(source, notation)).toEqual([message]);
});
