import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { gapEdits } from "../../src/lsp/language/edits.js";
import { folderWith, lines } from "../cli/support.js";
import { Client, shown, summary } from "./client.js";

const GRAMMAR = lines(
  "%skip [ \\t\\r\\n]+",
  '%comment "#" [^\\r\\n]*',
  "%word \\w",
  "%untyped",
  '%code { import { act } from "./act.mjs"; }',
  "File = body:(Statement %recover)*",
  "Statement =",
  '  | "function" name:name "{" body:(Statement %recover)* "}" -> Function',
  '  | "let" name:name "=" value:Expr ";"                      -> Let',
  '  | "act" what:name ";"                                     { act(what) }',
  'Expr = object:Expr "." name:name -> Member | name:name -> Use | raw:string -> Text',
  'token name = [a-z]+ - ("function" | "let" | "act")',
  `token string = '"' ^ [^"]* '"'`,
);
const ACT = `import { writeSync } from "node:fs";
export function act(what) {
  console.log("logged");
  process.stdout.write("written");
  writeSync(1, "forced");
  if (what === "throw") throw new Error("on purpose");
  if (what === "exit") process.exit();
  while (what === "loop");
}`;
const TEXT = [
  "# one",
  "# two",
  "function greet {",
  '  let face = "😀',
  '!"; let other = face.size;',
  "}",
].join("\r\n");

const folder = folderWith({ "g.peg": GRAMMAR, "act.mjs": ACT });
const client = new Client(folder, "g.peg");

beforeAll(async () => {
  await client.start();
  client.open("a.txt", TEXT);
});
afterAll(async () => expect(await client.stop()).toBe(0));

test("diagnostics follow each change, and go when the file is closed", async () => {
  client.open("b.txt", 'let a = "😀";');
  expect(await client.diagnostics("b.txt")).toEqual([]);
  client.change("b.txt", ";", " ?;");
  expect(summary(await client.diagnostics("b.txt"))).toEqual([
    '0:13-0:14 Expected "." or ";" but found "?"',
  ]);
  client.close("b.txt");
  client.documents.delete("b.txt");
  expect(await client.diagnostics("b.txt")).toEqual([]);
});

test("the outline has what is declared, and not what is used", async () => {
  const [greet, ...others] = await client.ask("documentSymbol", "a.txt");
  expect([greet.name, greet.detail, shown(greet.selectionRange), others]).toEqual([
    "greet",
    "Function",
    "2:9-2:14",
    [],
  ]);
  expect(greet.children.map(({ name, children }) => [name, children])).toEqual([
    ["face", []],
    ["other", []],
  ]);
});

test("what an action logs, throws or does to its process leaves the server running", async () => {
  client.open("d.txt", "act log;");
  expect(await client.diagnostics("d.txt")).toEqual([]);
  await expect.poll(() => client.stderr).toMatch(/logged\s*written\s*forced/);
  client.change("d.txt", "log", "throw");
  const [{ message, relatedInformation }] = await client.diagnostics("d.txt");
  expect(message).toBe("The grammar's code threw Error: on purpose");
  expect(relatedInformation[0].location).toMatchObject({
    uri: client.uriOf("g.peg"),
    range: { start: { line: 9 } },
  });
  client.change("d.txt", "throw", "exit");
  expect(summary(await client.diagnostics("d.txt"))).toEqual([
    "0:0-0:0 The parser ended its process",
  ]);
  client.close("d.txt");
});

test("a faulty grammar leaves the last sound one in use, and a sound one replaces it", async () => {
  writeFileSync(join(folder, "g.peg"), "File = Missing");
  const { params } = await client.next(({ method }) => method === "window/showMessage");
  expect(params.message).toMatch(
    /^g.peg cannot be used; its last sound .* no rule called "Missing"$/,
  );
  client.open("e.txt", "act log;");
  expect(await client.diagnostics("e.txt")).toEqual([]);
  writeFileSync(join(folder, "g.peg"), 'File = "other"');
  expect(summary(await client.diagnostics("e.txt", (own) => own.length > 0))).toEqual([
    '0:0-0:3 Expected "other" but found "act"',
  ]);
});

test("formatting edits only the gaps that change, or else everything", () => {
  expect(gapEdits("a=\r\n 1 ;", "a = 1 ;\n")).toEqual([
    { start: 1, end: 1, text: " " },
    { start: 2, end: 5, text: " " },
    { start: 8, end: 8, text: "\n" },
  ]);
  expect(gapEdits("a \\\n b", "a b")).toEqual([{ start: 0, end: 6, text: "a b" }]);
});
