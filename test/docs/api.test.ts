// In an example, `code; // → value` and `code; // throws message` are assertions.

import { readFileSync } from "node:fs";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import * as json from "../../grammars/json.js";
import { RESERVED_TYPE_NAMES } from "../../src/emit/names/reserved.js";
import { LIMITS } from "../../src/grammar/limits.js";
import * as library from "../../src/index.js";
import { load, moduleText } from "../support/load.js";
import { strictErrors } from "../support/strict.js";

const pageOf = (name) =>
  readFileSync(new URL(`../../docs/${name}.md`, import.meta.url), "utf8").replaceAll("\r\n", "\n");
const blocksOf = (page, language) =>
  [...page.matchAll(/^```(\w+)\n([^]*?)^```$/gm)].flatMap(([, own, text]) =>
    own === language ? [text] : [],
  );

const [api, limits] = [pageOf("api"), pageOf("limits")];
const [grammar] = blocksOf(api, "peg");
const modules = {
  "./parser.js": await load(grammar),
  "gen-parser": library,
  "gen-parser/grammars/json": json,
};

const examples = [api, limits]
  .flatMap((page) => [...blocksOf(page, "ts"), ...blocksOf(page, "js")])
  .filter((code) => !code.startsWith("import type"));

test.each(examples.map((code) => [code.split("\n")[2], code]))("%s", async (_, code) => {
  const script = code
    .replace(/^import (.*) from (.*);$/gm, "const $1 = modules[$2];")
    .replace(/^(.*); \/\/ → (.*)$/gm, "expect($1).toEqual($2);")
    .replace(/^(.*); \/\/ throws (.*)$/gm, "expect(() => $1).toThrow(`$2`);");
  expect.assertions(code.match(/\/\/ (→|throws)/g).length);
  const run = transformSync(`return async () => {${script}}`, { loader: "ts" }).code;
  await new Function("modules", "expect", run)(modules, expect)();
});

test("the TypeScript examples compile", async () => {
  const files = Object.fromEntries(blocksOf(api, "ts").map((code, n) => [`example${n}`, code]));
  expect(strictErrors({ ...files, parser: await moduleText(grammar) })).toEqual([]);
});

test("the listed names are those that get Node appended", () => {
  const [list] = blocksOf(api, "text");
  expect(list.trim().split(/\s+/)).toEqual([...RESERVED_TYPE_NAMES].toSorted());
});

test("the stated limits are the generator's", async () => {
  const stated = [...limits.matchAll(/\| +([\d,]+) \|$/gm)].map(([, number]) => number);
  expect(stated).toEqual(Object.values(LIMITS).map((limit) => limit.toLocaleString("en")));
  const { diagnostics } = await library.generate(blocksOf(limits, "peg")[0]);
  const firstLines = diagnostics.map((own) => library.formatDiagnostic(own).split("\n")[0]);
  expect(firstLines).toEqual([blocksOf(limits, "text")[0].trim()]);
});
