// Installs the package as users do, from a tarball and from a git URL, and tries all that it offers.
// The tarball holds the working tree; the git URL gives the last commit. Needs the npm registry.
// Usage: npm run check:package -- [part...], with parts of: tarball git prettier biome eslint commonjs

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { USER_PROJECTS, type UserProject } from "./user-projects.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

const NEEDED = [
  /^(package\.json|README\.md|LICENSE|bin\/gen-parser\.js)$/,
  /^dist\/src\/.+\.js$/,
  /^dist\/src\/(index|grammar\/diagnostics|grammar\/source)\.d\.ts$/,
  /^dist\/grammars\/[\w-]+\.(js|d\.ts)$/,
  /^dist\/playground\/[\w.]+$/,
  /^dist\/src\/emit\/support\/pieces\.json$/,
  /^grammars\/([\w-]+\.peg|examples\/[\w-]+\.(peg|ts))$/,
  /^docs\/.+\.(md|svg|png)$/,
];

const FILES = {
  "package.json": '{ "private": true, "type": "module" }',
  "sum.peg": `%skip " "+
Sum = terms:(Term %recover) ++ "+"
Term = digits:number value:{ Number(digits) }
token number = \\d+
`,
  "input.txt": "1 + 2",
  "cases.txt": '=== one\n7\n---\nSum { terms: [Term { digits: "7", value: 7 }] }\n',
  "old.abnf": 'greeting = "hi" 1*DIGIT\n',
  "use.ts": `import { generate } from "gen-parser";
import { parse as parseProto, type File } from "gen-parser/grammars/proto3";
import { parse } from "./sum.js";

const file: File = parseProto('syntax = "proto3"; message A {}');
const total: number = parse("1 + 2").terms.reduce((sum, term) => sum + term.value, 0);
const { code } = await generate('A = "a"');
// @ts-expect-error: the types are exact, and a file has no name.
void file.name;
console.log(total, file.body[0]?.type, code?.includes("parseA("));
`,
  "hooks.js": `import { appendFileSync } from "node:fs";
export function load(url, context, next) {
  appendFileSync("loaded.txt", url + "\\n");
  return next(url, context);
}`,
  "lone.js": `import { register } from "node:module";
register("./hooks.js", import.meta.url);
await import("gen-parser/grammars/proto3");
console.log(import.meta.resolve("gen-parser/grammars/proto3.peg"));
`,
};

/** Each call, and what its standard output must match. */
const CALLS: [string, RegExp][] = [
  ["--version", /^\d+\.\d+\.\d+/],
  ["sum.peg -o sum.ts --printer --walker", /^$/],
  ["sum.peg -o sum.ts --printer --walker --check", /^$/],
  ["sum.peg -o plain.mjs", /^$/],
  ["parse sum.peg input.txt", /^\{"type":"Sum","terms":\[.*"value":2/],
  ["test sum.peg cases.txt --coverage", /^1 case: 1 passed\n/],
  ["sample sum.peg --count 1", /^\[\n {2}".*\d.*"\n\]/],
  ["explain sum.peg", /^Sum {2}sum\.peg:2:1\n/],
  ["diagram sum.peg", /<section id="Term">.*<svg/],
  ["playground sum.peg -o page.html", /^$/],
  ["import old.abnf", /\bgreeting = "hi"i /],
  ["node_modules/gen-parser/grammars/proto3.peg", /\bparseMessage\(/],
];

function run(cwd: string, program: string, ...args: string[]): string {
  return execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe", timeout: 900_000 });
}

const tool = (name: string): string => join(ROOT, "node_modules/.bin", name);

function pack(folder: string): string {
  const [{ filename, files, size }] = JSON.parse(
    run(ROOT, "npm", "pack", "--json", "--silent", "--pack-destination", folder),
  ) as [{ filename: string; files: { path: string }[]; size: number }];
  const isStale = (path: string): boolean =>
    /^dist\/(src|grammars)\/.*\.[jt]s$/.test(path) &&
    !existsSync(join(ROOT, path.replace(/^dist\/|(?<=\.)(js|d\.ts)$/g, "") + "ts"));
  const needless = files.filter(
    ({ path }) => isStale(path) || !NEEDED.some((pattern) => pattern.test(path)),
  );
  assert.deepEqual(needless, [], "the tarball holds what no user needs");
  const tarball = join(folder, filename);
  run(ROOT, tool("publint"), "run", tarball, "--strict");
  console.log(
    `ok: the tarball passes publint, with ${files.length} files in ${Math.round(size / 1000)} kB`,
  );
  return tarball;
}

function install(folder: string, files: Record<string, string>, ...packages: string[]): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...packages);
}

function tryInstalled(folder: string, source: string): void {
  install(folder, FILES, source);
  // With --no, npx never fetches a package of this name.
  for (const [call, output] of CALLS)
    assert.match(run(folder, "npx", "--no", "--", "gen-parser", ...call.split(" ")), output, call);

  run(folder, tool("tsc"), "--strict", "--module", "nodenext", "--target", "es2022", "use.ts");
  assert.equal(run(folder, process.execPath, "use.js"), "3 Message true\n");

  const grammar = fileURLToPath(run(folder, process.execPath, "lone.js").trim());
  assert.match(readFileSync(grammar, "utf8"), /^Message =/m);
  assert.match(readFileSync(join(folder, "loaded.txt"), "utf8"), /^file:.*\/proto3\.js\n$/);
  console.log(`ok: everything works when installed from ${source}`);
}

/** Goes on after a check that fails, so that one run shows them all. */
function tryProject(
  folder: string,
  tarball: string,
  { files, packages, checks }: UserProject,
): void {
  install(folder, files, tarball, ...packages);
  for (const call of ["gen-parser build", ...checks]) {
    const [first = "", ...rest] = call.split(" ");
    const program = first === "node" ? process.execPath : join(folder, "node_modules/.bin", first);
    const options = { cwd: folder, encoding: "utf8", maxBuffer: Infinity } as const;
    const { status, stdout, stderr, error } = spawnSync(program, rest, options);
    console.log(`${status === 0 ? "ok" : "FAILED"}: ${basename(folder)}: ${call}`);
    if (status === 0) continue;
    console.log((error?.message ?? stdout + stderr).trim().split("\n").slice(-20).join("\n"));
    process.exitCode = 1;
  }
}

const scratch = mkdtempSync(join(tmpdir(), "gen-parser-package-"));
try {
  const parts = ["tarball", "git", ...Object.keys(USER_PROJECTS)];
  const chosen = process.argv.length > 2 ? process.argv.slice(2) : parts;
  for (const part of chosen) assert.ok(parts.includes(part), `${part} is not one of ${parts}`);
  const tarball = pack(scratch);
  const commit = run(ROOT, "git", "rev-parse", "HEAD").trim();
  const gitUrl = `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}#${commit}`;
  for (const part of chosen) {
    const project = USER_PROJECTS[part];
    if (project) tryProject(join(scratch, part), tarball, project);
    else tryInstalled(join(scratch, `from ${part}`), part === "git" ? gitUrl : tarball);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
