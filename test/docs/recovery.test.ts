import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { load } from "../support/load.js";

const page = readFileSync(new URL("../../docs/recovery.md", import.meta.url), "utf8");
const { parseTolerant } = await load(/```peg([^]*?)```/.exec(page)[1]);
const rows = [...page.matchAll(/^\| `(.*?)` +\| `(.*?)` +\| `(.*?)` +\|/gm)].map((row) =>
  row.slice(1),
);

function show({ type, skipped, digits, body, values }) {
  if (type === "Error") return `Error<${skipped}>`;
  const parts = (body ?? values)?.map(show).join(", ");
  return digits ?? (type === "Program" ? parts : `${type}(${parts})`);
}

test.each(rows)("%s", (source, message, tree) => {
  const { value, errors } = parseTolerant(source);
  expect([errors.map((error) => error.message), show(value)]).toEqual([[message], tree]);
});
