// Puts a module together, in the order in which a reviewer wants to read it.

import { basename } from "node:path";
import type { Analysis } from "../analysis/analyse.js";
import { Constants, type Named } from "./constants.js";
import type { ModuleContext } from "./context.js";
import { entryMethod, entryTypes, hasOwnOptions, setupMethods } from "./entry.js";
import type { InferredTypes } from "./inference.js";
import { userModuleCode } from "./module-code.js";
import { ModuleNames } from "./names.js";
import { printerAddition } from "./printer/index.js";
import { keywordTable, nameRecoverySets, recoveryTables, tokenScannersMethod } from "./recovery.js";
import { API_NAMES } from "./reserved.js";
import { methodsOf } from "./rules/methods.js";
import { tokenMethodsOf } from "./rules/tokens.js";
import { scannersOf } from "./scanners.js";
import { gapStartMethod, skipMethods, wordMethod } from "./skipping.js";
import { renamerFor, supportChunks, type Extras } from "./support.js";
import { pickChunks, type Chunk } from "./templates.js";
import { commentText, Verbatim } from "./text.js";
import { tolerantTypes } from "./tolerant-types.js";
import { treeChunks, type Addition } from "./tree.js";
import { TypeWriter } from "./types.js";
import { walkerAddition } from "./walker.js";

/** The module's text, not yet formatted. */
export function emitModule(
  analysis: Analysis,
  names: ModuleNames,
  inferred: InferredTypes,
  extras: Extras,
): string {
  const { grammar } = analysis.program;
  const context = contextFor(analysis, names, inferred);
  const { types, verbatim, recoverySets } = context;
  const recovers = recoverySets.size > 0;

  const gapStart = gapStartMethod(context);
  const methods: Named[] = [
    entryMethod(context),
    ...setupMethods(context),
    ...analysis.used.flatMap((rule) =>
      rule.isToken
        ? [...scannersOf(context, rule), ...tokenMethodsOf(context, rule)]
        : methodsOf(context, rule),
    ),
    ...skipMethods(context),
    ...gapStart,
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
    gapStart: gapStart.length > 0,
  };
  const additions = additionsFor(context, extras);
  const chunks = pickChunks(
    [
      ...section("entry", entryTypes(context, inferred.state)),
      ...methods.map(({ name, code }) => ({ name: `.${name}`, code, file: "rules" })),
      ...section("constants", [...tables, ...context.constants.declarations()]),
      ...additions.flatMap((addition) => addition.chunks),
      ...supportChunks(recovers, extras)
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
  const isConstant = ({ file }: Chunk): boolean => file === "constants";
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

export function contextFor(
  analysis: Analysis,
  names: ModuleNames,
  inferred: InferredTypes,
): ModuleContext {
  const types = new TypeWriter(analysis, names, inferred.ofCode);
  const recoverySets = nameRecoverySets(analysis, names);
  const constants = new Constants(names, analysis);
  return { analysis, names, constants, types, verbatim: new Verbatim(), recoverySets };
}
