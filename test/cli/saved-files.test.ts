// Files as people save them, through the command. The grammar reader has its own tests of each way.

import { describe, expect, test } from "vitest";
import { folderWith, lines, LIST, refusal, ROOT, run, runWith } from "./support.js";

const utf16 = (text) => Buffer.from(text, "utf16le");
const WAYS = {
  "a byte-order mark": (text) => `\uFEFF${text}`,
  "UTF-16LE": (text) => utf16(`\uFEFF${text}`),
  "UTF-16BE": (text) => utf16(`\uFEFF${text}`).swap16(),
  "UTF-16 without a mark": utf16,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  tabs: (text) => text.replace(/^ +| (?==)/gm, "\t"),
  "no final line break": (text) => text.trimEnd(),
};
const ways = Object.values(WAYS);

describe("saved in every way", () => {
  test("a grammar and its imports give the same parser, byte for byte", async () => {
    const part = (index) => lines("// Größe", `Part${index} =`, `  "é${index}" rest:Whole?`);
    const whole = lines(
      ...ways.map((_, index) => `%import "./pièces à part/${index}.peg"`),
      `Whole = ${ways.map((_, index) => `Part${index}`).join(" | ")}`,
    );
    const generate = (saveWhole, saveParts) => {
      const parts = saveParts.map((save, n) => [`pièces à part/${n}.peg`, save(part(n))]);
      return run(folderWith({ "g.peg": saveWhole(whole), ...Object.fromEntries(parts) }), "g.peg");
    };
    const plain = await generate(
      String,
      ways.map(() => String),
    );
    expect(plain).toMatchObject({ status: 0, stderr: "" });
    expect(await generate((text) => WAYS["UTF-16LE"](WAYS.CRLF(text)), ways)).toEqual(plain);
  });

  test("an input gives the same items, line and column", async () => {
    const names = Object.keys(WAYS);
    const files = names.map((name) => [name, WAYS[name]("[é,\n ü ß,\n x]\n")]);
    const folder = folderWith({ "g.peg": LIST, ...Object.fromEntries(files) });
    const { stdout, stderr } = await run(folder, "parse", "g.peg", ...names);
    expect(stdout.match(/.+/g).map((line) => JSON.parse(line).items)).toEqual(
      names.map(() => ["é", "ü", "ß", "x"]),
    );
    expect(stderr.match(/^.*(?=: error)/gm)).toEqual(names.map((name) => `${name}:2:4`));
  });

  test("a fixture passes", async () => {
    const fixture = lines("=== one", "[é,", " ü]", "---", 'List { items: ["é", "ü"] }');
    const files = ways.map((save, index) => [`cas d'essai/${index}.txt`, save(fixture)]);
    const folder = folderWith({ "g.peg": LIST, ...Object.fromEntries(files) });
    expect(await run(folder, "test", "g.peg", "cas d'essai")).toEqual({
      status: 0,
      stdout: "8 cases: 8 passed\n",
      stderr: "",
    });
  });
});

describe("what cannot be read as meant", () => {
  const latin = Buffer.from("[a,\n é]", "latin1");
  const reason = "line 2, column 2 is not valid UTF-8; save the file as UTF-8";
  const folder = folderWith({
    "g.peg": LIST,
    latin,
    "pasted.peg": 'S =\u00A0"a"\nT = “b”',
  });

  test.each([
    [["latin"], "latin"],
    [["parse", "g.peg", "latin"], "latin"],
    [["parse", "g.peg", "-"], "standard input"],
  ])("invalid UTF-8 is refused with its place by %j", async (call, name) => {
    expect(await runWith({ input: latin }, folder, ...call)).toEqual(
      refusal(`cannot read ${name}: ${reason}`),
    );
  });

  test("a no-break space and curly quotes are named", async () => {
    const { status, stderr } = await run(folder, "pasted.peg");
    expect(status).toBe(1);
    expect(stderr).toMatch(/^pasted\.peg:1:4: error: .*no-break space/im);
    expect(stderr).toMatch(/^pasted\.peg:2:5: error: .*curly quote/im);
  });
});

test.each([
  ["json", '[\r\n"é😀",\r\n"ü😀" ?, 1]', "3:7"],
  ["json-value", '[\r\n"é😀",\r\n"ü😀" ?, 1]', "3:7"],
  ["proto3", 'syntax = "proto3"; // é\r\n\r\nimport "ü😀" ?;\r\n', "3:14"],
  ["chitchat", '(größe ; é\r\n\r\n "ü😀" })\r\n', "3:8"],
  ["ludus", 'let größe = 1 & é\r\n\r\n("ü😀" =)\r\n', "3:8"],
])("%s counts lines and columns through CRLF and non-ASCII text", async (name, input, place) => {
  const { parseTolerant } = await import(`${ROOT}grammars/${name}.ts`);
  expect(parseTolerant(input).errors.map(({ line, column }) => `${line}:${column}`)).toEqual([
    place,
  ]);
});
