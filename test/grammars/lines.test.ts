// The provided grammars read CRLF and any script, and place errors rightly in them.

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import * as chitchat from "../../grammars/chitchat.js";
import * as jsonValue from "../../grammars/json-value.js";
import * as json from "../../grammars/json.js";
import * as ludus from "../../grammars/ludus.js";
import * as proto3 from "../../grammars/proto3.js";

const JSON_TEXT = '{\n\t"名前": "é",\n\t"😀": [1§]\n}\n';
const textOf = (path) => readFileSync(path, "utf8").replaceAll("\r\n", "\n");
const withoutPlaces = (value) =>
  JSON.stringify(value, (key, field) =>
    key === "start" || key === "end" ? undefined : typeof field === "bigint" ? `${field}` : field,
  ).replaceAll("\\r\\n", "\\n");

// Each text is valid without its §.
describe.each([
  ["json", json, JSON_TEXT, 10, null],
  ["json-value", jsonValue, JSON_TEXT, 10, null],
  [
    "proto3",
    proto3,
    'syntax = "proto3"; /* 名前 */\n/* é */ message M {}\noption a = "😀"§;\n',
    16,
    "test/grammars/proto3-tricky.proto",
  ],
  [
    "chitchat",
    chitchat,
    '; 名前\n(print "é"\n  "😀" §a)\n',
    8,
    "grammars/programs/library.chitchat",
  ],
  [
    "ludus",
    ludus,
    '& 名前\nlet a = "é"\nlet b = ("😀"§, a)\n',
    14,
    "grammars/programs/garden.ludus",
  ],
])("%s", (_, parser: any, text, column, program) => {
  test.each([
    ["LF", "", "\n"],
    ["CRLF", "", "\r\n"],
    ["CR", "", "\r"],
    ["CRLF and a byte-order mark", "\uFEFF", "\r\n"],
  ])("with %s", (_, mark, lineEnd) => {
    const saved = mark + text.replaceAll("\n", lineEnd);
    expect(withoutPlaces(parser.parse(saved.replace("§", "")))).toBe(
      withoutPlaces(parser.parse(text.replace("§", ""))),
    );
    expect(parser.parseTolerant(saved).errors).toMatchObject([
      { line: 3, column, start: saved.indexOf("§"), found: "§" },
    ]);
  });

  if (program === null) return;
  test("a whole program gives the same tree with CRLF", () => {
    const source = textOf(program);
    expect(withoutPlaces(parser.parse(source.replaceAll("\n", "\r\n")))).toBe(
      withoutPlaces(parser.parse(source)),
    );
  });
});
