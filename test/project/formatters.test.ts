// `npm run check:package` tries a real old Prettier and a real Biome; these are small stand-ins.

import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { format } from "prettier";
import { describe, expect, test } from "vitest";
import { folderWith, read, run, SILENT } from "../cli/support.js";

const GRAMMAR = { "g.peg": 'Pair = a:"a" b:"b"' };
const PRETTIER = JSON.stringify(createRequire(import.meta.url).resolve("prettier"));
const WITH_TABS = /^\ttype: "Pair";$/m;
const WITH_SPACES = /^ {2}type: "Pair";$/m;

async function generatedIn(files, output = "src/p.ts") {
  const folder = folderWith({ ...GRAMMAR, ...files });
  expect(await run(folder, "g.peg", "-o", output)).toEqual(SILENT);
  expect(await run(folder, "g.peg", "-o", output, "--check")).toEqual(SILENT);
  return read(folder, output);
}

const prettierThat = (formats) => ({
  "node_modules/prettier/index.js": `const real = require(${PRETTIER});
    module.exports = { ...real, format: (code, options) => ${formats} };`,
});

describe("a file that another formatter has laid out", async () => {
  const style = { parser: "babel-ts", useTabs: true, semi: false, singleQuote: true };
  const restyled = async () => {
    const folder = folderWith(GRAMMAR);
    const text = await format((await run(folder, "g.peg")).stdout, style);
    writeFileSync(join(folder, "p.ts"), text);
    return { folder, text };
  };

  test("passes --check and is left alone, unless --exact is given", async () => {
    const { folder, text } = await restyled();
    expect(await run(folder, "g.peg", "-o", "p.ts", "--check")).toEqual(SILENT);
    expect(await run(folder, "g.peg", "-o", "p.ts")).toEqual(SILENT);
    expect(read(folder, "p.ts")).toBe(text);
    expect((await run(folder, "g.peg", "-o", "p.ts", "--check", "--exact")).status).toBe(1);
    expect(await run(folder, "g.peg", "-o", "p.ts", "--exact")).toEqual(SILENT);
    expect(read(folder, "p.ts")).toMatch(WITH_SPACES);
  });

  test("fails --check after an edit to its code or to a comment", async () => {
    const { folder, text } = await restyled();
    for (const edited of [text.replace(" === ", " !== "), text.replace("Do not", "not Do")]) {
      writeFileSync(join(folder, "p.ts"), edited);
      expect((await run(folder, "g.peg", "-o", "p.ts", "--check")).status).toBe(1);
    }
  });
});

describe("Prettier", () => {
  test("is the project's own", async () => {
    const files = prettierThat("real.format(code, { ...options, useTabs: true })");
    expect(await generatedIn(files)).toMatch(WITH_TABS);
  });

  test("is this package's where the project's cannot read the module", async () => {
    const files = { ...prettierThat("JSON.parse(code)"), ".prettierrc": "useTabs: true" };
    expect(await generatedIn(files)).toMatch(WITH_TABS);
  });

  test("applies no configuration to a file that it is told to ignore", async () => {
    const files = { ".prettierrc": "useTabs: true", ".prettierignore": "src/p.ts" };
    expect(await generatedIn(files)).toMatch(WITH_SPACES);
    expect(await generatedIn(files, "src/other.ts")).toMatch(WITH_TABS);
  });

  const plugin = (
    parser,
  ) => `const real = require(${PRETTIER}.replace("index.cjs", "plugins/babel.js"));
    const preprocess = (text) => text + "\\n// Seen by the plug-in\\n";
    exports.parsers = { ${parser}: { ...real.parsers["babel-ts"], preprocess } };`;

  test.each([
    ["a plug-in", "plugins: [mine]", "typescript"],
    ["a parser", "plugins: [mine]\nparser: other", "other"],
  ])("uses %s that its configuration names", async (_, configuration, parser) => {
    const files = {
      "src/.prettierrc": configuration,
      "src/node_modules/mine/index.js": plugin(parser),
    };
    expect(await generatedIn(files)).toMatch(/\/\/ Seen by the plug-in\n$/);
  });
});

describe("Biome", () => {
  const biomeThat = (formats) => ({
    "biome.json": "{}",
    "node_modules/@biomejs/biome/bin/biome": `const code = require("fs").readFileSync(0, "utf8");
      Promise.resolve(${formats}).then((text) => process.stdout.write(text));`,
  });
  const tabs = `require(${PRETTIER}).format(code, { parser: "babel-ts", useTabs: true })`;

  test("lays the module out, unless Prettier is configured too", async () => {
    expect(await generatedIn(biomeThat(tabs))).toMatch(WITH_TABS);
    expect(await generatedIn({ ...biomeThat(tabs), ".prettierrc": "{}" })).toMatch(WITH_SPACES);
  });

  test("leaves to Prettier a file that it ignores", async () => {
    expect(await generatedIn(biomeThat("code"))).toMatch(WITH_SPACES);
  });
});
