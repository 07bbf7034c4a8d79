// Cuts the files in templates/ into declarations, and picks those that a module needs.

import { existsSync, readFileSync } from "node:fs";
import { memoize } from "../analysis/terms/graph.js";
import { API_NAMES } from "./names/reserved.js";
import { mapNames, namesIn } from "./code/text.js";

export interface Chunk {
  /** A member of the parser has a dot before its name. */
  name: string;
  code: string;
  file: string;
}

const PARSER_CLASSES = /^export abstract class /;
const DECLARED = /^(?:export )?(?:function\*?|class|interface|type|const|let) (\w+)/m;
const MEMBER = /^ {2}(?:(?:protected|readonly|abstract) )*(\w+)/m;

// The sources and their compiled copies lie at different depths.
const FOLDER = ["../../templates/", "../../../templates/"]
  .map((path) => new URL(path, import.meta.url))
  .find((folder) => existsSync(new URL("cursor.ts", folder)));

export const chunksOf = memoize((file: string): Chunk[] => {
  const text = readFileSync(new URL(`${file}.ts`, FOLDER), "utf8").replaceAll("\r\n", "\n");
  return split(text.split("\n"), "").flatMap((code) => {
    if (!PARSER_CLASSES.test(code)) {
      const name = DECLARED.exec(code)?.[1];
      if (name === undefined) return [];
      return [{ name, file, code: API_NAMES.has(name) ? code : code.replace(/^export /m, "") }];
    }
    const members = split(code.split("\n").slice(1, -1), "  ").filter(
      (member) => !/^ {2}(protected )?abstract /m.test(member),
    );
    return members.map((member) => ({
      name: `.${MEMBER.exec(member)?.[1]}`,
      file,
      code: member.replace(/^ {2}protected /m, "  private "),
    }));
  });
});

/** The declarations at one indentation, each with the comment above it. */
function split(lines: string[], indent: string): string[] {
  const chunks: string[][] = [];
  let isOpen = false;
  for (const line of lines) {
    if (!isOpen && line === "") {
      if (chunks.at(-1)?.every((own) => own.trim().startsWith("//"))) chunks.pop();
      continue;
    }
    const isOuter = new RegExp(`^${indent}\\S`).test(line);
    const last = chunks.at(-1);
    const awaitsCode = last?.every((own) => /^\s*(\/\/|\/\*|\*)/.test(own)) ?? false;
    if (last && (awaitsCode || !isOuter || /^[)}\]>]/.test(line.trim()))) last.push(line);
    else chunks.push([line]);
    if (isOuter) isOpen = !/[;}]$/.test(line) && !/^\s*\/\//.test(line);
  }
  return chunks.map((chunk) => chunk.join("\n").trimEnd());
}

/**
 * The chunks that `roots` need, directly or through each other, in the order given. Conditional
 * lines are settled by `features` and by which chunks are picked.
 */
export function pickChunks(chunks: Chunk[], roots: string[], features: Set<string>): Chunk[] {
  const byName = new Map(chunks.map((chunk) => [chunk.name, chunk]));
  const picked = new Set(roots);
  const holds = (name: string): boolean =>
    features.has(name) || (!FEATURES.has(name) && picked.has(`.${name}`));
  const settled = (chunk: Chunk): Chunk => ({
    ...chunk,
    code: withoutConditions(chunk.code, holds),
  });
  const fixed = new Set<string>();
  for (let known = -1; known < picked.size;) {
    known = picked.size;
    for (const name of picked) {
      const chunk = byName.get(name);
      if (!chunk || fixed.has(name)) continue;
      if (!chunk.code.includes("// #if")) fixed.add(name);
      for (const needed of needsOf(settled(chunk))) if (byName.has(needed)) picked.add(needed);
    }
  }
  return chunks.filter(({ name }) => picked.has(name)).map(settled);
}

/** A class of these members: its fields, its constructor, and then its methods. */
export function classOf(name: string, members: Chunk[]): string {
  const isField = ({ code }: Chunk): boolean => !code.trimEnd().endsWith("}");
  const rank = (member: Chunk): number => (member.name === ".constructor" ? 0 : 1);
  const fields = members.filter(isField).map(({ code }) => code);
  const methods = members
    .filter((member) => !isField(member))
    .toSorted((a, b) => rank(a) - rank(b))
    .map(({ code }) => code);
  return `class ${name} {\n${[fields.join("\n"), ...methods].join("\n\n")}\n}`;
}

/** Conditions that are facts about the grammar, though a member may have the same name. */
const FEATURES = new Set(["recovery", "state", "setup", "keywords", "gapStart"]);

function needsOf({ name, code }: Chunk): string[] {
  const marked = mapNames(code, (found) => (found.startsWith(".") ? `\uE002${found}` : found));
  const owner = name.startsWith(".")
    ? /\b(?:this|parser|runningParser)\uE002(\.\w+)/g
    : /\bparser\uE002(\.\w+)/g;
  // A key may be named after a rule, and refers to nothing.
  const withoutKeys = code.replace(/([{,;]\s*)\w+:/g, "$1");
  const names = [...namesIn(withoutKeys)].filter((found) => !found.startsWith("."));
  return [...names, ...[...marked.matchAll(owner)].map(([, member = ""]) => member)];
}

function withoutConditions(code: string, holds: (name: string) => boolean): string {
  const open: boolean[] = [];
  const kept = code.split("\n").filter((line) => {
    const [, directive, negation, names = ""] = /^\s*\/\/ #(if|end) ?(!?)(.*)$/.exec(line) ?? [];
    if (directive === "if") open.push(names.split("|").some(holds) !== (negation === "!"));
    else if (directive === "end") open.pop();
    return directive === undefined && open.every(Boolean);
  });
  return kept.join("\n");
}
