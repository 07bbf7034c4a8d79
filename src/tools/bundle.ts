// Turns a TypeScript module that is in no file into something that Node can import.

import { SourceMap, type SourceMapPayload } from "node:module";
import { basename, dirname, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build, type BuildFailure, type Plugin } from "esbuild";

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

/** Node keeps modules by URL, and each load must begin afresh. */
let loadCount = 0;

/** `path` is where the module would stand; its imports start from there. */
export async function bundle(code: string, path: string): Promise<Bundle> {
  const folder = dirname(resolve(path));
  const own = basename(path);
  const { outputFiles } = await build({
    stdin: { contents: code, loader: "ts", resolveDir: folder, sourcefile: own },
    absWorkingDir: folder,
    outfile: "bundle.js",
    write: false,
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    // Without these, the builds that packages offer to bundlers alone would be chosen.
    conditions: [],
    mainFields: ["main"],
    define: { "import.meta.url": JSON.stringify(pathToFileURL(path).href) },
    sourcemap: "external",
    sourcesContent: false,
    logLevel: "silent",
    plugins: [leaveJavaScriptToNode],
  }).catch((failure: unknown) => {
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

/** `line` and `column` count from 0. */
function offsetAt(code: string, line: number, column: number): number {
  const before = code.split(/[\n\u2028\u2029]/, line);
  return before.reduce((offset, text) => offset + text.length + 1, column);
}
