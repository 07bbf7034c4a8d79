// A small edit to a grammar must be a small diff in its parser.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { changedLines, EDITS } from "../../bench/reading/edits.js";
import { generate } from "../../src/index.js";

/** These edits change how a choice is decided, or add a keyword to several tables. */
const LARGER = {
  "json: a new rule": 44,
  "proto3: a new rule": 44,
};

// `npm run bench:reading` makes the edits to all the grammars.
const SOME = Object.entries(EDITS).filter(([name]) => ["json", "proto3"].includes(name));

describe.each(SOME)("%s", (name, edits) => {
  const grammarPath = fileURLToPath(new URL(`../../grammars/${name}.peg`, import.meta.url));
  const grammar = readFileSync(grammarPath, "utf8").replaceAll("\r\n", "\n");
  let before;

  async function parserOf(text) {
    const { code, diagnostics } = await generate(text, { grammarPath });
    expect(diagnostics).toEqual([]);
    return code;
  }

  async function linesChangedBy(edited) {
    expect(edited).not.toBe(grammar);
    before ??= await parserOf(grammar);
    return changedLines(before, await parserOf(edited));
  }

  test.for(edits)("%s changes few lines", async ([title, usual, from, to]) => {
    const limit = LARGER[`${name}: ${title}`] ?? usual;
    const lines = await linesChangedBy(grammar.replace(from, () => to));
    expect(lines.length).toBeGreaterThan(0);
    expect(lines.length, lines.join("")).toBeLessThanOrEqual(limit);
  });

  test("spacing, and comments that describe no rule, change nothing", async () => {
    const [rules, code] = grammar.split(/^(?=%code)/m);
    const respaced = rules
      .replace(/^((?:\/\/.*\n)*\w.*?) = /gm, "\n// A remark.\n\n$1  =\n    ")
      .replaceAll(" | ", "  /* or */ |  ");
    expect(await linesChangedBy(respaced + code)).toEqual([]);
  });
});
