import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { DIRECTIVES, INSIDE_RULES } from "../../src/grammar/keywords.js";
import { sourceFile } from "../../src/grammar/source.js";
import { contentsOf } from "../../src/lsp/grammar/contents.js";
import { MEANINGS } from "../../src/lsp/grammar/meanings.js";
import { suggestionsAt } from "../../src/lsp/grammar/suggestions.js";
import { folderWith, lines } from "../cli/support.js";
import { Client, shown, summary } from "./client.js";

const MAIN = [
  '%import "./lib/words.peg"',
  "// Some <b>words</b>.",
  'File = "😀" items:List<word> rest:Rest -> Whole',
  'List<item> = item ++ ","',
  'Rest = word:"word" | "!"',
].join("\r\n");
const WORDS = lines("token word = letter+", "token letter = [a-z]", "Unused = Rest");
const OTHER = lines('%import "../lib/words.peg"', "Rest = word word");

const folder = folderWith({ "main.peg": "", "lib/words.peg": WORDS, "far/other.peg": OTHER });
const client = new Client(folder);
const places = (locations) => locations.map(({ uri, range }) => `${basename(uri)} ${shown(range)}`);

beforeAll(async () => {
  await client.start();
  client.open("main.peg", MAIN);
});
afterAll(async () => expect(await client.stop()).toBe(0));

test("diagnostics follow each change, in UTF-16 units, and a slip in a name has a fix", async () => {
  expect(await client.diagnostics("main.peg")).toEqual([]);
  client.change("main.peg", "List<word>", "Lisst<word>");
  const diagnostics = await client.diagnostics("main.peg");
  expect(summary(diagnostics)).toEqual([
    '2:18-2:23 There is no rule called "Lisst"\nfix: did you mean "List"?',
  ]);
  const context = { diagnostics };
  const [{ edit }] = await client.ask("codeAction", "main.peg", null, { context });
  expect(client.edited("main.peg", edit.changes[client.uriOf("main.peg")])).toBe(MAIN);
  client.change("main.peg", "Lisst", "List");
  expect(await client.diagnostics("main.peg")).toEqual([]);
});

test("a library is checked within its importers, which see its unsaved text", async () => {
  client.open("lib/words.peg", WORDS);
  expect(await client.diagnostics("lib/words.peg")).toEqual([]);
  client.change("lib/words.peg", "token word", "token term");
  const found = await client.diagnostics("main.peg", (own) => own.length > 0);
  expect(summary(found)[0]).toMatch(/^2:23-2:27 There is no rule called "word"/);
  client.close("lib/words.peg");
  expect(await client.diagnostics("main.peg")).toEqual([]);
});

test("definitions and references cross imports, and leave labels and literals out", async () => {
  const definition = async (marked) => places(await client.ask("definition", "main.peg", marked));
  expect(await definition("<wo‸rd>")).toEqual(["words.peg 0:6-0:10"]);
  expect(await definition("= item‸ ++")).toEqual(["main.peg 3:5-3:9"]);
  expect(await definition("lib/w‸ords")).toEqual(["words.peg 0:0-0:0"]);
  expect(await definition("wo‸rd:")).toEqual([]);
  const context = { includeDeclaration: false };
  expect(places(await client.ask("references", "main.peg", "<wo‸rd>", { context }))).toEqual([
    "main.peg 2:23-2:27",
    "other.peg 1:7-1:11",
    "other.peg 1:12-1:16",
  ]);
});

test("rename reaches every grammar that shares the rule, and refuses a clash", async () => {
  const rename = (marked, newName) => client.ask("rename", "main.peg", marked, { newName });
  const { changes } = await rename("rest:R‸est", "Tail");
  expect(Object.keys(changes).map((uri) => basename(uri))).toEqual([
    "main.peg",
    "words.peg",
    "other.peg",
  ]);
  expect(client.edited("main.peg", changes[client.uriOf("main.peg")])).toBe(
    MAIN.replaceAll("Rest", "Tail"),
  );
  expect((await rename("<wo‸rd>", "File")).error.message).toBe('"File" is already used on line 3');
  expect((await rename("<wo‸rd>", "a b")).error.message).toMatch(/^"a b" is not a name/);
  expect(await client.ask("prepareRename", "main.peg", '"wo‸rd"')).toBeNull();
});

