// How long the command takes to import a grammar of 400 rules.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const RULES = 400;
const COMMAND = fileURLToPath(new URL("../../bin/gen-parser.js", import.meta.url));

/** Renamed copies of a grammar that needs mending, under one start rule. */
function enlarged(name: string, head: RegExp, start: (choice: string[]) => string): string {
  const text = readFileSync(
    new URL(`../../test/convert/grammars/${name}`, import.meta.url),
    "utf8",
  );
  const names = [...new Set([...text.matchAll(head)].map(([, own = ""]) => own))];
  const pieces = /"[^"\n]*"|'[^'\n]*'|\[[^\] ]*\]|;.*|[%#][\w.-]+|[A-Za-z][\w-]*/g;
  const suffixes = Array.from(
    { length: Math.ceil(RULES / names.length) },
    (_, index) => `-v${index}`,
  );
  const copies = suffixes.map((suffix) =>
    text.replace(pieces, (own) => (names.includes(own) ? own + suffix : own)),
  );
  return [start(suffixes.map((suffix) => `"${suffix} " ${names[0]}${suffix}`)), ...copies].join(
    "\n",
  );
}

export function timeLargeImports(): void {
  const folder = mkdtempSync(join(tmpdir(), "import-"));
  const sources = {
    "uri.abnf": enlarged("uri.abnf", /^ *([\w-]+) *=/gm, (choice) => `all = ${choice.join(" / ")}`),
    "markup.ebnf": enlarged(
      "markup.ebnf",
      /(\w+) *::=/g,
      (choice) => `all ::= ${choice.join(" | ")}`,
    ),
  };
  for (const [name, text] of Object.entries(sources)) {
    writeFileSync(join(folder, name), text);
    const start = performance.now();
    execFileSync(process.execPath, [COMMAND, "import", name, "-o", "out.peg"], { cwd: folder });
    const seconds = (performance.now() - start) / 1000;
    console.log(`Importing ${RULES} rules like those of ${name}: ${seconds.toFixed(1)} s`);
  }
  rmSync(folder, { recursive: true });
}
