// Reads the list under "gen-parser" in a package.json.

import { dirname, relative, resolve } from "node:path";
import { parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";
import { editDistance } from "../analysis/edit-distance.js";
import { declarationsPathOf } from "../emit/javascript.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import { describePlace, type Place, type SourceFile } from "../grammar/source.js";
import { ADDITIONS, EXAMPLE_ENTRIES } from "./additions.js";
import type { Job } from "./jobs.js";

export interface Entry extends Job {
  grammarAt: Place;
  outputAt: Place;
}

const PATHS = ["grammar", "output"];
const KEYS = [...PATHS, ...Object.keys(ADDITIONS)];

/** The entries that are sound, with paths from the current folder. */
export function entriesIn(file: SourceFile, diagnostics: Diagnostics): Entry[] {
  const written = new Map<string, Place>();
  return itemsIn(file, diagnostics).flatMap((item) => {
    const entry = entryOf(item, file, diagnostics);
    if (!entry) return [];
    const paths = [entry.output, declarationsPathOf(entry.output) ?? []].flat();
    for (const path of paths) {
      const earlier = written.get(path);
      if (!earlier) continue;
      const message = `The entry at ${describePlace(earlier, entry.outputAt)} writes ${path} too`;
      diagnostics.error(entry.outputAt, message, "give each entry its own output");
      return [];
    }
    for (const path of paths) written.set(path, entry.outputAt);
    return [entry];
  });
}

function itemsIn(file: SourceFile, diagnostics: Diagnostics): Node[] {
  const errors: ParseError[] = [];
  const root = parseTree(file.text, errors, { disallowComments: true });
  const [error] = errors;
  if (error) {
    // "CommaExpected" becomes "comma expected".
    const reason = printParseErrorCode(error.error).replace(/\B[A-Z]/g, " $&");
    diagnostics.error(placeOf(error, file), `This is not JSON: ${reason.toLowerCase()}`);
    return [];
  }
  const [, list] = membersOf(root).findLast(([key]) => key.value === "gen-parser") ?? [];
  if (list?.type === "array") return list.children ?? [];
  if (list) {
    const message = '"gen-parser" must be a list of entries';
    diagnostics.error(placeOf(list, file), message, `write ${EXAMPLE_ENTRIES}`);
  } else {
    const start = placeOf({ offset: root?.offset ?? 0, length: 1 }, file);
    diagnostics.error(start, "This file lists no grammars", `add ${EXAMPLE_ENTRIES}`);
  }
  return [];
}

function entryOf(item: Node, file: SourceFile, diagnostics: Diagnostics): Entry | null {
  const faults = faultsOf(item);
  for (const { node, message, fix } of faults) diagnostics.error(placeOf(node, file), message, fix);
  const values = Object.fromEntries(membersOf(item).map(([key, value]) => [key.value, value]));
  const { grammar, output, ...flags } = values as Record<string, Node>;
  if (faults.length > 0 || !grammar || !output) return null;
  const pathOf = ({ value }: Node): string =>
    (relative(".", resolve(dirname(file.path), value)) || ".") + (/[/\\]$/.exec(value)?.[0] ?? "");
  return {
    grammar: pathOf(grammar),
    output: pathOf(output),
    additions: Object.fromEntries(Object.entries(flags).map(([key, { value }]) => [key, value])),
    grammarAt: placeOf(grammar, file),
    outputAt: placeOf(output, file),
  };
}

interface Fault {
  node: Node;
  message: string;
  fix: string | null;
}

function faultsOf(item: Node): Fault[] {
  const whole = 'write { "grammar": "g.peg", "output": "parser.ts" }';
  if (item.type !== "object")
    return [{ node: item, message: "An entry must be an object", fix: whole }];
  const members = membersOf(item);
  const faults = members.flatMap(([key, value]) => faultOfMember(key, value) ?? []);
  // A key that is missing may only be misspelt.
  if (faults.length > 0) return faults;
  const missing = PATHS.filter((name) => !members.some(([key]) => key.value === name));
  return missing.map((name) => ({ node: item, message: `This entry lacks "${name}"`, fix: whole }));
}

function faultOfMember(key: Node, value: Node): Fault | null {
  const name = String(key.value);
  if (!KEYS.includes(name)) {
    const meant = KEYS.find((known) => editDistance(known, name) <= 2);
    const fix = meant ? `write "${meant}"` : `use ${KEYS.map((own) => `"${own}"`).join(", ")}`;
    return { node: key, message: `An entry has no key ${JSON.stringify(name)}`, fix };
  }
  const [isSound, wanted] = PATHS.includes(name)
    ? [value.type === "string" && /^[^\0]+$/.test(value.value), "a path"]
    : [value.type === "boolean", "true or false"];
  return isSound ? null : { node: value, message: `"${name}" must be ${wanted}`, fix: null };
}

/** Each key with its value; none for what is no object. */
function membersOf(node: Node | undefined): [Node, Node][] {
  const members = node?.type === "object" ? (node.children ?? []) : [];
  return members.map(({ children }) => children as [Node, Node]);
}

function placeOf({ offset, length }: Pick<Node, "offset" | "length">, file: SourceFile): Place {
  return { file, start: offset, end: offset + length };
}
