// Drives both language servers from Neovim 0.11 or later, set up by the lines in the manual.
// Needs `npm run build`.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { LAUNCHER, programOrSkip, ROOT } from "./programs.js";

const manual = readFileSync(join(ROOT, "docs", "editors.md"), "utf8");

const FILES = {
  "package.json": "{}",
  "init.lua": /```lua\n([^]*?)```/.exec(manual)?.[1] ?? "",
  "words.peg": `token name = [a-z]+ - "group"\ntoken string = '"' [^"]* '"'\n`,
  "settings.peg": `%import "./words.peg"
%skip [ \\t\\r\\n]+
%word [a-z]
File = entries:(Entry %recover)*
Entry =
  | "group" name:name "{" entries:(Entry %recover)* "}" -> Group
  | name:name "=" value:(string | name) ";"             -> Setting
`,
  "app.settings": 'group server {\nface="😀";\n  other = face;\n}\n',
};

const neovim = programOrSkip("nvim");
const folder = mkdtempSync(join(tmpdir(), "gen-parser-neovim-"));
try {
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  mkdirSync(join(folder, "node_modules", ".bin"), { recursive: true });
  symlinkSync(LAUNCHER, join(folder, "node_modules", ".bin", "gen-parser"));
  const script = join(ROOT, "scripts", "check-neovim.lua");
  const { status } = spawnSync(
    neovim,
    ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "-l", script],
    {
      cwd: folder,
      env: { ...process.env, XDG_STATE_HOME: folder, XDG_CACHE_HOME: folder },
      stdio: "inherit",
      timeout: 300_000,
    },
  );
  assert.equal(status, 0);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
