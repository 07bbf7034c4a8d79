// Gathers a root file and its imports into one grammar.

import { dirname, join, isAbsolute, resolve } from "node:path";
import type { Diagnostics } from "./diagnostics.js";
import { formatExpression } from "./format.js";
import { LIMITS } from "./limits.js";
import type { Definition, Directive, Grammar } from "./model.js";
import { readDefinitions } from "./read.js";
import { describePlace, sourceFile, type Place, type SourceFile } from "./source.js";

/** Gives a file's text, or throws an error whose message says why it cannot. */
export type ReadFile = (path: string) => string;

export interface LoadedGrammar {
  grammar: Grammar;
  unreadNames: Set<string>;
  /** False when syntax errors or missing imports have left holes in it. */
  isWhole: boolean;
  /** An unread directive or file may declare what user code needs. */
  lacksDeclarations: boolean;
  lacksFiles: boolean;
}

const SINGLE = new Set(["word", "start", "state", "options"]);
const ROOT_ONLY = ["skip", "comment", "word", "setup", "state", "options", "untyped"] as const;

export function loadGrammar(
  root: SourceFile,
  readFile: ReadFile,
  diagnostics: Diagnostics,
): LoadedGrammar {
  const grammar: Grammar = {
    files: [],
    rules: [],
    skips: [],
    comments: [],
    word: null,
    starts: [],
    code: [],
    setup: [],
    state: null,
    options: null,
    untyped: false,
  };
  const loaded = {
    grammar,
    unreadNames: new Set<string>(),
    isWhole: true,
    lacksDeclarations: false,
    lacksFiles: false,
  };
  const rootDefinitions = read(root);
  applyDirectives(grammar, rootDefinitions, diagnostics);
  gather(rootDefinitions, [root]);
  const surplus = grammar.rules[LIMITS.rules];
  if (surplus) {
    const message = `This grammar has more than ${LIMITS.rules.toLocaleString("en")} rules`;
    diagnostics.error(surplus.name.at, message, "split it into several parsers");
    grammar.rules = [];
    loaded.isWhole = false;
    loaded.lacksFiles = true;
  }
  return loaded;

  function read(file: SourceFile): Definition[] {
    grammar.files.push(file);
    if (file.text.length > LIMITS.grammarLength) {
      const limit = LIMITS.grammarLength.toLocaleString("en");
      diagnostics.error(
        { file, start: 0, end: 0 },
        `This file is longer than ${limit} characters`,
        "split it into files joined by %import",
      );
      loaded.isWhole = false;
      loaded.lacksFiles = true;
      return [];
    }
    const { definitions, unread } = readDefinitions(file, diagnostics);
    for (const text of unread) {
      for (const name of text.match(/\w+/g) ?? []) loaded.unreadNames.add(name);
      loaded.isWhole = false;
      loaded.lacksDeclarations ||= /^\s*(\{|%(?!skip|comment|word|start))/m.test(text);
      loaded.lacksFiles ||= text.includes("%import");
    }
    return definitions;
  }

  // A file's own rules come before imported ones, so that its first rule is the default start.
  function gather(definitions: Definition[], chain: SourceFile[]): void {
    for (const definition of definitions) {
      if (definition.kind === "rule") grammar.rules.push(definition);
    }
    for (const definition of definitions) {
      if (definition.kind === "import") follow(definition.path, definition.at, chain);
    }
    for (const definition of definitions) {
      if (definition.kind === "code") grammar.code.push(definition.code);
    }
  }

  function follow(relativePath: string, at: Place, chain: SourceFile[]): void {
    const path = isAbsolute(relativePath)
      ? relativePath
      : join(dirname(at.file.path), relativePath);
    const isSame = (file: SourceFile): boolean => resolve(file.path) === resolve(path);
    if (chain.some(isSame)) {
      const circle = [...chain.slice(chain.findIndex(isSame)).map((file) => file.path), path];
      if (circle.length === 2)
        return diagnostics.error(at, "This file imports itself", "remove this line");
      const fix = "move the rules that both files need into a third";
      return diagnostics.error(at, `These files import each other: ${circle.join(" → ")}`, fix);
    }
    if (grammar.files.some(isSame)) return;
    let file: SourceFile;
    try {
      file = sourceFile(path, readFile(path));
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      diagnostics.error(
        at,
        `Cannot import ${path}: ${reason}`,
        "the path is relative to this file",
      );
      loaded.isWhole = false;
      loaded.lacksFiles = true;
      return;
    }
    const definitions = read(file);
    warnOfDifferences(definitions, rootDefinitions, root, diagnostics);
    gather(definitions, [...chain, file]);
  }
}

function applyDirectives(
  grammar: Grammar,
  definitions: Definition[],
  diagnostics: Diagnostics,
): void {
  for (const definition of definitions) {
    const first =
      SINGLE.has(definition.kind) && definitions.find(({ kind }) => kind === definition.kind);
    if (first && first !== definition) {
      const message = `%${definition.kind} is already given on ${describePlace(first.at, definition.at)}`;
      diagnostics.error(definition.at, message, "join the two into one");
      continue;
    }
    if (definition.kind === "skip") grammar.skips.push(definition.body);
    else if (definition.kind === "comment") grammar.comments.push(definition.body);
    else if (definition.kind === "word") grammar.word = definition.chars;
    else if (definition.kind === "start") grammar.starts = definition.names;
    else if (definition.kind === "setup") grammar.setup.push(definition.code);
    else if (definition.kind === "state") grammar.state = definition.code;
    else if (definition.kind === "options") grammar.options = definition.code;
    else if (definition.kind === "untyped") grammar.untyped = true;
  }
}

function warnOfDifferences(
  imported: Definition[],
  applied: Definition[],
  root: SourceFile,
  diagnostics: Diagnostics,
): void {
  for (const kind of ROOT_ONLY) {
    const ofKind = (definition: Definition): definition is Directive => definition.kind === kind;
    const inForce = applied.filter(ofKind).map(meaningOf);
    const different = imported.filter(ofKind).find((own) => !inForce.includes(meaningOf(own)));
    if (different === undefined) continue;
    diagnostics.warn(
      different.at,
      `This %${kind} is ignored, since only that of ${root.path} applies`,
      `give ${root.path} the same %${kind}, or remove this one`,
    );
  }
}

function meaningOf(directive: Directive): string {
  if ("body" in directive) return formatExpression(directive.body);
  if ("chars" in directive) return directive.chars.source;
  return "code" in directive ? directive.code.text.trim() : "";
}
