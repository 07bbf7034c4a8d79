import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import * as chitchat from "../../grammars/chitchat.js";
import * as json from "../../grammars/json.js";
import { strictErrors } from "../support/strict.js";

const PROTO3 = fileURLToPath(new URL("../../grammars/proto3.ts", import.meta.url));
const page = readFileSync(new URL("../../docs/printing.md", import.meta.url), "utf8");
const blocks = (language) =>
  [...page.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "gm"))].map(
    ([, code]) => code,
  );
const [codemod] = blocks("ts");

test("the codemod renames one field in twenty lines", () => {
  const folder = mkdtempSync(join(tmpdir(), "gen-parser-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [before, after] = blocks("proto");
  writeFileSync(join(folder, "user.proto"), before);
  buildSync({
    stdin: { contents: codemod, loader: "ts", resolveDir: folder },
    alias: { "gen-parser/grammars/proto3": PROTO3 },
    bundle: true,
    platform: "node",
    outfile: join(folder, "rename.cjs"),
  });
  const [, words] = /With the arguments `(.*?)`/.exec(page);
  execFileSync(process.execPath, ["rename.cjs", ...words.split(" ")], { cwd: folder });
  expect(readFileSync(join(folder, "user.proto"), "utf8")).toBe(after);
  expect(after).not.toBe(before);
  expect(codemod.trimEnd().split("\n").length).toBeLessThanOrEqual(20);
});

test("the programs pass the strict compiler", () => {
  const node = `declare const process: { argv: string[] };
    declare module "node:fs" {
      export function readFileSync(path: string, encoding: string): string;
      export function writeFileSync(path: string, text: string): void;
    }`;
  const [rename, adding] = blocks("ts").map((code) => code.replace("gen-parser/grammars/", "./"));
  expect(
    strictErrors({ rename, adding, proto3: readFileSync(PROTO3, "utf8"), "node.d.ts": node }),
  ).toEqual([]);
}, 60_000);

test.each(blocks("js"))("example %#", (code) => {
  const checked = code
    .replace(/^(.*); \/\/ → (.*)$/gm, "expect($1).toBe($2);")
    .replace(
      /^(.*); \/\/ throws (.*)$/gm,
      (_, call, message) => `expect(() => ${call}).toThrow(${JSON.stringify(message)});`,
    );
  expect(checked).not.toBe(code);
  new Function("json", "chitchat", "expect", checked)(json, chitchat, expect);
});
