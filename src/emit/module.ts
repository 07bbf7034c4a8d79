// Puts a module together, in the order in which a reviewer wants to read it.

import { basename } from "node:path";
import type { Analysis } from "../analysis/analyse.js";
import { factsOf } from "../analysis/user-code.js";
import { Constants, type Named } from "./constants.js";
import type { Method, ModuleContext } from "./context.js";
import { entryMethod, entryTypes, hasOwnOptions, setupMethods, wordMethod } from "./entry.js";
import type { InferredTypes } from "./inference.js";
import { ModuleNames } from "./names.js";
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
import { TypeWriter } from "./types.js";

const TEMPLATES = ["api", "errors", "cursor", "matcher", "control"];
const RECOVERY_TEMPLATES = ["recovery", "tokens"];
/** Support names that the emitter declares itself. */
const EMITTED_NAMES =
  "Parser StartRules DefaultRule OwnOptions State Skipping Breakable Within KEYWORDS PUNCTUATION JOINING_WORDS BRACKETS QUOTES".split(
    " ",
  );

export function moduleNamesFor(analysis: Analysis): ModuleNames {
  const chunks = [...TEMPLATES, ...RECOVERY_TEMPLATES].flatMap(chunksOf);
  return new ModuleNames(analysis, [
    ...chunks.map(({ name }) => name).filter((name) => !name.startsWith(".")),
    ...EMITTED_NAMES,
  ]);
}

/** The module's text, not yet formatted. */
export function emitModule(
  analysis: Analysis,
  names: ModuleNames,
  inferred: InferredTypes,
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
  const chunks = pickChunks(
    [
      ...section("entry", entryTypes(context, inferred.state)),
      ...methods.map(({ name, code }) => ({ name: `.${name}`, code, file: "rules" })),
      ...section("constants", [...tables, ...context.constants.declarations()]),
      ...supportChunks(context, recovers),
    ],
    [...API_NAMES, ".constructor", ".run", ...(recovers ? [".tokenScanners"] : [])],
    new Set(Object.entries(features).flatMap(([name, isUsed]) => (isUsed ? [name] : []))),
  );

  const codeOf = (test: (chunk: Chunk) => boolean): string[] =>
    chunks.filter(test).map(({ code }) => code);
  const isMember = ({ name }: Chunk): boolean => name.startsWith(".");
  const isField = (chunk: Chunk): boolean => isMember(chunk) && !chunk.code.trimEnd().endsWith("}");
  const isApi = ({ file, name }: Chunk): boolean =>
    file === "entry" ||
    file === "unmarked" ||
    name === "parseTolerant" ||
    (file === "api" && /^(parse|parsePrefix|[A-Z]\w+)$/.test(name));
  const parser = [
    `class ${names.support("Parser")} {\n${codeOf(isField).join("\n")}`,
    ...codeOf(({ name }) => name === ".constructor"),
    ...codeOf((chunk) => isMember(chunk) && !isField(chunk) && chunk.name !== ".constructor"),
  ];
  const { imports, rest } = userModuleCode(context);
  const text = [
    headerOf(analysis),
    imports.join("\n"),
    ...types.declarations((rule) =>
      rule.definition.returns ? verbatim.hold(rule.definition.returns.text) : undefined,
    ),
    recovers ? tolerantTypes(context) : "",
    ...codeOf((chunk) => isApi(chunk) && !chunk.code.includes("export function")),
    ...codeOf((chunk) => isApi(chunk) && chunk.code.includes("export function")),
    `${parser.join("\n\n")}\n}`,
    joinedConstants(codeOf(({ file }) => file === "constants")),
    joinedConstants(
      codeOf((chunk) => !isMember(chunk) && !isApi(chunk) && chunk.file !== "constants"),
    ),
    // Last, so that it may call the parser as the module loads.
    ...rest,
  ];
  return `${verbatim.restore(text.filter(Boolean).join("\n\n"))}\n`;
}

function headerOf({ program }: Analysis): string {
  const { files, untyped } = program.grammar;
  const header = `// Generated by gen-parser from ${commentText(basename(files[0]?.path ?? ""))}. Do not edit.`;
  return untyped ? `${header}\n// @ts-nocheck` : header;
}

function section(file: string, declarations: Named[]): Chunk[] {
  return declarations.map((declaration) => ({ ...declaration, file }));
}

function supportChunks(context: ModuleContext, recovers: boolean): Chunk[] {
  const { names } = context;
  const chunks = [...TEMPLATES, ...(recovers ? RECOVERY_TEMPLATES : ["unmarked"])].flatMap(
    chunksOf,
  );
  const ownName = (name: string): string =>
    name === "Options" && !hasOwn ? "ParseOptions" : names.support(name);
  const hasOwn = hasOwnOptions(context);
  return chunks
    .filter(({ name }) => hasOwn || name !== "Options")
    .map((chunk) => ({ ...chunk, name: ownName(chunk.name), code: renamed(chunk.code, ownName) }));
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

/** One-line constants stand together; everything else has a blank line around it. */
function joinedConstants(declarations: string[]): string {
  const isShort = (code: string | undefined): boolean =>
    code !== undefined && /^const \w+ = -?\w+;$/.test(code);
  return declarations
    .map((code, index) =>
      isShort(code) && isShort(declarations[index - 1]) ? `\n${code}` : `\n\n${code}`,
    )
    .join("")
    .trim();
}
