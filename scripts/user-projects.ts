// Projects as users have them, each with the provided and the trial grammars. In each, the
// project's own checks and `gen-parser build --check` must pass on the same files.

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { globSync } from "tinyglobby";
import { ROOT } from "../bench/support/paths.js";
import { TRIALS } from "../bench/trials/languages.js";
import { ADDITIONS } from "../src/cli/additions.js";
import { BIOME_PACKAGES, ESLINT_CONFIG, ESLINT_PACKAGES } from "./lint-tools.js";
import { ES2020, STRICTER, tsconfigWith } from "./lint-tools.js";

export interface UserProject {
  packages: string[];
  files: Record<string, string>;
  /** What to run after `gen-parser build`. Words are split at spaces. */
  checks: string[];
}

const GRAMMARS = [
  ...globSync("grammars/*.peg", { cwd: ROOT, absolute: true }).toSorted(),
  ...TRIALS.map(({ grammar }) => grammar),
];

/** Its actions give plain values, which have no nodes to walk and cannot be printed. */
const WITHOUT_TREE = "json-value.peg";

function filesFor(type: "module" | "commonjs", ending: string): Record<string, string> {
  const all = Object.fromEntries(Object.keys(ADDITIONS).map((name) => [name, true]));
  const entries = GRAMMARS.map((path) => ({
    grammar: `grammars/${basename(path)}`,
    output: `src/${basename(path, ".peg")}${ending}`,
    ...(basename(path) !== WITHOUT_TREE && all),
  }));
  return {
    "package.json": JSON.stringify({ private: true, type, "gen-parser": entries }),
    ...Object.fromEntries(
      GRAMMARS.map((path) => [`grammars/${basename(path)}`, readFileSync(path, "utf8")]),
    ),
  };
}

const STILL_CURRENT = "gen-parser build --check";

const USES_COMMONJS = `import json = require("./json.js");
import sql = require("./sql.js");

const statements: sql.Statement[] = sql.parse("select 1; drop table a").statements;
// @ts-expect-error: the types are exact, and a script has no name.
void sql.parse("").name;
if (statements.length !== 2 || json.print(json.parse("[1]")) !== "[1]") throw new Error("Wrong");
`;

export const USER_PROJECTS: Record<string, UserProject> = {
  prettier: {
    packages: ["prettier@3.3"],
    files: { ...filesFor("module", ".ts"), ".prettierrc": '{ "semi": false, "useTabs": true }' },
    checks: [
      "prettier --check src",
      STILL_CURRENT,
      "prettier --write --no-config --single-quote --print-width=50 --trailing-comma=none src",
      STILL_CURRENT,
    ],
  },
  biome: {
    packages: BIOME_PACKAGES,
    files: { ...filesFor("module", ".ts"), "biome.json": "{}" },
    checks: [
      "biome format src",
      "biome check --error-on-warnings src",
      STILL_CURRENT,
      "biome format --write --line-width=50 --semicolons=as-needed --javascript-formatter-quote-style=single src",
      STILL_CURRENT,
    ],
  },
  eslint: {
    packages: ESLINT_PACKAGES,
    files: {
      ...filesFor("module", ".ts"),
      "eslint.config.js": ESLINT_CONFIG,
      "tsconfig.json": tsconfigWith({ ...ES2020, ...STRICTER }),
    },
    checks: ["tsc", "eslint src", STILL_CURRENT],
  },
  commonjs: {
    packages: ["typescript@5"],
    files: {
      ...filesFor("commonjs", ".js"),
      "tsconfig.json": tsconfigWith({ ...ES2020, noEmit: false }),
      "src/use.ts": USES_COMMONJS,
    },
    checks: ["tsc", "node src/use.js", STILL_CURRENT],
  },
};
