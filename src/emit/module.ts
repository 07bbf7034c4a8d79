// Puts a module together, in the order in which a reviewer wants to read it.

import { basename } from "node:path";
import { isComparable, ordinary, termsOf } from "../analysis/terms/ir.js";
import type { Analysis } from "../analysis/analyse.js";
import { words } from "../analysis/code/keywords.js";
import type { Plan } from "../analysis/plan/plan.js";
import { js, TAG, TAG_AND_VARIABLE, verbatim } from "./code/code.js";
import { moduleConstant, moduleType, type Declaration } from "./code/declarations.js";
import { commentText } from "./code/text.js";
import type { ModuleContext } from "./context.js";
import { FORMAT_NAMES, FORMAT_TEMPLATES, formatterAddition } from "./formatter/index.js";
import { EDITOR_FUNCTIONS, EDITOR_NAMES, editorAddition, editorPieces } from "./editor/index.js";
import { Constants } from "./names/constants.js";
import { ModuleNames } from "./names/names.js";
import { entryMethod, entryTypes, hasOwnOptions, setupMethods } from "./parser/entry.js";
import { markDeclarations } from "./parser/marks.js";
import { Rules } from "./parser/rules.js";
import { PRINT_TEMPLATES, SCANNED_PRINT_TEMPLATES, printerAddition } from "./printer/index.js";
import { TABLE_NAMES } from "./printer/tables.js";
import { keywordTable, nameRecoverySets, recoveryTables } from "./recovery/tables.js";
import { STREAM_NAMES, streamDeclarations } from "./scanned/stream.js";
import { typeMatcher } from "./scanned/types.js";
import { parsingPieces, scannedPieces } from "./support/catalogue.js";
import { choose, keyOf, type Addition, type Bases, type Group } from "./support/choose.js";
import { pieceOf } from "./support/pieces.js";
import { ModulePrinter } from "./support/print-module.js";
import { lexiconTables } from "./tokens/lexicon.js";
import { skipMethods } from "./tokens/skipping.js";
import { tokenMethodsOf } from "./tokens/verbs.js";
import { scannersOf } from "./tokens/writer.js";
import { treeDeclarations } from "./tree.js";
import type { InferredTypes } from "./types/inference.js";
import { tolerantTypes } from "./types/tolerant-types.js";
import { TypeWriter } from "./types/types.js";
import { userModuleCode } from "./user-code/module-code.js";
import { walkerAddition } from "./walker.js";

/** The flags that add to a module. */
export interface Extras {
  printer?: boolean | undefined;
  walker?: boolean | undefined;
  formatter?: boolean | "alone" | undefined;
  editor?: boolean | "alone" | undefined;
}

export interface Planned {
  analysis: Analysis;
  plan: Plan;
  names: ModuleNames;
  inferred: InferredTypes;
}

const EXPORTS = [
  ...words("parse parsePrefix parseTolerant locate ParseError ParseOptions Span ErrorNode"),
];

/** The words of our own that the emitter declares, and no template does. */
const EMITTED = words(`
  Parser TolerantParser StartRules DefaultRule OwnOptions State Skipping Mark Breakable Salvaged Within ItemsAt
  LITERALS PREFIXES KEYWORDS STARTERS JOINERS STAND_INS BRACKETS QUOTES startsGap
`);
const EMITTED_MEMBERS = words(
  "parseStartRule advanceTo skipGap endsWord save reset scope setUp endOfRemark tokenScanners markedItems skips listTokens",
);
const EMITTED_FOR_TREES = words("FIELDS INTERLEAVED");

export function moduleNamesFor(analysis: Analysis, extras: Extras): ModuleNames {
  const { printer, walker, formatter, editor } = extras;
  const files = [
    ...(printer ? PRINT_TEMPLATES : []),
    ...(printer && analysis.program.grammar.scanner ? SCANNED_PRINT_TEMPLATES : []),
    ...(walker ? ["walker"] : []),
    ...(formatter ? FORMAT_TEMPLATES : []),
    ...(printer || walker ? ["nodes"] : []),
  ];
  const isScanned = analysis.program.grammar.scanner !== null;
  const offered = [
    ...parsingPieces(),
    ...(isScanned ? scannedPieces() : []),
    ...files.map(pieceOf),
    ...(editor ? editorPieces(analysis.program.grammar) : []),
  ].flat();
  const own = [
    ...offered.flatMap(({ name, owner }) => (owner === undefined ? name : [])),
    ...EMITTED,
    ...(isScanned ? words(STREAM_NAMES) : []),
    ...(printer || walker ? EMITTED_FOR_TREES : []),
    ...(printer ? TABLE_NAMES : []),
    ...(formatter ? FORMAT_NAMES : []),
    ...(editor ? EDITOR_NAMES : []),
  ];
  const members = offered.flatMap(({ name, owner }) => (owner?.endsWith("Parser") ? name : []));
  return new ModuleNames(
    analysis,
    [...new Set(own)],
    [...members, ...EMITTED_MEMBERS],
    [...(formatter === true ? ["format"] : []), ...(editor === true ? EDITOR_FUNCTIONS : [])],
  );
}

export function contextFor({ analysis, plan, names, inferred }: Planned): ModuleContext {
  const types = new TypeWriter(analysis, names, inferred.ofCode);
  return {
    analysis,
    plan,
    names,
    constants: new Constants(names, analysis),
    types,
    recoverySets: nameRecoverySets(analysis, names),
  };
}

