// Turns a TypeScript module that is in no file into something that Node can import.

import { readFileSync } from "node:fs";
import { SourceMap, type SourceMapPayload } from "node:module";
import { basename, dirname, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build, type BuildFailure, type Plugin } from "esbuild";
import { tsconfigFor } from "../project/tsconfig.js";

export interface Bundle {
  url: string;
  /** The places in the module's text that an error's stack names, innermost first. */
  offsetsOf(thrown: unknown): number[];
}

export class BundleFailure extends Error {
  /** Holds the fault's place in the module's text, if it lies there. */
  readonly offsets: number[];

  constructor(message: string, offsets: number[]) {
    super(message);
    this.offsets = offsets;
  }
}

/** Stands for `import.meta`, which in a bundle would be the same for all files. */
const OWN_META = "genParserImportMeta";

/** Node keeps modules by URL, and each load must begin afresh. */
let loadCount = 0;

/** `path` is where the module would stand; its imports start from there. */
export async function bundle(code: string, path: string): Promise<Bundle> {
  const folder = dirname(resolve(path));
  const own = basename(path);
  const buildWith = (conditions: string[]) =>
    build({
      stdin: {
        contents: withOwnMeta(code, resolve(path)),
        loader: "ts",
        resolveDir: folder,
        sourcefile: own,
      },
      absWorkingDir: folder,
      outfile: "bundle.js",
      write: false,
      bundle: true,
      format: "esm",
      platform: "node",
      target: "node20",
      // Without these, the builds that packages offer to bundlers alone would be chosen.
      conditions,
      mainFields: ["main"],
      define: { "import.meta": OWN_META },
      sourcemap: "external",
      sourcesContent: false,
      logLevel: "silent",
      plugins: [leaveJavaScriptToNode, giveEachFileItsMeta],
    });
  const built = buildWith([]).catch((failure: unknown) => {
    // A package may offer its files only under a condition that the project names.
    const conditions = tsconfigFor(path)?.options.customConditions;
    if (!conditions) throw failure;
    return buildWith(conditions);
  });
  const { outputFiles } = await built.catch((failure: unknown) => {
    const { text, location } = (failure as Partial<BuildFailure>).errors?.[0] ?? {};
    if (text === undefined) throw failure;
    if (!location) throw new BundleFailure(text, []);
    const { file, line, lineText } = location;
    const column = Buffer.from(lineText).subarray(0, location.column).toString().length;
    if (file === own) throw new BundleFailure(text, [offsetAt(code, line - 1, column)]);
    const shown = relative(".", resolve(folder, file));
    throw new BundleFailure(`${shown}:${line}:${column + 1}: ${text}`, []);
  });
  const textOf = (ending: string): string =>
    outputFiles.find((file) => file.path.endsWith(ending))?.text ?? "";
  const name = `generated-parser-${++loadCount}`;
  const script = `${textOf(".js")}\n//# sourceURL=${name}`;
  return {
    url: `data:text/javascript;base64,${Buffer.from(script).toString("base64")}`,
    offsetsOf(thrown) {
      const stack = thrown instanceof Error ? (thrown.stack ?? "") : "";
      const map = new SourceMap(JSON.parse(textOf(".map")) as SourceMapPayload);
      const frames = stack.matchAll(new RegExp(String.raw`${name}:(\d+):(\d+)`, "g"));
      return [...frames].flatMap(([, line, column]) => {
        const entry = map.findEntry(Number(line) - 1, Number(column) - 1);
        return "originalSource" in entry && decodeURIComponent(entry.originalSource) === own
          ? [offsetAt(code, entry.originalLine, entry.originalColumn)]
          : [];
      });
    },
  };
}

/** Only TypeScript needs translating. JavaScript runs from its own file, as it would for a user. */
const leaveJavaScriptToNode: Plugin = {
  name: "leave-javascript-to-node",
  setup(builder) {
    builder.onResolve({ filter: /./ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData) return undefined;
      const found = await builder.resolve(path, { kind, resolveDir, pluginData: true });
      return /\.[cm]?js$/.test(found.path) && !found.external
        ? { path: pathToFileURL(found.path).href, external: true }
        : undefined;
    });
  },
};

const giveEachFileItsMeta: Plugin = {
  name: "give-each-file-its-meta",
  setup(builder) {
    builder.onLoad({ filter: /\.([cm]?ts|[jt]sx)$/, namespace: "file" }, ({ path }) => ({
      contents: withOwnMeta(readFileSync(path, "utf8"), path),
      loader: "default",
    }));
  },
};

/** An import at the end is hoisted, and leaves the places of the code as they are. */
function withOwnMeta(code: string, path: string): string {
  if (!/\bimport\s*\.\s*meta\b/.test(code)) return code;
  const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
  const url = `data:application/json;base64,${Buffer.from(JSON.stringify(meta)).toString("base64")}`;
  return `${code}\n;import ${OWN_META} from "${url}";`;
}

/** `line` and `column` count from 0. */
function offsetAt(code: string, line: number, column: number): number {
  const before = code.split(/[\n\u2028\u2029]/, line);
  return before.reduce((offset, text) => offset + text.length + 1, column);
}
