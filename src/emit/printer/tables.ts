// The constants and types through which the printer's support code knows a grammar.

import type { Printing } from "../../analysis/layout/printing.js";
import { writtenTerms } from "../../analysis/layout/written.js";
import { groupsOf } from "../../analysis/terms/graph.js";
import { skippedBy, type Rule, type SkipMode, type Term } from "../../analysis/terms/ir.js";
import { recordsOf } from "../../analysis/tree-shapes.js";
import { isComputed, labelsOf } from "../../analysis/values/labels.js";
import { joined, js, verbatim, type Code } from "../code/code.js";
import { moduleConstant, type Declaration } from "../code/declarations.js";
import { render } from "../code/render.js";
import { docComment, stringList, stringLiteral } from "../code/text.js";
import { skipModeName } from "../tokens/skipping.js";
import { arrayOf, functionFor, inMode, OUT, calling, quoted } from "./functions.js";
import { unitsPattern } from "./patterns.js";
import { nodeSequencesOf } from "./rules.js";
import { scannerOf, type Writers } from "./values.js";

/** The names of what is declared here, whether or not a module needs it. */
export const TABLE_NAMES = `Computed Given Tag MAIN_SKIPPING START STARTS LONE_NODES NODE_PRINTERS
  SPACES MERGING LINE_TOKENS RIVALS LONG_SYMBOLS splitsWord`.split(/\s+/);

export function nodePrintersOf(writers: Writers): Map<string, string[]> {
  const sequences = writers.printing.analysis.used.flatMap((rule) =>
    nodeSequencesOf(writers, rule),
  );
  return groupsOf(
    sequences.map((own) => [
      own.result.kind === "node" ? own.result.type : "",
      writers.names.nodePrinterOf(own),
    ]),
  );
}

/** The token rules that print functions may scan with. */
export function writtenTokens({ merging, analysis }: Printing): Rule[] {
  const called = new Set(merging.tokens.flatMap((term) => (term.kind === "call" ? term.rule : [])));
  return analysis.used.filter(
    (rule) => rule.isToken && (called.has(rule) || analysis.program.starts.includes(rule)),
  );
}

export function entryTables(writers: Writers): Declaration[] {
  const { printing, names } = writers;
  const { starts } = printing.analysis.program;
  const startOf = (rule: Rule): Code => {
    const value = js`item`;
    const written = [calling(names.printerOf(rule), OUT, value)];
    if (rule.skipping === printing.mainMode) return functionFor(written, value);
    return js`(out, item) => {\n${render(inMode(rule.skipping, written))}\n}`;
  };
  const entries = starts.map(
    (rule) =>
      js`{ rule: ${quoted(rule.name)}, print: ${startOf(rule)}, skipping: ${quoted(skipModeName(rule.skipping))} }`,
  );
  const nodes = [...nodePrintersOf(writers)];
  const [first] = starts as [Rule];
  const given = new Set(printing.kinds.all(first.body).makers.map(({ kind }) => kind));
  const lone = nodes.flatMap(([type, [name = ""]]) =>
    given.has(type) ? [] : arrayOf([quoted(type), name]),
  );
  return [
    moduleConstant("START", startOf(first), "", js`Print`),
    moduleConstant(
      "LONE_NODES",
      js`new Map<string, Print>(${arrayOf(lone)})`,
      docComment(["The nodes that the start rule does not give."]),
    ),
    moduleConstant(
      "STARTS",
      arrayOf(entries),
      "",
      js`(Start & { rule: StartRule, skipping: Skipping })[]`,
    ),
    moduleConstant(
      "NODE_PRINTERS",
      js`new Map<string, Print[]>(${arrayOf(nodes.map(([type, own]) => arrayOf([quoted(type), arrayOf(own)])))})`,
    ),
    moduleConstant("MAIN_SKIPPING", quoted(skipModeName(printing.mainMode)), "", js`Skipping`),
  ];
}