test("hover gives the comment as text, the type and the explanation", async () => {
  const { contents } = await client.ask("hover", "main.peg", "Fi‸le");
  expect(contents.value).toContain("Some \\<b\\>words\\</b\\>.");
  expect(contents.value).toMatch(
    /```typescript\nFile = Whole\nWhole extends Span \{ type: "Whole"; items: /,
  );
  expect(contents.value).toContain('begins with  "😀"');
});

test("the outline has rules and their nodes, and completion has imported rules", async () => {
  const outline = await client.ask("documentSymbol", "main.peg");
  expect(outline.map(({ name, children }) => [name, ...children.map((own) => own.name)])).toEqual([
    ["File", "Whole"],
    ["List"],
    ["Rest"],
  ]);
  const items = await client.ask("completion", "main.peg", "<wo‸rd>");
  expect(shown(items.find(({ label }) => label === "letter").textEdit.range)).toBe("2:23-2:27");
  expect(await client.ask("completion", "main.peg", "lib/‸words")).toMatchObject([
    { label: "words.peg" },
  ]);
});

test("an action's type error is found, and none of the code is run", async () => {
  const code = '%code { import { writeFileSync } from "node:fs"; writeFileSync("ran", ""); }';
  client.open("untitled:Untitled-1", lines("N = digits:$\\d+ { digits.toFixed() }", code));
  expect(summary(await client.diagnostics("untitled:Untitled-1"))[0]).toMatch(
    /^0:25-0:32 Property 'toFixed' does not exist on type 'string'/,
  );
  expect(existsSync(join(folder, "ran"))).toBe(false);
  client.close("untitled:Untitled-1");
});

test("a dialect's changes count as definitions, and a scanner's types keep their names", async () => {
  client.open("base.peg", lines("Top = Item+", 'Item = "a"'));
  client.open("dialect.peg", lines('%import "./base.peg"', '%extend Item = "b" Item'));
  expect(await client.diagnostics("dialect.peg")).toEqual([]);
  expect(places(await client.ask("definition", "dialect.peg", '"b" I‸tem'))).toEqual([
    "dialect.peg 1:8-1:12",
    "base.peg 1:0-1:4",
  ]);
  const { changes } = await client.ask("rename", "base.peg", "I‸tem+", { newName: "Part" });
  expect(client.edited("dialect.peg", changes[client.uriOf("dialect.peg")])).toContain(
    '%extend Part = "b" Part',
  );
  client.open("scanned.peg", lines("%scanner { [] }", "%tokens id, dot", "Path = id ++ dot"));
  expect(places(await client.ask("definition", "scanned.peg", "++ d‸ot"))).toEqual([
    "scanned.peg 1:12-1:15",
  ]);
  const { error } = await client.ask("rename", "scanned.peg", "++ d‸ot", { newName: "period" });
  expect(error.message).toBe('"dot" is the type that the scanner gives these tokens');
  client.close("scanned.peg");
});

test("a half-typed rule keeps its names, and no text ends the server", async () => {
  client.open("half.peg", lines('A = x:B ("b"i B \\d -> B', 'B = "b"'));
  const { changes } = await client.ask("rename", "half.peg", "\n‸B", { newName: "C" });
  expect(client.edited("half.peg", changes[client.uriOf("half.peg")])).toBe(
    lines('A = x:C ("b"i C \\d -> B', 'C = "b"'),
  );
  client.open("odd.peg", `\uFEFF\uD83D\0 = ${"(".repeat(5000)}\r%\r{"`);
  expect(await client.diagnostics("odd.peg")).not.toEqual([]);
  for (const method of ["hover", "completion", "definition", "documentSymbol"])
    expect(await client.ask(method, "odd.peg", "%‸")).not.toEqual({ error: expect.anything() });
});

test.each([
  ["A = ‸", "A B c"],
  ["A<p> = (p | ‸", "A B c p"],
  ["token t = ‸", "t c"],
  ["%skip ‸", "c"],
  ["A skipping ‸ = c", "c nothing"],
  ["A = c -> ‸", "Node"],
  ["A = tag:c %same ‸", "tag"],
  ['A = "a ‸', ""],
  ["A = [a‸]", ""],
  ["A = c // ‸", ""],
  ["A = c /* \n ‸ */", ""],
  ["A = c { f(‸) }", ""],
])("after %j, the names offered are %j", (marked, names) => {
  const text = `${marked.replace("‸", "")}\nB = c -> Node\ntoken c = "c"`;
  const own = contentsOf(sourceFile("g.peg", text));
  const offered = suggestionsAt(own, marked.indexOf("‸"), [own]).suggestions.map((one) => one.text);
  expect(offered.filter((one) => names === "" || !one.startsWith("%")).join(" ")).toBe(names);
});

test("each word with % is offered where it can stand, with its meaning", () => {
  const offered = (text) => {
    const own = contentsOf(sourceFile("g.peg", text));
    return suggestionsAt(own, text.length, [own]).suggestions.map((one) => one.text.slice(1));
  };
  expect(offered("%s")).toEqual([...DIRECTIVES]);
  expect(offered('A = "a" %')).toEqual([...INSIDE_RULES]);
  expect([...DIRECTIVES, ...INSIDE_RULES].filter((word) => !MEANINGS.has(`%${word}`))).toEqual([]);
});
