// Small edits to the provided grammars, and the lines of a parser that each changes.

import { diffLines } from "diff";

export const SMALL_EDIT = 12;
export const NEW_RULE = 30;

/** `limit` is the most lines that it may add and remove. */
type Edit = [title: string, limit: number, from: string, to: string];

export const EDITS: Record<string, Edit[]> = {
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

export function changedLines(before: string, after: string): string[] {
  return diffLines(before, after).flatMap(({ added, removed, value }) =>
    added || removed ? (value.match(/.*\n/g) ?? []).map((line) => (added ? "+" : "-") + line) : [],
  );
}
