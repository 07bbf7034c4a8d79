// Bundles src/playground/browser into dist/playground, from which the command puts a page together.

import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { noticesFor } from "./notices.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const SOURCE = "src/playground/browser";
const OUTPUT = "dist/playground";
/** The compiler takes longer than all the rest, and changes only with these. */
const COMPILER_INPUTS = ["node_modules/ts-morph/package.json", `${SOURCE}/workers/compiler.ts`];
const COMPILER_NOTE = "dist/playground-compiler.json";

/** What the generator asks of Node is answered by the files in node/. */
const withoutNode = {
  name: "without-node",
  setup({ onResolve, onLoad, resolve }) {
    const from = (path) => resolve(path, { kind: "import-statement", resolveDir: process.cwd() });
    onResolve({ filter: /^node:path$/ }, () => from("pathe"));
    onResolve({ filter: /^node:(fs|module)$/ }, ({ path }) =>
      from(`./${SOURCE}/node/${path.slice(5)}.ts`),
    );
    onResolve({ filter: /^\.\/code-cache\.js$/ }, () => from(`./${SOURCE}/node/code-cache.ts`));
    onLoad({ filter: /support[\\/]pieces\.ts$/ }, () => {
      const pieces = readFileSync("dist/src/emit/support/pieces.json", "utf8");
      return { contents: `const all = ${pieces};\nexport const pieceOf = (file) => all[file];` };
    });
  },
};

async function bundle(entry, options = {}) {
  const { outputFiles, metafile } = await build({
    entryPoints: [`${SOURCE}/${entry}`],
    bundle: true,
    minify: true,
    target: "es2022",
    legalComments: "none",
    define: { "import.meta.url": '""' },
    metafile: true,
    write: false,
    ...options,
  });
  return { text: outputFiles[0].text, metafile };
}

async function bundlePacked(name, options) {
  const { text, metafile } = await bundle(`workers/${name}.ts`, options);
  writeFileSync(`${OUTPUT}/${name}.js.gz`, gzipSync(text));
  return metafile;
}

async function bundleCompiler() {
  const key = COMPILER_INPUTS.map((path) => readFileSync(path, "utf8")).join();
  const isKept = [COMPILER_NOTE, `${OUTPUT}/compiler.js.gz`].every(existsSync);
  const kept = isKept ? JSON.parse(readFileSync(COMPILER_NOTE, "utf8")) : null;
  if (kept?.key === key) return kept.metafile;
  const metafile = await bundlePacked("compiler", { globalName: "compiler", logLevel: "error" });
  writeFileSync(COMPILER_NOTE, JSON.stringify({ key, metafile }));
  return metafile;
}

mkdirSync(OUTPUT, { recursive: true });
const [page, style, ...metafiles] = await Promise.all([
  bundle("page/main.ts"),
  bundle("page/style.css"),
  bundlePacked("runner"),
  bundlePacked("generator", { plugins: [withoutNode] }),
  bundleCompiler(),
]);
// It stands in a script element as it is, which either of these could end or keep from ending.
if (/<\/script|<!--/i.test(page.text)) throw new Error("The page's script holds markup");
writeFileSync(`${OUTPUT}/page.js`, page.text);
writeFileSync(`${OUTPUT}/style.css`, style.text);
copyFileSync(`${SOURCE}/page/body.html`, `${OUTPUT}/body.html`);
const typescript = `----- typescript -----\n\n${readFileSync("node_modules/typescript/LICENSE", "utf8")}`;
writeFileSync(
  `${OUTPUT}/notices.txt`,
  `${noticesFor([page.metafile, ...metafiles])}\n${typescript}`,
);
