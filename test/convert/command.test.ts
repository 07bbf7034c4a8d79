import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { folderWith, launch, read, run } from "../cli/support.js";
import { imported, lines, ownGrammar } from "./support.js";

const done = (stdout = "") => ({ status: 0, stdout, stderr: "" });

describe("gen-parser import", () => {
  test("writes a grammar that the other commands take", async () => {
    const folder = folderWith({
      "sum.PEGJS": lines(
        `{{ const { basename } = require("node:path"); }}`,
        `sum = a:n "+" b:n { return basename("/" + (a + b)); }`,
        "n = [0-9]+ { return +text(); }",
      ),
      input: "40+2",
    });
    expect(await run(folder, "import", "sum.PEGJS", "-o", "new/sum.peg")).toEqual(done());
    expect(await run(folder, "parse", "new/sum.peg", "input")).toEqual(done('"42"\n'));
  });

  test("takes the notation from --from before the name, and prints without -o", async () => {
    const folder = folderWith({ "g.ebnf": 'a = "x" / b\nb = "y" a' });
    expect(await run(folder, "import", "g.ebnf", "--from", "abnf")).toEqual(
      done(lines('a = "x"i | b', 'b = "y"i a')),
    );
  });

  test("notes what it assumes, and takes flags only for their notations", async () => {
    const folder = folderWith({ "g.isoebnf": "s = 'a', ? line feed ?;\n" });
    expect(await launch(folder, "import", "g.isoebnf", "--start", "s", "-o", "g.peg")).toEqual({
      ...done(),
      stderr: 'g.isoebnf: note: In "s", the words "line feed" are written out.\n',
    });
    expect(await launch(folder, "import", "g.isoebnf", "--cache")).toMatchObject({
      status: 2,
      stderr: "gen-parser: error: --cache is for Peggy grammars only\n",
    });
  });

  test("warns on standard error, and still writes", async () => {
    const folder = folderWith({ "g.abnf": 'word = "a" word "a" / "b" word "b" / ""\n' });
    expect(await launch(folder, "import", "g.abnf", "-o", "g.peg")).toEqual({
      ...done(),
      stderr: expect.stringMatching(/^g\.abnf:1:1: warning: "word" loses the text/),
    });
    expect(read(folder, "g.peg")).toContain("word =");
  });

  test("leaves the output as it was after an error", async () => {
    const folder = folderWith({ "g.abnf": "a = <a name>\n", "g.peg": "old" });
    expect(await run(folder, "import", "g.abnf", "-o", "g.peg")).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/^g\.abnf:1:5: error: "a" holds prose.*\n.*<a name>\n.*\^/),
    });
    expect(read(folder, "g.peg")).toBe("old");
  });

  test.each([
    [["g.peg"], /cannot tell the notation of g\.peg/],
    [["g.peg", "--from", "yacc"], /peggy, ebnf, abnf/],
    [["gone.abnf"], /cannot read gone\.abnf: no such file/],
    [["g.peg", "--from", "peggy", "-o", "./g.peg"], /it would replace g\.peg/],
  ])("refuses %j", async (args, message) => {
    const folder = folderWith({ "g.peg": 'a = "x" / "y"' });
    expect(await run(folder, "import", ...args)).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
    expect(read(folder, "g.peg")).toBe('a = "x" / "y"');
  });

  test("runs none of a grammar's code, and none that it imports", async () => {
    const leave = (name: string): string => `writeFileSync("ran-${name}", "")`;
    const imports = 'import { writeFileSync } from "node:fs";';
    const folder = folderWith({
      "helper.mjs": `${imports} ${leave("helper")};`,
      "g.peggy": lines(
        `{{ ${imports} import "./helper.mjs"; ${leave("global")}; }}`,
        `{ ${leave("initializer")}; }`,
        `s = !{ ${leave("predicate")}; } "a"|..{ ${leave("bound")}; }| { ${leave("action")}; }`,
      ),
      input: "",
    });
    const traces = (): string[] => readdirSync(folder).filter((name) => name.startsWith("ran-"));
    expect(await run(folder, "import", "g.peggy", "-o", "g.peg")).toEqual(done());
    expect(traces()).toEqual([]);
    await run(folder, "parse", "g.peg", "input");
    expect(traces()).toHaveLength(6);
  });
});

describe.each([
  ["peggy", lines("// é😀", 's = "a\\', 'b" { return `x', "y`; } // end", "  / t", "t = [é]")],
  ["abnf", `; é😀\n${ownGrammar("dates.abnf")}`],
  ["ebnf", `/* é\n😀 */\n${ownGrammar("markup.ebnf")}`],
  ["ebnf", ownGrammar("statements.ebnf")],
])("however %s is saved", (notation, text) => {
  test.each([
    ["with a byte-order mark", `\uFEFF${text}`],
    ["with CRLF", text.replaceAll("\n", "\r\n")],
    ["with CR", text.replaceAll("\n", "\r")],
    ["as UTF-16LE", Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le")],
    ["as UTF-16BE", Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
    ["as UTF-16 without a mark", Buffer.from(text, "utf16le")],
  ])("it imports alike %s", async (_, content) => {
    const folder = folderWith({ source: content });
    await run(folder, "import", "source", "--from", notation, "-o", "g.peg");
    expect(read(folder, "g.peg")).toBe(imported(text, notation));
  });
});
