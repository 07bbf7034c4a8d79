// The text that is shown over a rule.

import type { MarkupContent } from "vscode-languageserver/node";
import { commentAbove, proseOf } from "../../grammar/comments.js";
import { textAt } from "../../grammar/source.js";
import type { Explanation } from "../../tools/explain.js";
import type { Entry } from "./contents.js";

const MAX_SOURCE_LINES = 12;
const MAX_USES = 4;
const LABEL_WIDTH = 13;

/** A language makes a block code; without one it is prose. */
type Block = [text: string, language?: string];

export function hoverOf(entry: Entry, uses: Explanation[], isMarkdown: boolean): MarkupContent {
  const lines = textAt(entry.at).split("\n");
  const source =
    lines.length > MAX_SOURCE_LINES ? [...lines.slice(0, MAX_SOURCE_LINES), "  …"] : lines;
  const blocks: Block[] = [
    [source.join("\n"), "gen-parser"],
    [proseOf(commentAbove(entry.at))],
    ...uses.slice(0, MAX_USES).flatMap((use) => blocksOf(use, entry.parameters.length > 0)),
  ];
  const shown = blocks.filter(([text]) => text !== "");
  return isMarkdown
    ? { kind: "markdown", value: shown.map(markdownOf).join("\n\n") }
    : { kind: "plaintext", value: shown.map(([text]) => text).join("\n\n") };
}

function blocksOf({ title, facts }: Explanation, isTitled: boolean): Block[] {
  const types = facts.find(({ label }) => label === "type")?.lines ?? [];
  const rows = facts
    .filter(({ label }) => label !== "type")
    .flatMap(({ label, lines }) =>
      lines.map((line, index) => (index === 0 ? label : "").padEnd(LABEL_WIDTH) + line),
    );
  return [[isTitled ? title : ""], [types.join("\n"), "typescript"], [rows.join("\n"), "text"]];
}

/** A grammar's text stays text: it can neither close a fence nor make a link or an image. */
function markdownOf([text, language]: Block): string {
  if (language === undefined) return text.replace(/[\\`*_[\]<>#&|~]/g, "\\$&");
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}
