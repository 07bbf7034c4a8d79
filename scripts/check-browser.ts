// Checks that generated parsers give in Chromium what they give in Node. Needs `npm run build`.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { BROWSERS, programOrSkip, QUIET_BROWSER, ROOT } from "./programs.js";

/** For each grammar: a valid input, a broken one, and one that nests too deeply. */
const INPUTS = {
  json: ['{"é😀": [1.5, null]}', "[1 2, ?, 3", "[".repeat(100_000)],
  proto3: [
    'syntax = "proto3"; message A { string b = 1 [json_name = "\\u00e9"]; }',
    'syntax = "proto3";\r\nmesage A { int32 b = ; }',
    `syntax = "proto3"; ${"message A {".repeat(100_000)}`,
  ],
  ludus: ["let größe = add (1, 2)", "(1, = = 2, 3)", "(".repeat(100_000)],
};

const NAMES = Object.keys(INPUTS);

/** Runs in both. Where a stack overflows differs between them, so only its outcome is kept. */
const TRIAL = `${NAMES.map((name) => `import * as ${name} from "./${name}.mjs";`).join("\n")}
export const results = {};
for (const [name, [valid, broken, deep]] of Object.entries(${JSON.stringify(INPUTS)})) {
  const { parse, parseTolerant, ParseError } = { ${NAMES.join(", ")} }[name];
  const { value, errors } = parseTolerant(broken);
  const refusesDeep = [undefined, Infinity].map((maxDepth) => {
    try { parse(deep, { maxDepth }); } catch (error) { return error instanceof ParseError; }
  });
  results[name] = { tree: parse(valid), value, errors: errors.map((error) => error.format()), refusesDeep };
}`;

const PAGE = `<!doctype html><meta charset="utf-8"><output></output>
<script>
  const show = (value) => (document.querySelector("output").textContent = encodeURIComponent(JSON.stringify(value)));
  onerror = show;
</script>
<script type="module">
  import { results } from "./trial.mjs";
  show(results);
</script>`;

function resultsIn(browser: string, folder: string): unknown {
  const flags = [
    "--headless",
    ...QUIET_BROWSER,
    // Modules are not loaded from file: URLs without it.
    "--allow-file-access-from-files",
    `--user-data-dir=${join(folder, "profile")}`,
    // Chromium does not start as root with its sandbox on.
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    "--dump-dom",
  ];
  const page = execFileSync(browser, [...flags, pathToFileURL(join(folder, "page.html")).href], {
    encoding: "utf8",
    stdio: "pipe",
    timeout: 120_000,
  });
  const [, output] = /<output>(.+)<\/output>/.exec(page) ?? [];
  assert(output, "the page gave no results");
  return JSON.parse(decodeURIComponent(output));
}

async function check(browser: string, folder: string): Promise<void> {
  for (const name of NAMES) {
    const call = ["bin/gen-parser.js", `grammars/${name}.peg`, "-o", join(folder, `${name}.mjs`)];
    execFileSync(process.execPath, call, { cwd: ROOT });
  }
  writeFileSync(join(folder, "trial.mjs"), TRIAL);
  writeFileSync(join(folder, "page.html"), PAGE);
  const { results } = await import(pathToFileURL(join(folder, "trial.mjs")).href);
  for (const name of NAMES) {
    assert.notEqual(results[name].errors.length, 0);
    assert.deepEqual(results[name].refusesDeep, [true, true]);
  }
  assert.deepEqual(resultsIn(browser, folder), JSON.parse(JSON.stringify(results)));
  console.log(`ok: ${NAMES.join(", ")} give the same in ${browser} as in Node`);
}

const browser = programOrSkip(...BROWSERS);
const folder = mkdtempSync(join(tmpdir(), "gen-parser-browser-"));
try {
  await check(browser, folder);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
