// Puts a module together, in the order in which a reviewer wants to read it.

import { basename } from "node:path";
import type { Analysis } from "../analysis/analyse.js";
import { factsOf } from "../analysis/user-code.js";
import { Constants, type Named } from "./constants.js";
import type { Method, ModuleContext } from "./context.js";
import { entryMethod, entryTypes, hasOwnOptions, setupMethods, wordMethod } from "./entry.js";
import type { InferredTypes } from "./inference.js";
import { ModuleNames } from "./names.js";
import { PRINTER_MEMBERS, printerAddition } from "./printer/index.js";
import {
  keywordTable,
  nameRecoverySets,
  recoveryTables,
  tokenScannersMethod,
  tolerantTypes,
} from "./recovery.js";
import { API_NAMES } from "./reserved.js";
import { methodsOf } from "./rules/methods.js";
import { tokenMethodsOf } from "./rules/tokens.js";
import { scannersOf } from "./scanners.js";
import { skipMethods } from "./skipping.js";
import { chunksOf, pickChunks, type Chunk } from "./templates.js";
import { commentText, mapNames, Verbatim } from "./text.js";
import { treeChunks, type Addition } from "./tree.js";
import { TypeWriter } from "./types.js";
import { walkerAddition } from "./walker.js";

/** The flags that add to a module. */
export interface Extras {
  printer?: boolean | undefined;
  walker?: boolean | undefined;
}

const TEMPLATES = ["api", "errors", "cursor", "matcher", "control"];
const RECOVERY_TEMPLATES = ["recovery", "tokens"];
const PRINTER_TEMPLATES = ["print", "lexer", "parts", "draft", "original", "precedent"].map(
  (file) => `print/${file}`,
);
/** Support names that the emitter declares itself. */
const EMITTED_NAMES =
  "Parser StartRules DefaultRule OwnOptions State Skipping Breakable Within ItemsAt KEYWORDS PUNCTUATION JOINING_WORDS BRACKETS QUOTES".split(
    " ",
  );

const EMITTED_FOR_PRINTER = "Printer Computed COLLECTED MAIN_SKIPPING SPACES TOKENS LONG_SYMBOLS";

export function moduleNamesFor(analysis: Analysis, extras: Extras): ModuleNames {
  const { printer, walker } = extras;
  const files = [...TEMPLATES, ...RECOVERY_TEMPLATES, ...extraTemplates(extras)];
  const chunks = [...files, ...(printer ? PRINTER_MEMBERS : [])].flatMap(chunksOf);
  return new ModuleNames(analysis, [
    ...chunks.map(({ name }) => name).filter((name) => !name.startsWith(".")),
    ...EMITTED_NAMES,
    ...(printer || walker ? ["FIELDS", "INTERLEAVED"] : []),
    ...(printer ? EMITTED_FOR_PRINTER.split(" ") : []),
  ]);
}

function extraTemplates({ printer, walker }: Extras): string[] {
  return [
    ...(printer ? PRINTER_TEMPLATES : []),
    ...(walker ? ["walker"] : []),
    ...(printer || walker ? ["nodes"] : []),
  ];
}

/** The module's text, not yet formatted. */
export function emitModule(
  analysis: Analysis,
  names: ModuleNames,
  inferred: InferredTypes,
  extras: Extras,
): string {
  const { grammar } = analysis.program;
  const verbatim = new Verbatim();
  const types = new TypeWriter(analysis, names, inferred.ofCode);
  const recoverySets = nameRecoverySets(analysis, names);
  const context: ModuleContext = {
    analysis,
    names,
    constants: new Constants(names, analysis),
    types,
    verbatim,
    recoverySets,
  };
  const recovers = recoverySets.size > 0;

  const methods: Method[] = [
    entryMethod(context),
    ...setupMethods(context),
    ...analysis.used.flatMap((rule) =>
      rule.isToken
        ? [...scannersOf(context, rule), ...tokenMethodsOf(context, rule)]
        : methodsOf(context, rule),
    ),
    ...skipMethods(context),
    ...wordMethod(context),
    ...(recovers ? [tokenScannersMethod(context)] : []),
  ];
  const keywords = keywordTable(context);
  const tables = [...(recovers ? recoveryTables(context) : []), ...(keywords ? [keywords] : [])];
  const features = {
    recovery: recovers,
    state: grammar.state !== null,
    setup: grammar.setup.length > 0,
    keywords: keywords !== null,
  };
  const additions = additionsFor(context, extras);
  const chunks = pickChunks(
    [
      ...section("entry", entryTypes(context, inferred.state)),
      ...methods.map(({ name, code }) => ({ name: `.${name}`, code, file: "rules" })),
      ...section("constants", [...tables, ...context.constants.declarations()]),
      ...additions.flatMap((addition) => addition.chunks),
      ...[
        ...TEMPLATES,
        ...(recovers ? RECOVERY_TEMPLATES : ["unmarked"]),
        ...extraTemplates(extras),
      ]
        .flatMap(chunksOf)
        .filter(({ name }) => name !== "Options" || hasOwnOptions(context))
        .map(renamerFor(context)),
    ],
    [...API_NAMES, ".constructor", ".run", ...(recovers ? [".tokenScanners"] : [])],
    new Set([
      ...Object.entries(features).flatMap(([name, isUsed]) => (isUsed ? [name] : [])),
      ...additions.flatMap((addition) => addition.features),
    ]),
  );

  const codeOf = (test: (chunk: Chunk) => boolean): string[] =>
    chunks.filter(test).map(({ code }) => code);
  const isMember = ({ name }: Chunk): boolean => name.startsWith(".");
  const isField = (chunk: Chunk): boolean => isMember(chunk) && !chunk.code.trimEnd().endsWith("}");
  const isApi = ({ file, name }: Chunk): boolean =>
    file === "entry" ||
    file === "unmarked" ||
    ["parseTolerant", "print", "Printable", "Visitor"].includes(name) ||
    (file === "api" && /^(parse|parsePrefix|[A-Z]\w+)$/.test(name));
  const isConstant = ({ file }: Chunk): boolean => file === "constants" || file === "tables";
  const parser = [
    `class ${names.support("Parser")} {\n${codeOf(isField).join("\n")}`,
    ...codeOf(({ name }) => name === ".constructor"),
    ...codeOf((chunk) => isMember(chunk) && !isField(chunk) && chunk.name !== ".constructor"),
  ];
  const { imports, rest } = userModuleCode(context);
  const text = [
    headerOf(analysis, extras),
    imports.join("\n"),
    ...types.declarations((rule) =>
      rule.definition.returns ? verbatim.hold(rule.definition.returns.text) : undefined,
    ),
    recovers ? tolerantTypes(context) : "",
    ...codeOf((chunk) => isApi(chunk) && !chunk.code.includes("export function")),
    ...codeOf((chunk) => isApi(chunk) && chunk.code.includes("export function")),
    `${parser.join("\n\n")}\n}`,
    ...codeOf(({ file }) => file === "printer"),
    joinedConstants(codeOf(isConstant)),
    joinedConstants(
      codeOf(
        (chunk) =>
          !isMember(chunk) && !isApi(chunk) && !isConstant(chunk) && chunk.file !== "printer",
      ),
    ),
    // Last, so that it may call the parser as the module loads.
    ...rest,
  ];
  return `${verbatim.restore(text.filter(Boolean).join("\n\n"))}\n`;
}