/** The module's text, not yet formatted. */
export function emitModule(planned: Planned, extras: Extras): string {
  const context = contextFor(planned);
  const additions = [parserAddition(context, planned.inferred), ...additionsFor(context, extras)];
  const exported = new Set(additions.flatMap(({ exports }) => exports));
  const roots = additions.flatMap((addition) => addition.roots ?? []);
  const bases: Bases = new Map(additions.flatMap((addition) => addition.bases ?? []));
  const constants = context.constants.declarations();
  const chosen = chooseWithMarks(
    [...additions.flatMap(({ groups }) => groups), constants],
    [...exported, ...roots],
    bases,
  );

  const hasOwn = hasOwnOptions(context);
  const { tag } = context.analysis.program.grammar;
  const special = new Map([
    [TAG.name, tag],
    [TAG_AND_VARIABLE.name, tag === "type" ? tag : `${tag}: type`],
  ]);
  if (!hasOwn) special.set("Options", "ParseOptions");
  const nameOf = (name: string): string => special.get(name) ?? context.names.support(name);
  const printer = new ModulePrinter(chosen, bases, exported, roots, nameOf);
  const pending = new Set(
    chosen.filter(({ owner, name }) => owner === undefined && (hasOwn || name !== "Options")),
  );
  const section = (test: (declaration: Declaration) => boolean): string =>
    printer.list([...pending].filter((own) => test(own) && pending.delete(own)));
  const { imports, rest } = userModuleCode(context);
  const text = [
    headerOf(context.analysis, extras),
    imports.join("\n"),
    section(
      ({ name, kind, isGiven }) =>
        kind === "function" &&
        !isGiven &&
        exported.has(name) &&
        !["locate", "ParseError"].includes(name),
    ),
    ...context.types.declarations((rule) => rule.definition.returns?.text),
    context.recoverySets.size > 0 ? tolerantTypes(context) : "",
    section(
      ({ name, kind }) =>
        kind === "type" &&
        (exported.has(name) || /^(StartRules?|DefaultRule|(Own)?Options)$/.test(name)),
    ),
    section(({ kind }) => kind === "class"),
    section(
      ({ name, kind, isGiven }) => kind === "constant" && (isGiven === true || EMITTED.has(name)),
    ),
    section(() => true),
    // Last, so that it may call the parser as the module loads.
    ...rest,
  ];
  return `${text.filter(Boolean).join("\n\n")}\n`;
}

/** A mark holds the fields that the parser has, and saving one must not be the reason for a field. */
function chooseWithMarks(groups: Group[], roots: string[], bases: Bases): Declaration[] {
  const used = new Set(choose([...groups, markDeclarations(() => false)], roots, bases).map(keyOf));
  return choose(
    [...groups, markDeclarations((field) => used.has(`Parser.${field}`))],
    roots,
    bases,
  );
}

function parserAddition(context: ModuleContext, inferred: InferredTypes): Addition {
  const { analysis, plan, recoverySets } = context;
  const { grammar } = analysis.program;
  const recovers = recoverySets.size > 0;
  const rules = new Rules(context);
  const methods = [entryMethod(rules), ...setupMethods(context), ...rules.methods()];
  const tokens = analysis.used.filter(({ isToken }) => isToken);
  const keywords = keywordTable(context);
  const own: Declaration[] = [
    ...entryTypes(context, inferred.state),
    { name: "Parser", kind: "class", code: js`class Parser` },
    { name: "TolerantParser", kind: "class", code: js`class TolerantParser extends Parser` },
    ...methods,
    ...tokens.flatMap((rule) => [
      ...tokenMethodsOf(context, rule, rules.testedTokens.has(rule)),
      ...(grammar.scanner ? [typeMatcher(context, rule)] : scannersOf(context, rule)),
    ]),
    ...(grammar.scanner ? streamDeclarations(context, grammar.scanner) : skipMethods(context)),
    ...lexiconTables(context),
    keywords ?? moduleConstant("KEYWORDS", verbatim("new Map<string, string>()")),
    ...(recovers ? recoveryTables(rules) : []),
  ];
  const pieces = parsingPieces({
    hasSetup: grammar.setup.length > 0,
    hasScanner: grammar.scanner !== null,
    hasState: grammar.state !== null,
    hasKeywords: keywords !== null,
    ignoresCase: plan.lexicon.ignoresCase,
    hasCaseless: termsOf(ordinary(analysis.used)).some(
      (term) => isComparable(term) && term.ignoreCase,
    ),
    hasLongLiterals: !plan.lexicon.isTrivial(),
    hasPrefixes: plan.lexicon.prefixes().length > 0,
    recovers,
  });
  // Without options of the grammar's own, `Options` is printed as `ParseOptions`.
  const plainOptions = hasOwnOptions(context) ? [] : [moduleType("Options", "")];
  return {
    groups: [own, ...pieces, plainOptions],
    exports: EXPORTS,
    bases: [["TolerantParser", "Parser"]],
  };
}

function headerOf({ program }: Analysis, extras: Extras): string {
  const { files, untyped } = program.grammar;
  const flags = (["printer", "walker", "formatter", "editor"] as const)
    .map((flag) => (extras[flag] ? ` --${flag}` : ""))
    .join("");
  const header = `// Generated by gen-parser from ${commentText(basename(files[0]?.path ?? ""))}${flags && ` with${flags}`}. Do not edit.`;
  return untyped ? `${header}\n// @ts-nocheck` : header;
}

function additionsFor(
  context: ModuleContext,
  { printer = false, walker, formatter, editor }: Extras,
): Addition[] {
  return [
    ...(printer || walker
      ? [{ groups: [treeDeclarations(context), pieceOf("nodes")], exports: ["AnyNode"] }]
      : []),
    ...(printer ? [printerAddition(context)] : []),
    ...(walker ? [walkerAddition(context, printer)] : []),
    ...(formatter ? [formatterAddition(context, printer)] : []),
    ...(editor ? [editorAddition(context)] : []),
  ];
}
