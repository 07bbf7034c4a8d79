import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, read, ROOT, run, SILENT } from "../cli/support.js";
import { load } from "../support/load.js";

const textOf = (path) => read(ROOT, path).replaceAll("\r\n", "\n");
const readme = textOf("README.md");
const [commands, grammar, method, usage] = [...readme.matchAll(/^```\w+\n([^]*?)^```$/gm)].map(
  ([, text]) => text,
);

test("the command generates the method that is shown, from the grammar that is shown", async () => {
  const [, path, output] = /gen-parser\.js (\S+) -o (\S+)/.exec(commands);
  expect(textOf(path)).toBe(grammar);
  const folder = folderWith({ [path]: grammar, ".prettierrc.json": textOf(".prettierrc.json") });
  expect(await run(folder, path, "-o", output)).toEqual(SILENT);
  expect(read(folder, output)).toContain(method.replace(/^(?=.)/gm, "  "));
});

test("the parser gives what is shown", async () => {
  expect.assertions(3);
  const script = usage
    .replace(/^import (.*) from .*$/gm, "const $1 = parser;")
    .replace(/^(.*); \/\/ → (.*)$/gm, "expect($1).toEqual($2);");
  new Function("parser", "expect", script)(await load(grammar), expect);
});

test("every link between pages leads to a file and a heading", () => {
  const pages = readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`);
  const anchorsOf = (path) =>
    [...textOf(path).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = ["README.md", ...pages].flatMap((page) =>
    [
      ...textOf(page)
        .replace(/```[^]*?```|`.*?`/g, "")
        .matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g),
    ].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      const exists =
        existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
      return exists ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
  expect(pages.filter((page) => !readme.includes(`(${page})`))).toEqual([]);
});
