import { expect, test } from "vitest";
import { STYLE } from "../../src/tools/diagram-style.js";
import { folderWith, preloading, read, ROOT, run, runWith, SILENT } from "./support.js";

const page = read(ROOT, "docs/command.md");
const blocks = (kind) =>
  page
    .split(`\`\`\`${kind}\n`)
    .slice(1)
    .map((rest) => rest.split("```")[0]);
const FILES = { "calls.peg": blocks("peg")[0] };

/** Both streams as a terminal would show them, in the order of writing. */
const MERGED = preloading("process.stderr.write = (text) => process.stdout.write(text);");

test.concurrent.each(blocks("console"))("the manual's session %#", async (session) => {
  const folder = folderWith(FILES);
  let shown = "";
  for (const [line, input, call] of session.matchAll(
    /^\$ (?:printf '(.*)' \| )?gen-parser (.*)\n/gm,
  )) {
    const { stdout } = await runWith({ input, nodeArgs: MERGED }, folder, ...call.split(" "));
    shown += line + stdout;
  }
  expect(shown).toBe(session);
});

test.concurrent(
  "the manual's diagram is the one on the page; `vitest -u` redraws it",
  async ({ expect }) => {
    const folder = folderWith(FILES);
    expect(await run(folder, "diagram", "calls.peg", "-o", "out/calls.html")).toEqual(SILENT);
    const [, attributes, drawing] = /<svg([^>]*)>(.*?)<\/svg>/.exec(read(folder, "out/calls.html"));
    const style = `${STYLE.slice(0, STYLE.indexOf("body {"))}svg { background: var(--page); }\n${STYLE.slice(STYLE.indexOf("path {"), STYLE.indexOf("\n.narrow"))}`;
    await expect(
      `<svg xmlns="http://www.w3.org/2000/svg"${attributes}><style>${style}</style>${drawing}</svg>\n`,
    ).toMatchFileSnapshot("../../docs/diagram.svg");
  },
);
