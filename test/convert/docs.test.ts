import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { load } from "../support/load.js";
import { accepts, imported, messages } from "./support.js";

const page = readFileSync(new URL("../../docs/importing.md", import.meta.url), "utf8");

const blocks = [...page.matchAll(/^```(\w+)\n([^]*?)^```$/gm)].map(
  ({ 1: language, 2: text, index }) => ({
    language,
    text,
    line: page.slice(0, index).split("\n").length,
  }),
);
const examples = (...languages: string[]) =>
  blocks
    .map((block, index) => ({ ...block, next: blocks[index + 1] }))
    .filter(({ language }) => languages.includes(language));

function withoutSpans(value) {
  const isSpan = (key) => key === "start" || key === "end";
  return JSON.parse(JSON.stringify(value, (key, field) => (isSpan(key) ? undefined : field)));
}

// A source is followed by the grammar that it becomes, or by its diagnostics.
test.each(examples("peggy", "abnf", "ebnf"))(
  "the source at line $line",
  ({ language, text, next }) => {
    const warns = next.language === "diagnostics";
    expect(messages(text, language)).toEqual(warns ? next.text.trimEnd().split("\n") : []);
    if (!warns) expect(imported(text, language)).toBe(next.text);
  },
);

// A grammar is followed by lines of `"input" → result`.
test.each(examples("peg"))("the grammar at line $line", async ({ text, next }) => {
  const parser = await load(text);
  for (const line of next.text.trimEnd().split("\n")) {
    const [, quoted, tolerantly, wanted] = /^(".*") +→ (tolerantly )?(.+)$/.exec(line);
    const input = JSON.parse(quoted);
    expect(accepts(parser, input), line).toBe(wanted !== "error" && !tolerantly);
    if (wanted === "error") continue;
    const value = tolerantly ? parser.parseTolerant(input).value : parser.parse(input);
    expect(withoutSpans(value), line).toEqual(new Function(`return ${wanted}`)());
  }
});
