import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { check } from "prettier";
import { globSync } from "tinyglobby";
import { afterAll, describe, expect, test } from "vitest";
import { namesIn } from "../../src/emit/code/text.js";
import { generate } from "../../src/index.js";
import { strictErrors } from "../support/strict.js";

const root = mkdtempSync(join(tmpdir(), "gen-parser-"));
afterAll(() => rmSync(root, { recursive: true }));

async function generatedBeside(name: string, configuration: string): Promise<string> {
  const folder = mkdtempSync(join(root, "project-"));
  mkdirSync(join(folder, "src"));
  writeFileSync(join(folder, name), configuration);
  const { code } = await generate('A = a:"a"', { outputPath: join(folder, "src/parser.ts") });
  return code!;
}

test("the Prettier configuration of the output's place applies", async () => {
  const style = { semi: false, singleQuote: true, printWidth: 60 };
  const overrides = [{ files: "src/*.ts", options: { useTabs: true } }];
  const code = await generatedBeside(".prettierrc", JSON.stringify({ ...style, overrides }));
  expect(code).toContain("export interface A extends Span {\n\ttype: 'A'\n");
  expect(await check(code, { ...style, useTabs: true, parser: "typescript" })).toBe(true);
});

test("so does an .editorconfig", async () => {
  const code = await generatedBeside(".editorconfig", "[*]\nindent_style = space\nindent_size = 4");
  expect(code).toContain('export interface A extends Span {\n    type: "A";\n');
});

const PROVIDED = globSync("grammars/*.ts").toSorted();
const textOf = (path) => readFileSync(path, "utf8").replaceAll("\r\n", "\n");

describe.each(PROVIDED)("%s", (path) => {
  const code = textOf(path);
  const grammarPath = path.replace(/ts$/, "peg");
  const grammar = textOf(grammarPath);

  test("has no any, no import and no numbered name", () => {
    const names = namesIn(code);
    expect(names).toContain("parse");
    for (const word of ["any", "import", "require"]) expect(names).not.toContain(word);
    const isNumbered = (name) => /\d$/.test(name) && !/DIGIT_\d$|Uint\d/.test(name);
    expect([...names].filter((name) => isNumbered(name) && !grammar.includes(name))).toEqual([]);
  });

  test("is what generating it again gives", async () => {
    const [header] = code.split("\n");
    const flags = Object.fromEntries(
      ["printer", "formatter", "walker"].map((flag) => [flag, header.includes(`--${flag}`)]),
    );
    const result = await generate(grammar, { grammarPath, outputPath: path, ...flags });
    expect(result).toEqual({ code, diagnostics: [] });
  });
});

test("the provided parsers compile without Node's or a browser's types", () => {
  expect(PROVIDED).toHaveLength(5);
  const files = PROVIDED.map((path) => [path.replace("grammars/", ""), textOf(path)]);
  expect(strictErrors(Object.fromEntries(files))).toEqual([]);
});

test("operators that backtrack share a name for their mark, and reset in one place", async () => {
  const { code } = await generate(`
    S = E "+" "+" | E "*" "*" | E "-" "-" | E
    E = a:E "*" b:E | a:E "+" b:E | a:E "-" b:E | a:E "!"? "?" b:E ":" c:E | \\d
  `);
  expect(code).not.toMatch(/before\w*Too/);
  expect(code).not.toMatch(/this\.reset\((\w+)\);\s*\} else \{\s*this\.reset\(\1\);/);
});