export function spacingTables(printing: Printing): Declaration[] {
  const { analysis, merging, modes } = printing;
  const { program, openings, follow } = analysis;
  const spaces = modes
    .filter((mode) => printing.spaceOf(mode) !== "")
    .map((mode) => arrayOf([quoted(skipModeName(mode)), quoted(printing.spaceOf(mode))]));
  const openers = modes
    .flatMap((mode) => skippedBy(program, mode))
    .flatMap((term) => openings.first(term).terminals);
  const terms = [...writtenTerms(analysis), ...openers];
  const literals = new Set(terms.flatMap((term) => (term.kind === "literal" ? term.text : [])));
  const symbols = [...literals].filter((text) => text.length > 1 && !/^\w+$/.test(text));
  const modeOf = (term: Term): SkipMode => follow.ruleOf(term)?.skipping ?? "default";
  const scannersOf = (tokens: Term[]): Code => {
    const all = tokens.flatMap((term) => {
      if (term.kind === "call") return stringLiteral(term.rule.name);
      return term.kind === "text" ? (scannerOf(printing, term.body, modeOf(term)) ?? []) : [];
    });
    return arrayOf([...new Set(all)].map(verbatim));
  };
  const lineTokens = merging.tokens.filter(
    (term) => printing.runsToLineEnd(term) && printing.skips(modeOf(term), "\n"),
  );
  const pairs = merging.pairs.map(({ last, first }) => unitsPattern(last) + unitsPattern(first));
  const splits = program.grammar.word
    ? js`(parser: Parser, text: string, pos: number): boolean => parser.splitsWord(text, pos)`
    : js`(): boolean => false`;
  return [
    moduleConstant(
      "SPACES",
      js`new Map<Skipping, string>(${arrayOf(spaces)})`,
      docComment(["What keeps two tokens apart."]),
    ),
    moduleConstant(
      "MERGING",
      verbatim(`/${pairs.join("|") || "^$"}/`),
      docComment(["The characters between which two tokens might merge."]),
    ),
    moduleConstant(
      "RIVALS",
      scannersOf(merging.tokens),
      docComment(["The tokens that they could merge into."]),
      js`Scanner[]`,
    ),
    moduleConstant(
      "LONG_SYMBOLS",
      verbatim(wordList(symbols.toSorted())),
      docComment(["And the literals."]),
      js`string[]`,
    ),
    moduleConstant(
      "LINE_TOKENS",
      scannersOf(lineTokens),
      docComment(["Only a line break ends these."]),
      js`Scanner[]`,
    ),
    moduleConstant(
      "splitsWord",
      splits,
      "",
      program.grammar.word ? undefined : js`(parser: Parser, text: string, pos: number) => boolean`,
    ),
  ];
}

export function printTypes({ printing: { analysis } }: Writers): Declaration[] {
  const computed = [
    ...[...analysis.values.nodes.values()].flatMap(({ name, fields }) =>
      fields.flatMap((field) => (field.isComputed ? `${name}.${field.name}` : [])),
    ),
    ...recordsOf(analysis)
      .flatMap(labelsOf)
      .filter(isComputed)
      .map(({ name }) => `.${name}`),
  ];
  const union = computed.length > 0 ? joined([...new Set(computed)].map(quoted), " | ") : js`never`;
  const type = (name: string, code: Code, comment = ""): Declaration => ({
    name,
    kind: "type",
    comment: comment && docComment([comment]),
    code,
  });
  return [
    type("Computed", js`type Computed = ${union};`, "The fields that `print` ignores."),
    type("Tag", js`type Tag = "type";`),
    type(
      "Given",
      js`type Given<T> = Record<keyof Extract<AnyNode, Record<Tag, T>>, unknown>;`,
      "A node whose fields may hold anything.",
    ),
  ];
}

/** A list that stays on one line however it grows, so that adding to it changes that line alone. */
function wordList(texts: string[]): string {
  const isSplit = texts.length > 3 && !texts.some((text) => text.includes(" "));
  return isSplit ? `${stringLiteral(texts.join(" "))}.split(" ")` : stringList(texts);
}
