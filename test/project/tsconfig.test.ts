import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, run } from "../cli/support.js";
import { moduleText } from "../support/load.js";

const tsconfig = (compilerOptions, rest = {}) => ({
  "tsconfig.json": JSON.stringify({
    compilerOptions: { strict: true, lib: ["es2022"], ...compilerOptions },
    ...rest,
  }),
});

/** The type of rule A, or the grammar's first error. */
async function outcome(files, grammar, output = "src/p.ts") {
  const outputPath = join(folderWith(files), output);
  return moduleText(grammar, { outputPath }).then(
    (code) => /export type A = (.*);/.exec(code)[1],
    ({ message }) => /error: (.*)/.exec(message)[1],
  );
}

const INDEXING = "A = xs:\\d+ { xs[0].length }";
const UNCHECKED = "Object is possibly 'undefined'";

const CONDITIONAL = {
  "node_modules/kit/package.json": '{ "type": "module", "exports": { "mine": "./kit.ts" } }',
  "node_modules/kit/kit.ts": "export const size = 7;",
  ...tsconfig({ module: "preserve", customConditions: ["mine"] }),
};
const USES_KIT = '%code { import { size } from "kit"; }\nA = "a" { size + 1 }';

test.each([
  ["no noUncheckedIndexedAccess", tsconfig({}), INDEXING, "number"],
  ["noUncheckedIndexedAccess", tsconfig({ noUncheckedIndexedAccess: true }), INDEXING, UNCHECKED],
  ["no tsconfig.json", {}, INDEXING, UNCHECKED],
  ["a newer lib", tsconfig({ lib: ["es2024"] }), "A = t:$\\d+ { t.isWellFormed() }", "boolean"],
  [
    "an older lib",
    tsconfig({ lib: ["es2020"] }),
    "A = xs:\\d+ { xs.at(0) }",
    expect.stringContaining("Property 'at' does not exist"),
  ],
  [
    "an env.d.ts",
    { ...tsconfig({}), "env.d.ts": "declare const BUILD: bigint;" },
    'A = "a" { BUILD }',
    "bigint",
  ],
  [
    "a module that adds to a global type",
    {
      ...tsconfig({}),
      "more.ts": "export {};\ndeclare global { interface String { size(): number } }",
    },
    'A = t:"a" { t.size() }',
    "number",
  ],
  [
    "a package of @types that an import relies on",
    {
      ...tsconfig({}),
      "node_modules/@types/host/index.d.ts": "declare function now(): bigint;",
      "src/time.ts": "export const time = () => now();",
    },
    '%code { import { time } from "./time.js"; }\nA = "a" { time() }',
    "bigint",
  ],
  ["customConditions", CONDITIONAL, USES_KIT, "number"],
  [
    "no strict, which still keeps null in the types",
    tsconfig({ strict: false }),
    "%code { const twice = (n) => Number(n) * 2; }\nA = d:\\d? { d.length > 0 ? twice(d) : null }",
    "number | null",
  ],
  [
    "no strict, which still finds faults",
    tsconfig({ strict: false }),
    "A = d:\\d? { d.size }",
    "Property 'size' does not exist on type 'string'",
  ],
  [
    "settings that the scaffolding would break",
    {
      "package.json": '{ "type": "commonjs" }',
      ...tsconfig({
        module: "nodenext",
        verbatimModuleSyntax: true,
        noUnusedLocals: true,
        noUnusedParameters: true,
        composite: true,
        isolatedDeclarations: true,
      }),
    },
    '%code { export const one: number = 1; }\nA = "a" { one }',
    "number",
  ],
])("user code is checked with %s", async (_, files, grammar, expected) => {
  expect(await outcome(files, grammar)).toEqual(expected);
});

test("the project is the one that includes the output, also through references", async () => {
  const projectOf = (folder, noUncheckedIndexedAccess) =>
    JSON.stringify({
      extends: "./base.json",
      include: [folder],
      compilerOptions: { noUncheckedIndexedAccess },
    });
  const files = {
    "base.json": '{ "compilerOptions": { "strict": true, "lib": ["es2022"] } }',
    "tsconfig.json": '{ "files": [], "references": [{ "path": "a.json" }, { "path": "b.json" }] }',
    "a.json": projectOf("a", true),
    "b.json": projectOf("b/**/*.ts", false),
    "b/deep/tsconfig.json": '{ "include": ["elsewhere"] }',
  };
  const grammar = "A = xs:\\d+ { xs[0] }";
  expect(await outcome(files, grammar, "a/p.ts")).toBe("string | undefined");
  expect(await outcome(files, grammar, "b/deep/new/p.ts")).toBe("string");
  expect(await outcome(files, grammar, "c/p.ts")).toBe("string | undefined");
});

test("`parse` takes a grammar that lies outside the project's folders", async () => {
  const folder = folderWith({
    ...CONDITIONAL,
    ...tsconfig({ module: "preserve", customConditions: ["mine"] }, { include: ["src"] }),
    "g.peg": USES_KIT,
    input: "a",
  });
  expect(await run(folder, "parse", "g.peg", "input")).toEqual({
    status: 0,
    stdout: "8\n",
    stderr: "",
  });
});
