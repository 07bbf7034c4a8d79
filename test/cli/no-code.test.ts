import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith, lines, run } from "./support.js";

const PLACES = ["action", "code", "field", "import", "predicate", "setup", "state", "update"];

/** Each piece of code leaves a file behind when it runs. */
const FILES = {
  "mark.mjs": `import { writeFileSync } from "node:fs";
    export const mark = (name) => (writeFileSync("ran-" + name, ""), true);
    mark("import");`,
  "mark.d.mts": "export function mark(name: string): boolean;",
  "g.peg": lines(
    "%code {",
    '  import { mark } from "./mark.mjs";',
    '  mark("code");',
    "}",
    '%setup { mark("setup"); }',
    '%state { mark("state") }',
    'S = &{ mark("predicate") } "a" %update { mark("update") } x:{ mark("field") } { mark("action") && x }',
  ),
  "old.peggy": `{{ import { mark } from "./mark.mjs"; mark("code"); }} { mark("setup"); }
    S = &{ return mark("predicate"); } "a" { return mark("action"); }`,
  input: "a",
};

test.each([
  ["g.peg -o p.ts", 0, []],
  ["g.peg -o p.js --check", 1, []],
  ["explain g.peg", 0, []],
  ["diagram g.peg", 0, []],
  ["playground g.peg -o page.html", 0, []],
  ["import old.peggy", 0, []],
  ["parse g.peg input", 0, PLACES],
])("%s ends with %i, having run this of the grammar's code: %j", async (call, status, places) => {
  const folder = folderWith(FILES);
  expect(await run(folder, ...call.split(" "))).toMatchObject({ status });
  const marks = readdirSync(folder).filter((name) => name.startsWith("ran-"));
  expect(marks.map((name) => name.slice("ran-".length)).toSorted()).toEqual(places);
});
