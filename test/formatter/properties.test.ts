import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { LANGUAGES } from "../../bench/recovery/languages.js";
import { load } from "../support/load.js";
import { formatFault } from "./promises.js";
import { tryFormatting } from "./random.js";

test.each(["json", "proto3", "chitchat", "ludus", "javascript", "css", "sql"])(
  "format keeps the trees and comments of real %s files, and settles",
  async (name) => {
    const { grammar, files } = LANGUAGES[name];
    const parser = grammar.includes("trials")
      ? await load(readFileSync(grammar, "utf8"), { formatter: "alone" })
      : await import(grammar.replace(/peg$/, "ts"));
    const sources = files()
      .map(({ text }) => text)
      .filter((text) => text.length < 20_000)
      .slice(0, 3);
    const faults = sources.flatMap((source) =>
      [80, 30].flatMap((width) => formatFault(parser, source, { width }) ?? []),
    );
    expect(faults).toEqual([]);
    expect(sources.some((source) => parser.format(source, { indent: 3 }) !== source)).toBe(true);
  },
);

test("so it does on random grammars", async () => {
  const { faults, changed } = await tryFormatting(1, 25);
  expect(faults).toEqual([]);
  expect(changed).toBeGreaterThan(10);
});