function headerOf({ program }: Analysis, { printer, walker }: Extras): string {
  const { files, untyped } = program.grammar;
  const flags = (printer ? " --printer" : "") + (walker ? " --walker" : "");
  const header = `// Generated by gen-parser from ${commentText(basename(files[0]?.path ?? ""))}${flags && ` with${flags}`}. Do not edit.`;
  return untyped ? `${header}\n// @ts-nocheck` : header;
}

function section(file: string, declarations: Named[]): Chunk[] {
  return declarations.map((declaration) => ({ ...declaration, file }));
}

function additionsFor(context: ModuleContext, { printer = false, walker }: Extras): Addition[] {
  return [
    ...(printer || walker ? [{ chunks: treeChunks(context), features: [] }] : []),
    ...(printer ? [printerAddition(context, renamerFor(context))] : []),
    ...(walker ? [walkerAddition(context, printer)] : []),
  ];
}

/** Gives support code the names that it has in this module. */
function renamerFor(context: ModuleContext): (chunk: Chunk) => Chunk {
  const hasOwn = hasOwnOptions(context);
  const ownName = (name: string): string =>
    name === "Options" && !hasOwn ? "ParseOptions" : context.names.support(name);
  return (chunk) => ({ ...chunk, name: ownName(chunk.name), code: renamed(chunk.code, ownName) });
}

/** Only whole declarations are renamed; a property or local of the same name keeps its own. */
function renamed(code: string, ownName: (name: string) => string): string {
  return mapNames(code, (name) => (name.startsWith(".") ? name : ownName(name)));
}

/** %code, with the imports and types that %setup cannot hold, and every import first. */
function userModuleCode({ analysis, verbatim }: ModuleContext): {
  imports: string[];
  rest: string[];
} {
  const { code: blocks, setup } = analysis.program.grammar;
  const imports = new Set<string>();
  const rest: string[] = [];
  for (const code of [...blocks, ...setup]) {
    let remaining = blocks.includes(code) ? code.text : "";
    const hoisted: string[] = [];
    for (const { start, end } of factsOf(code, true).moduleStatements.toReversed()) {
      const statement = code.text.slice(start, end);
      const isImport = /^import\b/.test(statement);
      if (isImport) remaining = remaining.slice(0, start) + remaining.slice(end);
      if (isImport || setup.includes(code)) hoisted.unshift(statement);
    }
    for (const statement of hoisted) {
      if (/^import\b/.test(statement)) imports.add(statement);
      else rest.push(statement);
    }
    if (remaining.trim() !== "") rest.push(remaining.trim());
  }
  return {
    imports: [...imports].map((text) => verbatim.hold(text)),
    rest: rest.map((text) => verbatim.hold(text)),
  };
}

/** Plain constants of one kind stand together; everything else has a blank line around it. */
function joinedConstants(declarations: string[]): string {
  const kindOf = (code = ""): string | undefined =>
    /^const \w+ = (\[|\w+\(|-?\w+;$)/.exec(code)?.[1]?.slice(-1);
  return declarations
    .map((code, index) =>
      kindOf(code) && kindOf(code) === kindOf(declarations[index - 1])
        ? `\n${code}`
        : `\n\n${code}`,
    )
    .join("")
    .trim();
}
