import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { Diagnostics } from "../../src/grammar/diagnostics.js";
import { loadGrammar } from "../../src/grammar/load.js";
import { sourceFile } from "../../src/grammar/source.js";

const require = createRequire(import.meta.url);
const { loadWASM, OnigScanner, OnigString } = require("vscode-oniguruma");
const { Registry } = require("vscode-textmate");

const inExtension = (path) => require(`../../editors/vscode/${path}`);
const { languages, grammars } = inExtension("package.json").contributes;
const [{ scopeName, path, embeddedLanguages, language }] = grammars;
const [EMBEDDED] = Object.keys(embeddedLanguages);

await loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
const sources = [inExtension(path), require("tm-grammars/grammars/typescript.json")];
const grammar = await new Registry({
  onigLib: {
    createOnigScanner: (patterns) => new OnigScanner(patterns),
    createOnigString: (text) => new OnigString(text),
  },
  loadGrammar: async (wanted) => sources.find((source) => source.scopeName === wanted),
}).loadGrammar(scopeName);

function tokenize(text) {
  let stack = null;
  const tokens = text.split("\n").flatMap((line) => {
    const result = grammar.tokenizeLine(line, stack);
    stack = result.ruleStack;
    return result.tokens.map(({ startIndex, endIndex, scopes }) => ({
      text: line.slice(startIndex, endIndex),
      scopes,
    }));
  });
  return { tokens, depth: stack.depth };
}

const textsIn = (tokens, scope) =>
  tokens
    .filter(({ scopes }) => scopes.some((own) => own.startsWith(scope)))
    .map(({ text }) => text);

test("the manifest ties .peg files to the grammar and its settings", () => {
  expect(languages).toMatchObject([{ id: language, extensions: [".peg"] }]);
  expect(inExtension(languages[0].configuration).comments.lineComment).toBe("//");
});

test.each([
  ['token a "b" = "c"', "storage.type.token", ["token"]],
  [
    'token = "a"; returns <- b\n  until ::= c',
    "entity.name.function",
    ["token", "returns", "until"],
  ],
  ['Start "it"\n  = a\n  b\n  / "c"', "entity.name.function", ["Start"]],
  ["List<item, sep> = item ** sep", "variable.parameter", ["item", "sep"]],
  ["A returns B[] skipping c = returns skipping", "keyword.other", ["returns", "skipping"]],
  ["A returns () => B <- c", "entity.name.type", ["B"]],
  ["A returns {\n  b: string\n} = c", "variable.other.rule", ["c"]],
  ["%options { a: B; c: D }; E = f", "entity.name.type", ["B", "D"]],
  ["A = left:B @op:c -> Sum", "entity.other.attribute-name", ["left", "op"]],
  ["A = b -> Sum", "entity.name.type", ["Sum"]],
  ['A = b ^ c %recover until until %as "d"', "keyword.control", ["^", "%recover until", "%as"]],
  ["%override token a = b\n%extend C<d> = e", "entity.name.function", ["a", "C"]],
  [
    "%tag a\n%tokens b\n%scanner { c }",
    "keyword.control.directive",
    ["%tag", "%tokens", "%scanner"],
  ],
  [
    "A = %same b c ** d %trailing %line e %times { f } %nonassoc",
    "keyword.control.peg",
    ["%same", "%trailing", "%line", "%times", "%nonassoc"],
  ],
  ["%skp a", "invalid", ["%skp"]],
  ['A = "a"i [b]i "c"id', "storage.modifier", ["i", "i"]],
  [String.raw`A = "\"\u{1F600}" [\]\p{L}]`, "constant", ['\\"', "\\u{1F600}", "\\]", "\\p{L}"]],
  [String.raw`A = \d \p{Lu} .`, "string.regexp", ["\\d", "\\p{Lu}", "."]],
  ['A = "//" [/*] b // c', "comment", ["// c"]],
  ['A = "never closed\nB = [nor this\nC = d', "entity.name.function", ["A", "B", "C"]],
  ["A = b{2} c{1, 3} d:{4} {5}", "keyword.operator.quantifier", ["{2}", "{1, 3}"]],
  ["A = b { const c = 1; return c as D }", "keyword.control.flow.ts", ["return"]],
])("in %j, %s is %j", (text, scope, expected) => {
  expect(textsIn(tokenize(text).tokens, scope)).toEqual(expected);
});

test.each([
  '"}"',
  "`${{ a: 1 }.a} }`",
  "/}/.test(a)",
  "/* } */ a // }\n",
  "a as B",
  "a < b",
  "a ? b : c",
  "const a = (b) => ({ b }); if (a) { return a }",
])("the code %j ends at its own brace", (code) => {
  const { tokens, depth } = tokenize(`A = "{" b { ${code} } | c`);
  expect(textsIn(tokens, EMBEDDED).join("")).toBe(` ${code.replace("\n", "")} `);
  expect([textsIn(tokens, "variable.other.rule"), depth]).toEqual([["b", "c"], 1]);
});

test.each(globSync(["grammars/**/*.peg", "src/**/*.peg"]))(
  "the rules found in %s are those that the generator reads",
  (file) => {
    const text = readFileSync(file, "utf8");
    const { rules } = loadGrammar(sourceFile(file, text), () => "", new Diagnostics()).grammar;
    const { tokens, depth } = tokenize(text);
    const listed = /^%tokens .*/m.exec(text)?.[0].replace(/".*?"/g, "").split(/\W+/) ?? [];
    expect(textsIn(tokens, "entity.name.function.peg")).toEqual(
      // A name in %tokens is a rule to the generator, but has no definition to colour.
      rules.map(({ name }) => name.text).filter((name) => !listed.includes(name)),
    );
    expect([textsIn(tokens, "invalid"), depth]).toEqual([[], 1]);
  },
);
