import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { decodeText } from "../../src/grammar/files.js";
import { report } from "../checks/report.js";
import { load, moduleText } from "../support/load.js";
import { messages, project } from "./project.js";

describe("the imports of user code", () => {
  const ast =
    "class Own { #x = 1; }\nexport const own = () => new Own();\nexport const one = () => 1;";

  test.each([
    { "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./lib/*"] } } }' },
    {
      "tsconfig.json": '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
      "tsconfig.app.json":
        '{ /* aliases */ "compilerOptions": { "paths": { "@/*": ["./lib/*"] } } }',
    },
  ])("may use the project's aliases", async (configuration) => {
    const grammar = '%code { import { one } from "@/ast.js"; }\nA = "a" { one() }';
    const files = { ...configuration, "main.peg": grammar, "lib/ast.ts": ast };
    expect(await moduleText(...project(files))).toContain("export type A = number;");
  });

  test("may not give a type that has no name outside their file", () => {
    const grammar = '%code { import { own } from "../ast.js"; }\nA = "a" { own() }';
    expect(messages({ "main.peg": grammar, "ast.ts": ast })).toEqual([
      "main.peg:2:10: error: The module cannot name the type of this code: Cannot find name 'Own'",
      "  fix: export that type from its file, or state another with `as`",
    ]);
  });
});

describe("%import", { timeout: 30_000 }, () => {
  test("brings rules and %code once, by paths relative to each file", async () => {
    const { parse } = await load(
      ...project({
        "main.peg": '%import "./lib/a.peg"\n%import "lib/b.peg"\n%skip " "\nPair = @A @B',
        "lib/a.peg": '%import "../shared.peg"\nA = "a" @Twice\nSpare = "unused"',
        "lib/b.peg": '%import "./../shared.peg"\n%skip " "\nB = "b" @Twice',
        "shared.peg":
          "%code { const twice = (n: string) => 2 * Number(n); }\nTwice = n:\\d { twice(n) }",
      }),
    );
    expect(parse("a 1 b 2")).toEqual([2, 4]);
  });

  test("two files may import the same module, from where the output stands", async () => {
    const code = '%code { import { size } from "./size.js"; }';
    const text = await moduleText(
      ...project({
        "main.peg": `%import "./b.peg"\n${code}\nA = b:B { size(b) }`,
        "b.peg": `${code}\nB = "b" { String(size("b").width) }`,
        "out/size.ts":
          "export interface Size { width: number }\nexport const size = (s: string): Size => ({ width: s.length });",
      }),
    );
    expect(text.match(/^import .*/gm)).toEqual(['import { size } from "./size.js";']);
    expect(text).toContain('export type A = import("./size.js").Size;');
  });

  test("a name defined twice, a circle and a fault are each shown in their own file", () => {
    expect(
      messages({
        "main.peg": '%import "./a.peg"\nA = B',
        "a.peg": '%import "./main.peg"\nB = Missing\nA = "a"',
      }),
    ).toEqual([
      "a.peg:1:1: error: These files import each other: main.peg → a.peg → main.peg",
      "  fix: move the rules that both files need into a third",
      'a.peg:2:5: error: There is no rule called "Missing"',
      '  fix: define it, or write "Missing" in quotes to match that text',
      'a.peg:3:1: error: "A" is already defined on main.peg:2',
      "  fix: rename one, or join the two with |",
    ]);
  });

  test("a directive that differs from the root's gets a warning", () => {
    expect(
      messages({
        "main.peg": '%import "./a.peg"\n%skip " "\nA = B',
        "a.peg": '%skip "\\t"\nB = "b"',
      }),
    ).toEqual([
      "a.peg:1:1: warning: This %skip is ignored, since only that of main.peg applies",
      "  fix: give main.peg the same %skip, or remove this one",
    ]);
  });

  test("a folder and invalid bytes are refused with the reason", () => {
    const files = {
      "main.peg": '%import "./lib"\n%import "./lib/a.peg"\nA = B',
      "lib/a.peg": Buffer.from('\nB = "é"', "latin1"),
    };
    expect(messages(files).filter((line) => !line.startsWith("  fix"))).toEqual([
      "main.peg:1:1: error: Cannot import lib: it is a folder",
      `main.peg:2:1: error: Cannot import ${join("lib", "a.peg")}: line 2, column 6 is not valid UTF-8; save the file as UTF-8`,
    ]);
  });
});

describe("files as people save them", { timeout: 30_000 }, () => {
  const main = '// Größe\n%import "./b.peg"\nA =\n  | "é😀" b:B {\n    return `${b}\n.`;\n  }\n';
  const imported = 'B "b" = "b"  "c"\n';
  const saved = (save) =>
    moduleText(...project({ "main.peg": save(main), "b.peg": save(imported) }));
  const utf16 = (text) => Buffer.from(text, "utf16le");

  test.each(
    Object.entries({
      "a byte-order mark": (text) => `\uFEFF${text}`,
      CRLF: (text) => text.replaceAll("\n", "\r\n"),
      CR: (text) => text.replaceAll("\n", "\r"),
      tabs: (text) => text.replace(/ {2}(?=[|"])/g, "\t"),
      "no final line break": (text) => text.trimEnd(),
      "UTF-16LE": (text) => utf16(`\uFEFF${text.replaceAll("\n", "\r\n")}`),
      "UTF-16BE": (text) => utf16(`\uFEFF${text}`).swap16(),
      "UTF-16 without a mark": utf16,
    }),
  )("%s gives the same module", async (_, save) => {
    expect(await saved(save)).toBe(await saved(String));
  });

  test("lines and columns are the same with a mark and CRLF", () => {
    expect(report('\uFEFFA = B\r\n\r\nB = "b" C\r\n')).toBe(report('A = B\n\nB = "b" C\n'));
  });

  test("a file cut off inside a character is refused", () => {
    expect(() => decodeText(Buffer.from("ab\ncé").subarray(0, -1))).toThrow(
      "line 2, column 2 is not valid UTF-8; save the file as UTF-8",
    );
  });
});
