// Gathers a root file and its imports into one grammar.

import { dirname, join, isAbsolute, resolve } from "node:path";
import type { Diagnostics } from "./diagnostics.js";
import { applyChanges, basesOf, directivesOf, type Unit } from "./dialects.js";
import { applyDirectives, warnOfIgnoredDirectives } from "./directives.js";
import { LIMITS } from "./limits.js";
import type { Definition, Grammar, RuleDefinition } from "./model.js";
import { readDefinitions } from "./read.js";
import { sourceFile, type Place, type SourceFile } from "./source.js";

/** Gives a file's text, or throws an error whose message says why it cannot. */
type ReadFile = (path: string) => string;

export interface LoadedGrammar {
  grammar: Grammar;
  /** The words of definitions with a syntax error, any of which may be a rule's name. */
  unreadNames: Set<string>;
  /** Each %override and %extend that has no imported rule to change. */
  strays: RuleDefinition[];
  /** False when syntax errors or missing imports have left holes in it. */
  isWhole: boolean;
  /** An unread directive may declare what user code needs. */
  lacksDeclarations: boolean;
  /** An unread file may declare that too, and any rule. */
  lacksFiles: boolean;
}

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
    wordAt: null,
    starts: [],
    code: [],
    setup: [],
    state: null,
    options: null,
    untyped: false,
    tag: "type",
    scanner: null,
  };
  const loaded: LoadedGrammar = {
    grammar,
    unreadNames: new Set<string>(),
    strays: [],
    isWhole: true,
    lacksDeclarations: false,
    lacksFiles: false,
  };
  const units: Unit[] = [];
  const top = gather(root, []);
  const directives = directivesOf(top);
  applyDirectives(grammar, directives, diagnostics);
  // A dialect replaces the directives of the grammar that it changes on purpose.
  const replaced = new Set([top, ...(basesOf(top).length > 0 ? units.flatMap(basesOf) : [])]);
  for (const { definitions } of units.filter((unit) => !replaced.has(unit)))
    warnOfIgnoredDirectives(definitions, directives, root, diagnostics);
  const surplus = grammar.rules[LIMITS.rules];
  if (surplus) {
    const message = `This grammar has more than ${LIMITS.rules.toLocaleString("en")} rules`;
    refuseFile(surplus.name.at, message, "split it into several parsers");
    grammar.rules = [];
  }
  return loaded;

  function refuseFile(at: Place, message: string, fix: string): void {
    diagnostics.error(at, message, fix);
    loaded.isWhole = false;
    loaded.lacksFiles = true;
  }

  function read(file: SourceFile): Definition[] {
    grammar.files.push(file);
    if (file.text.length > LIMITS.grammarLength) {
      const limit = LIMITS.grammarLength.toLocaleString("en");
      refuseFile(
        { file, start: 0, end: 0 },
        `This file is longer than ${limit} characters`,
        "split it into files joined by %import",
      );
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
  function gather(file: SourceFile, importers: SourceFile[]): Unit {
    const definitions = read(file);
    const unit: Unit = { file, definitions, imports: [], reached: new Set() };
    units.push(unit);
    for (const definition of definitions) {
      if (definition.kind === "rule" && !definition.change) grammar.rules.push(definition);
      if (definition.kind === "tokens") grammar.rules.push(...definition.rules);
    }
    for (const definition of definitions) {
      if (definition.kind !== "import") continue;
      const imported = follow(definition.path, definition.at, [...importers, file]);
      if (!imported) continue;
      unit.imports.push(imported);
      for (const own of [imported.file, ...imported.reached]) unit.reached.add(own);
    }
    for (const stray of applyChanges(unit, grammar.rules, diagnostics)) {
      grammar.rules.push(stray);
      if (!loaded.lacksFiles && !loaded.unreadNames.has(stray.name.text)) loaded.strays.push(stray);
    }
    for (const definition of definitions) {
      if (definition.kind === "code") grammar.code.push(definition.code);
    }
    return unit;
  }

  function follow(relativePath: string, at: Place, chain: SourceFile[]): Unit | void {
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
    const known = units.find((unit) => isSame(unit.file));
    if (known) return known;
    let file: SourceFile;
    try {
      file = sourceFile(path, readFile(path));
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      return refuseFile(
        at,
        `Cannot import ${path}: ${reason}`,
        "the path is relative to this file",
      );
    }
    return gather(file, chain);
  }
}
