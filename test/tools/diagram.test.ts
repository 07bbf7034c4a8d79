import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Diagnostics } from "../../src/grammar/diagnostics.js";
import { loadGrammar } from "../../src/grammar/load.js";
import { sourceFile } from "../../src/grammar/source.js";
import { diagramPage } from "../../src/tools/diagram-page.js";

const grammarOf = (text, path = "g.peg") =>
  loadGrammar(sourceFile(path, text), () => "", new Diagnostics()).grammar;
const all = (page, pattern) => [...page.matchAll(pattern)].map((match) => match[1]);

test.each(["proto3", "ludus"])("every rule of %s is drawn, and every link leads to one", (name) => {
  const grammar = grammarOf(
    readFileSync(new URL(`../../grammars/${name}.peg`, import.meta.url), "utf8"),
  );
  const page = diagramPage(grammar);
  const names = grammar.rules.map((rule) => rule.name.text);
  expect(all(page, /<section id="(\w+)">.*?<svg/gs)).toEqual(names);
  expect(new Set(all(page, /href="([^"]*)"/g))).toEqual(new Set(names.map((own) => `#${own}`)));
  expect(page).not.toMatch(/<script|<link|<img|url\(|@import|NaN|="undefined/);
});

test("shows comments, descriptions, users, ^ and %recover", () => {
  const page = diagramPage(
    grammarOf(
      '// Intro.\n\n// About `A`.\nA "an a" = "(" ^ (B %recover until ";")\n\n/** On B. */\nB = "b"',
    ),
  );
  expect(all(page, /<p>(.*?)<\/p>/g)).toEqual(["Intro.", "About <code>A</code>.", "On B."]);
  expect(all(page, /<small>(.*?)<\/small>/g)).toEqual(["&#34;an a&#34;"]);
  expect(all(page, /<p class="users">(.*?)<\/p>/g)).toEqual(['Used by <a href="#A">A</a>']);
  expect(all(page, /<g class="(?:cut|frame recover)">.*?<text.*?>(.*?)</g)).toEqual([
    "^",
    "%recover until &#34;;&#34;",
  ]);
});

test("text from the grammar stays text", () => {
  const bait = "<bait>&bait;";
  const long = `"${bait.repeat(20)}"`;
  const grammar = `// ${bait}\n\n// \`${bait}\`\nA "${bait}" = ${long} [${bait}] &{ "${bait}" } ("a" - "${bait}")
    ("b" %as "${bait}") ("c" %recover until "${bait}") %error '" ${bait}'\n%word [${bait}]\n%skip "${bait}"`;
  const page = diagramPage(grammarOf(grammar, `${bait}.peg`));
  expect(page).not.toMatch(/<bait|&bait|" &#60;/);
  expect(page).toContain("<title>&#60;bait&#62;&#38;bait;.peg</title>");
});

test("a long sequence is wrapped for a wide screen and for a narrow one", () => {
  const page = diagramPage(grammarOf(`A = ${'"word" '.repeat(40)}`));
  const [wide, narrow] = all(page, /<svg[^>]* width="(\d+)/g).map(Number);
  expect(wide).toSatisfy((width) => width > 700 && width <= 900);
  expect(narrow).toBeLessThanOrEqual(400);
});
