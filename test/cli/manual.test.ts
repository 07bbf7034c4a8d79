import { expect, test } from "vitest";
import { STYLE } from "../../src/tools/diagram-style.js";
import { folderWith, launch, read, ROOT, runWith, SILENT } from "./support.js";

const page = read(ROOT, "docs/command.md");
const blocks = (kind) =>
  page
    .split(`\`\`\`${kind}\n`)
    .slice(1)
    .map((rest) => rest.split("```")[0]);
const FILES = { "calls.peg": blocks("peg")[0] };

test.each(blocks("console"))("the manual's session %#", async (session) => {
  const folder = folderWith(FILES);
  let shown = "";
  for (const [line, input, call] of session.matchAll(
    /^\$ (?:printf '(.*)' \| )?gen-parser (.*)\n/gm,
  )) {
    const { stdout } = await runWith({ input, isMerged: true }, folder, ...call.split(" "));
    shown += line + stdout;
  }
  expect(shown).toBe(session);
});

test("the manual's diagram is the one on the page; `vitest -u` redraws it", async () => {
  const folder = folderWith(FILES);
  expect(await launch(folder, "diagram", "calls.peg", "-o", "out/calls.html")).toEqual(SILENT);
  const [, attributes, drawing] = /<svg([^>]*)>(.*?)<\/svg>/.exec(read(folder, "out/calls.html"));
  const style = `${STYLE.slice(0, STYLE.indexOf("body {"))}svg { background: var(--page); }\n${STYLE.slice(STYLE.indexOf("path {"), STYLE.indexOf("\n.narrow"))}`;
  await expect(
    `<svg xmlns="http://www.w3.org/2000/svg"${attributes}><style>${style}</style>${drawing}</svg>\n`,
  ).toMatchFileSnapshot("../../docs/diagram.svg");
});
