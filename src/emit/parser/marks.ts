// What backtracking saves and restores, which depends on what a grammar uses.

import { joined, js, print, verbatim, type Code } from "../code/code.js";
import { method, type Declaration } from "../code/declarations.js";
import { returns, run } from "../code/statements.js";
import { docComment } from "../code/text.js";

/** The parser's fields that may have to be restored, with their types. */
const FIELDS = new Map<string, Code>([
  ["pos", js`number`],
  ["code", js`number`],
  ["next", js`string`],
  ["end", js`number`],
  ["depth", js`number`],
  ["description", js`Description | undefined`],
  ["state", js`State`],
  ["unchained", js`Unchained | undefined`],
  ["skipping", js`Skipping`],
  ["comments", js`Comments | undefined`],
  ["logged", js`Entry | undefined`],
  ["step", js`number`],
  ["edits", js`number`],
  ["holes", js`number`],
]);

const INITIAL_VALUES = new Map([
  ["number", "0"],
  ["string", '""'],
]);

/** `Mark`, `save` and `reset`, for those fields that the parser `has`. */
export function markDeclarations(has: (field: string) => boolean): Declaration[] {
  const fields = [...FIELDS].filter(([name]) => has(name));
  const members = joined(
    fields.map(([name, type]) => {
      const initial = INITIAL_VALUES.get(print(type));
      if (initial) return verbatim(`${name} = ${initial};`);
      return js`${verbatim(name + (print(type).endsWith("undefined") ? "" : "!"))}: ${type};`;
    }),
    "\n",
  );
  const saved = fields.map(([name]) => run(js`mark.${verbatim(name)} = this.${name}`));
  const restored = fields.map(([name]) => run(js`this.${name} = mark.${verbatim(name)}`));
  if (has("reread")) restored.unshift(run(js`this.reread += this.pos - mark.pos`));
  return [
    {
      name: "Mark",
      kind: "function",
      comment: docComment(["Everything that backtracking restores."]),
      code: js`class Mark {\n${members}\n}`,
    },
    method({
      name: "save",
      parameters: [js`mark = new Mark()`],
      returns: js`Mark`,
      body: [...saved, returns(js`mark`)],
    }),
    method({
      name: "reset",
      parameters: [js`${verbatim("mark: ")}Mark`],
      returns: "void",
      body: restored,
    }),
  ];
}
