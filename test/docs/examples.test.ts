// On these pages, each `js` block uses the page's grammar, and `code; // → value` is an assertion.

import { expect, test } from "vitest";
import { read, ROOT } from "../cli/support.js";
import { load } from "../support/load.js";

test.each([
  ["formatting", { formatter: true }],
  ["editors", { editor: true }],
])("the examples of %s.md", async (name, flags) => {
  const page = read(ROOT, `docs/${name}.md`).replaceAll("\r\n", "\n");
  const blocks = (kind) => [...page.matchAll(new RegExp(`^\`{3}${kind}\n([^]*?)^\`{3}$`, "gm"))];
  const parser = await load(blocks("peg")[0][1], flags);
  expect.assertions(page.split("// →").length - 1);
  for (const [, code] of blocks("js")) {
    const script = code
      .replace(/^import (.*) from .*$/gm, "const $1 = parser;")
      .replace(/^(.*); \/\/ → (.*)$/gm, "expect($1).toEqual($2);");
    new Function("parser", "expect", script)(parser, expect);
  }
});
