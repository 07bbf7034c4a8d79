import { describe, expect, test } from "vitest";
import { Diagnostics, formatDiagnostic } from "../../src/grammar/diagnostics.js";
import { formatExpression, formatHead } from "../../src/grammar/format.js";
import { readDefinitions } from "../../src/grammar/read.js";
import { sourceFile } from "../../src/grammar/source.js";
import { load } from "../support/load.js";

function read(text: string): any[] {
  const diagnostics = new Diagnostics();
  const { definitions } = readDefinitions(sourceFile("g.peg", text), diagnostics);
  expect(diagnostics.list().map(formatDiagnostic)).toEqual([]);
  return definitions;
}

const rules = (text) =>
  read(text).map((rule) => `${formatHead(rule)} ${formatExpression(rule.body)}`);
const first = (body) => read(`A = ${body}`)[0].body.alternatives[0];

describe("spellings", () => {
  test.each([
    'A = "a" | B\nB = "b"',
    'A <- "a" / B\nB<-"b"',
    'A ::= "a" | B\nB::="b"',
    'A = "a" | B; B = "b";',
    'A =\n  | "a"\n  | B\n\nB\n  = "b"\n  ;\n',
    '// one\nA /* two */ = "a" // three\n | B\n/* four\n*/ B = "b" // five',
    '\t A = "a"|B\n\t B = "b"',
  ])("%j", (text) => expect(rules(text)).toEqual(['A = "a" | B', 'B = "b"']));

  test("a whole head", () => {
    const text = 'List<item, sep> "list" returns string[] skipping nothing = item ** sep';
    expect(rules(text)).toEqual([text]);
  });

  test.each(["token", "returns", "skipping", "until", "nothing", "i", "class", "Object"])(
    "a rule called %s",
    (name) => {
      const texts = [
        `A = "a" %recover`,
        `${name} = ${name}:B ${name}`,
        `B = ${name}`,
        `token ${name} "it" = "b"`,
      ];
      expect(rules(texts.join("\n"))).toEqual(texts);
      expect(rules(`A =\n  ${name}\nB = "b"`)).toEqual([`A = ${name}`, 'B = "b"']);
    },
  );

  test("i ignores case only with no name character after it", () => {
    expect(
      first('"a"i "b"item [c]i [d]item').elements.map((part) => formatExpression(part)),
    ).toEqual(['"a"i', '"b"', "item", "[c]i", "[d]", "item"]);
  });

  test.each([
    ["{4}", 4, 4],
    ["{1,3}", 1, 3],
    ["{ 1 , 3 }", 1, 3],
    ["{2,}", 2, Infinity],
    ["{,3}", 0, 3],
  ])("the count %s", (count, min, max) => {
    expect(first(`"a"${count}`).elements).toMatchObject([{ kind: "repeat", min, max }]);
  });

  test("operators bind from tightest to loosest", () => {
    const kinds = [];
    for (let part = first('x:$a* ** b - c %as "d" %recover').elements[0]; part; part = part.body)
      kinds.push(part.kind);
    expect(kinds).toEqual([
      "labelled",
      "recover",
      "described",
      "except",
      "repeat",
      "text",
      "repeat",
      "reference",
    ]);
  });
});

describe("escapes", () => {
  test.each([
    [String.raw`"\n\r\t\b\f\v\0"`, "\n\r\t\b\f\v\0"],
    [String.raw`"\x41\u0042\u{1F600}\uD83D\uDE00"`, "AB😀😀"],
    [String.raw`'\'\"\\\/'`, `'"\\/`],
    ['"a\\\nb"', "ab"],
    ['"// /* {"', "// /* {"],
  ])("%s", (literal, text) => expect(first(literal).elements).toMatchObject([{ text }]));

  test.each([
    [String.raw`[\]\\\-^]`, "]\\-^", "[a"],
    ["[-a-c+-]", "-abc+", "d,"],
    [String.raw`[\d\s_]`, "7 \u00A0_", "a"],
    [String.raw`[^\W\d]`, "aZ_", "7 "],
    ["[a-c]i", "aB", "dD"],
    ["[é]i", "éÉ", "e"],
    ["[\\W]i", "-é", "sSkK_"],
    ["[^\\W\\d]i", "asSkK_", "-1é"],
    [String.raw`[\p{Script=Greek}\x41]`, "λA", "a"],
    [String.raw`\P{L}`, "1😀", "aλ"],
    [String.raw`[😀-😂\u{1F680}]`, "😁🚀", "😃"],
  ])("%s", async (chars, members, others) => {
    const { parseTolerant } = await load(`A = ${chars}`);
    expect(
      [...members, ...others].filter((char) => parseTolerant(char).errors.length === 0),
    ).toEqual([...members]);
  });
});

describe("where user code ends", () => {
  test.each([
    ` ({ a: { b: "}" } })['}'] `,
    " `} ${`{ ${x}`} ${{ a: 1 }.a}` ",
    " x /* } ' */ // } \"\n ",
    String.raw` x.replace(/[}/'"]\/\}/g, "") `,
    " /}/.test(x) ",
    " return /}/.test(x) ",
    " if (x) /}/.test(x); ",
    " f(// why\n /}/) ",
    " xs.map((x) => /{/.test(x)) ",
    " a / b ",
    " i++ / 2 ",
    " xs[0]! / 2 ",
    " f(a) / 2 ",
    "\nB = 1;\n%2;\n",
  ])("%j", (code) => {
    const [rule] = read(`A = "a" {${code}} | "b" { 1 / 2 }`);
    expect(rule.body.alternatives.map(({ action }) => action.text)).toEqual([code, " 1 / 2 "]);
  });
});

describe("where a type ends", () => {
  test.each([
    "number",
    "Map<string, number[]>",
    "ast.Node | null",
    '"a=" | "b"',
    "-1 | 1",
    "`a${string}`",
    "(x: number) => string",
    "{ a?: string; f: () => void }",
    "{\n  a: string; // it's }\n}",
    "A\n  | B",
    "readonly [a: 1, b: 2][]",
    "keyof typeof table",
    'import("./ast.js").Node',
  ])("%j", (type) => {
    const [options, equals, arrow, skipping] = read(
      `%options ${type}\nA returns ${type} = "a"\nB returns ${type} <- "b"\nC returns ${type} skipping nothing ::= "c"`,
    );
    const found = [options.code, equals.returns, arrow.returns, skipping.returns];
    expect(found.map(({ text }) => text)).toEqual([type, type, type, type]);
  });
});
