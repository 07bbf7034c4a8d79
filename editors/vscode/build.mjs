// Bundles the extension, and gathers the licences of all that is in the bundle.

import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { noticesFor } from "../../scripts/notices.mjs";

const { metafile } = await build({
  entryPoints: ["extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
  metafile: true,
});
writeFileSync("LICENSE.txt", `${readFileSync("../../LICENSE", "utf8")}\n${noticesFor([metafile])}`);
