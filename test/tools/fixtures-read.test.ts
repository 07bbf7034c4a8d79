import { describe, expect, test } from "vitest";
import { Diagnostics } from "../../src/grammar/diagnostics.js";
import { decodeText } from "../../src/grammar/files.js";
import { readCases } from "../../src/tools/fixtures/read.js";
import { encodedLike, withExpectations } from "../../src/tools/fixtures/update.js";
import { Random } from "../../src/tools/sample/random.js";

function read(text) {
  const diagnostics = new Diagnostics();
  const cases = readCases({ path: "cases.txt", text }, diagnostics);
  const errors = diagnostics
    .list()
    .map(({ line, column, message }) => `${line}:${column}: ${message}`);
  return { cases, errors };
}

const given = ({ name, start, showsPositions, input }) => [
  name,
  start?.rule,
  showsPositions,
  input,
];
const updated = (text, expectation) =>
  withExpectations(text, new Map(read(text).cases.map((own) => [own, expectation])));

const FILE = `# About this file.

=== first [1]
a
b
---
"old"

# About the second.
=== second [start: Other] [input: quoted] [positions: shown]
"\\r\\n"
"\\u0000"
---
`;

describe("reading", () => {
  test.each([
    ["LF", FILE],
    ["CRLF", FILE.replaceAll("\n", "\r\n")],
    ["CR", FILE.replaceAll("\n", "\r")],
    ["no final line break", FILE.trimEnd()],
  ])("names, settings, inputs and expectations, with %s", (_, text) => {
    const { cases, errors } = read(text);
    expect(errors).toEqual([]);
    expect(cases.map(given)).toEqual([
      ["first [1]", undefined, false, "a\nb"],
      ["second", "Other", true, "\r\n\0"],
    ]);
    expect(cases.map(({ expectation }) => expectation)).toEqual(['"old"', ""]);
  });

  test.each([
    ["=== a\n---", ""],
    ["=== a\nx\n\n---", "x\n"],
    ["=== a\n\n x \n---", "\n x "],
    ["=== a\n# x\n---", "# x"],
    ["=== a\nx\n---\ny\n----", "x\n---\ny"],
    ["==== a\n=== b\n---\n----", "=== b\n---"],
    ["=== a\n===b\n--- c\n---", "===b\n--- c"],
  ])("the input of %j", (text, input) => {
    expect(read(text)).toMatchObject({ errors: [], cases: [{ input }] });
  });

  test.each([
    ["x\n=== a\n---", '1:1: Expected the header of a case, such as "=== an empty list"'],
    ["=== a\nx\n=== b\n---", "1:1: This case has no divider"],
    ["===\n---", "1:1: This case has no name"],
    ["=== a\nx\n---\ny\n---", "5:1: This case has a second divider"],
    ["=== a\n-----\ny\n---", "4:1: This case has a second divider"],
    ["=== a\n---\n==== b\n---", `3:1: This line has more "=" than the file's first header`],
    [
      "==== a\n---\n=== b\nx",
      "3:1: This looks like a header, but is not written like the file's first",
    ],
    [
      "=== a\n---\n# why\n1",
      "3:1: A comment cannot stand inside an expectation, which --update would replace",
    ],
    ["=== a [strat: B]\n---", '1:7: Unknown setting "[strat: B]"'],
    ["=== a [input: hex]\n---", '1:7: Unknown setting "[input: hex]"'],
    ["=== a [start: B] [start: C]\n---", '1:7: "start" is set twice'],
    ["=== a [input: quoted]\nx\n---", "2:1: Each line of quoted input must be one JSON string"],
    ["=== a [input: quoted]\n1\n---", "2:1: Each line of quoted input must be one JSON string"],
  ])("refuses %j", (text, error) => {
    expect(read(text).errors).toEqual([error]);
  });
});

describe("updating", () => {
  const UPDATED = `${FILE.replace('"old"', "[\n]")}[\n]\n`;

  test.each(["\n", "\r\n", "\r"])("changes only expectations, with line ends %j", (end) => {
    expect(updated(FILE.replaceAll("\n", end), "[\n]")).toBe(UPDATED.replaceAll("\n", end));
  });

  test("adds no final line break", () => {
    expect(updated(FILE.trimEnd(), "[\n]")).toBe(UPDATED.trimEnd());
  });

  test.each([
    ["UTF-8", (text) => Buffer.from(text)],
    ["UTF-16LE", (text) => Buffer.from(text, "utf16le")],
    ["UTF-16BE", (text) => Buffer.from(text, "utf16le").swap16()],
  ])("keeps %s, with and without a byte-order mark", (_, encode) => {
    for (const mark of ["", "\uFEFF"]) {
      const bytes = encode(mark + FILE);
      const text = updated(decodeText(bytes), '"é😀"');
      expect(encodedLike(bytes, text)).toEqual(encode(mark + updated(FILE, '"é😀"')));
    }
  });
});

test("a mutated file is refused with a place, or updated without harm to any input", () => {
  const random = new Random(1);
  const pieces = [
    "===",
    "=",
    "---",
    "-",
    "\n",
    "\r",
    "\n---\n",
    "\n=== x\n",
    "#",
    " ",
    '"',
    "\\",
    "[",
    "]",
    "[start:",
    "\0",
    "\uD800",
  ];
  const outcomes = { read: 0, refused: 0 };
  for (let round = 0; round < 1500; round++) {
    let text = FILE;
    for (let edits = 1 + random.below(4); edits > 0; edits--) {
      const at = random.below(text.length + 1);
      const inserted = random.oneIn(3) ? "" : random.pick(pieces);
      text = text.slice(0, at) + inserted + text.slice(at + random.below(4));
    }
    const { cases, errors } = read(text);
    outcomes[errors.length > 0 ? "refused" : "read"]++;
    for (const error of errors) expect(error).toMatch(/^[1-9]\d*:[1-9]\d*: \S/);
    if (errors.length > 0) continue;
    const after = read(updated(text, "[\n]"));
    expect([after.errors, after.cases.map(given)], text).toEqual([[], cases.map(given)]);
    expect(after.cases.map(({ expectation }) => expectation)).toEqual(cases.map(() => "[\n]"));
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(250);
}, 30_000);
