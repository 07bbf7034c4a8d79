// A small edit to a grammar must be a small diff in its parser.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { diffLines } from "diff";
import { describe, expect, test } from "vitest";
import { generate } from "../../src/index.js";

const SMALL_EDIT = 20;
const NEW_RULE = 40;

// Each edit is its title, its limit, the text to replace, and what replaces it.
const EDITS = {
  json: [
    ["one more keyword", SMALL_EDIT, '"false" | "null")', '"false" | "null" | "undefined")'],
    ["an optional field", SMALL_EDIT, 'key:Key ":"', 'key:Key optional:"?"? ":"'],
    ["a wider class", SMALL_EDIT, "bfnrt]", "bfnrtv]"],
    ["a second operator", SMALL_EDIT, 'key:Key ":"', 'key:Key op:(":" | "=")'],
    ["a new rule", NEW_RULE, "| Constant\n", '| Constant | Link\nLink = "@" target:String\n'],
  ],
  "json-value": [
    ["one more keyword", SMALL_EDIT, '| "null" { null }', '| "null" { null }\n  | "NaN" { NaN }'],
    ["an optional part", SMALL_EDIT, '@Key ":"', '@Key "?"? ":"'],
    ["a wider class", SMALL_EDIT, "%skip [ \\t\\r\\n]+", "%skip [ \\t\\r\\n\\f]+"],
    ["a second operator", SMALL_EDIT, '@Key ":"', '@Key (":" | "=")'],
    ["a new rule", NEW_RULE, "{ null }\n", '{ null }\n  | Link\nLink = "@" @String\n'],
  ],
  proto3: [
    ["one more keyword", SMALL_EDIT, '("public" | "weak")', '("public" | "weak" | "lazy")'],
    [
      "one more label",
      SMALL_EDIT,
      '@("optional" | "repeated")',
      '@("optional" | "repeated" | "packed")',
    ],
    ["an optional field", SMALL_EDIT, 'path:String ";"', 'path:String ("as" alias:name)? ";"'],
    ["a wider class", SMALL_EDIT, "[A-Za-z_] \\w*", "[A-Za-z_$] \\w*"],
    ["a second operator", SMALL_EDIT, 'sign:"-"? raw:integer', 'sign:("-" | "+")? raw:integer'],
    [
      "a new rule",
      NEW_RULE,
      "Service | Empty\n",
      'Service | Alias | Empty\nAlias = "alias" ^ name:name "=" target:TypeName ";"\n',
    ],
  ],
  chitchat: [
    ["one more keyword", SMALL_EDIT, '| "0o" [0-7]+', '| "0o" [0-7]+ | "Infinity"'],
    ["an optional field", SMALL_EDIT, 'key:String ":"', 'key:String optional:"*"? ":"'],
    ["a wider class", SMALL_EDIT, "<>|]", "<>|*]"],
    ["a second operator", SMALL_EDIT, '"::" |', '"::" | "/" |'],
    [
      "a new rule",
      NEW_RULE,
      "  | Symbol\n",
      '  | Symbol\n  | Character\nCharacter = "\\\\" raw:symbol\n',
    ],
  ],
  ludus: [
    ["one more keyword", SMALL_EDIT, '("ns" | "pkg")', '("ns" | "pkg" | "module")'],
    ["one more reserved word", SMALL_EDIT, '"when" | "with"', '"when" | "with" | "yield"'],
    ["an optional field", SMALL_EDIT, '"use" ^ name:name', '"use" ^ name:name ("as" alias:name)?'],
    ["a wider class", SMALL_EDIT, "\\p{L} [\\p{L}\\d_?!*/]*", "\\p{L} [\\p{L}\\d_?!*/']*"],
    ["a second operator", SMALL_EDIT, '(newline* ">" ^', '(newline* (">" | "|>") ^'],
    [
      "a new rule",
      NEW_RULE,
      "  | Chain\n",
      '  | Spawn\n  | Chain\nSpawn = "spawn" ^ body:Expression\n',
    ],
  ],
};

const read = (path) => readFileSync(path, "utf8").replaceAll("\r\n", "\n");

describe.each(Object.entries(EDITS))("%s", (name, edits) => {
  const grammarPath = fileURLToPath(new URL(`../../grammars/${name}.peg`, import.meta.url));
  const outputPath = grammarPath.replace(/peg$/, "ts");
  const [grammar, before] = [read(grammarPath), read(outputPath)];
  const [header] = before.split("\n");
  const flags = { printer: header.includes("--printer"), walker: header.includes("--walker") };

  async function changedLines(edited) {
    expect(edited).not.toBe(grammar);
    const { code, diagnostics } = await generate(edited, { grammarPath, outputPath, ...flags });
    expect(diagnostics).toEqual([]);
    return diffLines(before, code).flatMap(({ added, removed, value }) =>
      added || removed ? value.match(/.*\n/g).map((line) => (added ? "+" : "-") + line) : [],
    );
  }

  test.for(edits)("%s changes at most %i lines", async ([, limit, from, to], { annotate }) => {
    const lines = await changedLines(grammar.replace(from, () => to));
    await annotate(`${lines.length} lines`);
    expect(lines.length).toBeGreaterThan(0);
    expect(lines.length, lines.join("")).toBeLessThanOrEqual(limit);
  });

  test("spacing, and comments that describe no rule, change nothing", async () => {
    const [rules, code] = grammar.split(/^(?=%code)/m);
    const respaced = rules
      .replace(/^((?:\/\/.*\n)*\w.*?) = /gm, "\n// A remark.\n\n$1  =\n    ")
      .replaceAll(" | ", "  /* or */ |  ");
    expect(await changedLines(respaced + code)).toEqual([]);
  });
});
