// Which support code a module may have, and under which names.

import type { Analysis } from "../analysis/analyse.js";
import { words } from "../analysis/code/keywords.js";
import type { ModuleContext } from "./context.js";
import { hasOwnOptions } from "./entry.js";
import { ModuleNames } from "./names/names.js";
import { PRINT_TEMPLATES } from "./printer/index.js";
import { TABLE_NAMES } from "./printer/tables.js";
import { chunksOf, type Chunk } from "./templates.js";
import { docComment, mapNames } from "./code/text.js";

/** The flags that add to a module. */
export interface Extras {
  printer?: boolean | undefined;
  walker?: boolean | undefined;
}

const PARSING = [...words("api errors cursor failing matcher memory lookahead lists actions")];
// A class must follow the one that it extends.
const RECOVERING = inFolder("recovery", "marks replay repairs skips recovery tokens");

/** Support names that the emitter declares itself. */
const EMITTED = words(`
  Parser StartRules DefaultRule OwnOptions State Skipping Breakable Within ItemsAt
  KEYWORDS PUNCTUATION JOINING_WORDS BRACKETS QUOTES
`);
const EMITTED_FOR_TREES = words("FIELDS INTERLEAVED");

/** Everything that the templates offer to a module, in the order in which it is written. */
export function supportChunks(recovers: boolean, { printer, walker }: Extras): Chunk[] {
  return [
    ...PARSING,
    ...(recovers ? RECOVERING : ["unmarked"]),
    ...(walker ? ["walker"] : []),
    ...(printer || walker ? ["nodes"] : []),
  ].flatMap(chunksOf);
}

export function moduleNamesFor(analysis: Analysis, extras: Extras): ModuleNames {
  const { printer, walker } = extras;
  const chunks = [
    ...supportChunks(true, extras),
    ...(printer ? PRINT_TEMPLATES : []).flatMap(chunksOf),
  ];
  return new ModuleNames(analysis, [
    ...chunks.map(({ name }) => name).filter((name) => !name.startsWith(".")),
    ...EMITTED,
    ...(printer || walker ? EMITTED_FOR_TREES : []),
    ...(printer ? TABLE_NAMES : []),
  ]);
}

/** Gives support code the names that it has in this module. */
export function renamerFor(context: ModuleContext): (chunk: Chunk) => Chunk {
  const hasOwn = hasOwnOptions(context);
  const ownName = (name: string): string =>
    name === "Options" && !hasOwn ? "ParseOptions" : context.names.support(name);
  return (chunk) => ({ ...chunk, name: ownName(chunk.name), code: renamed(chunk.code, ownName) });
}

/** Only whole declarations are renamed; a property or local of the same name keeps its own. */
function renamed(code: string, ownName: (name: string) => string): string {
  return mapNames(code, (name) => (name.startsWith(".") ? name : ownName(name)));
}

function inFolder(folder: string, files: string): string[] {
  return files.split(" ").map((file) => `${folder}/${file}`);
}

/** A constant that the templates know by `name`. */
export function table(
  { names }: ModuleContext,
  name: string,
  comment: string,
  rest: string,
): Chunk {
  const own = names.support(name);
  return { name: own, file: "constants", code: `${docComment([comment])}\nconst ${own}${rest};` };
}
