/** What a module can be given. Each is a flag of the command, and a key of an entry for `build`. */
export const ADDITIONS = {
  printer: "add print(), which turns a tree back into text",
  walker: "add walk(), which visits every node",
  formatter: "add format(), which lays text out, and print() where the grammar allows",
  editor: "add complete() and highlight(), for editors",
} as const;

export type Additions = { [Name in keyof typeof ADDITIONS]?: boolean };

export const EXAMPLE_ENTRIES = '"gen-parser": [{ "grammar": "g.peg", "output": "parser.ts" }]';
