// The class that prints a grammar's trees, and the tables and scanners that its support code uses.

import { childrenOf, skippedBy, type Rule, type Term } from "../../analysis/terms/ir.js";
import { isComputed, labelsOf } from "../../analysis/values/labels.js";
import { recordsOf } from "../../analysis/tree-shapes.js";
import type { ModuleContext } from "../context.js";
import { scannerCall } from "../scanners.js";
import { skipModeName, skipModesOf } from "../skipping.js";
import { table } from "../support.js";
import { chunksOf, classOf, pickChunks, type Chunk } from "../templates.js";
import { namesIn, stringList, stringLiteral } from "../code/text.js";
import { wordList, type Addition } from "../tree.js";
import { PrinterFacts } from "./facts.js";
import { printMethodsOf } from "./methods.js";
import { ignoresCase } from "./patterns.js";

/** The templates whose classes become the support members of `Printer`. */
export const PRINTER_MEMBERS = ["print/verbs", "print/search"];

/** `renamed` gives support code the names that it has in this module. */
export function printerAddition(
  context: ModuleContext,
  renamed: (chunk: Chunk) => Chunk,
): Addition {
  const { used, program } = context.analysis;
  const support = PRINTER_MEMBERS.flatMap(chunksOf).map(renamed);
  const members = support.filter(({ name }) => name.startsWith("."));
  const facts = new PrinterFacts(
    context,
    members.map(({ name }) => name.slice(1)),
  );
  const terminals = used.flatMap((rule) => (rule.isToken ? [] : writtenIn(rule.body, facts)));
  const called = new Set(terminals.flatMap((term) => (term.kind === "call" ? term.rule : [])));
  const tokens = used.filter(
    (rule) => rule.isToken && (called.has(rule) || program.starts.includes(rule)),
  );
  const printer = printerClass(facts, members);
  const writesKeywords =
    namesIn(printer).has(".example") && used.some(({ body }) => ignoresCase(body));
  const levels = used
    .filter(({ body }) => body.kind === "climb")
    .map((rule) => {
      const { constant, levels: own } = facts.levelsOf(rule);
      const comment = `The operators of ${rule.display}, tightest first.`;
      return table(context, constant, comment, ` = ${stringList(own.map(({ name }) => name))}`);
    });
  return {
    chunks: [
      scanMethod(context, tokens),
      { name: context.names.support("Printer"), file: "printer", code: printer },
      ...levels,
      ...fieldTables(context),
      ...spacingTables(facts, tokens, terminals),
      ...support.filter(({ name }) => !name.startsWith(".")),
    ],
    features: [
      ...(skipModesOf(context).length > 1 ? ["modes"] : []),
      ...(program.grammar.word ? ["word"] : []),
      ...(writesKeywords ? ["caseless"] : []),
    ],
  };
}

function printerClass(facts: PrinterFacts, support: Chunk[]): string {
  const { analysis, names } = facts.context;
  const methods = analysis.used.flatMap((rule) => printMethodsOf(facts, rule));
  const starts = analysis.program.starts.map(
    (rule) =>
      `{ rule: ${stringLiteral(rule.name)}, print: this.${facts.printerOf(rule)}, skipping: ${stringLiteral(skipModeName(rule.skipping))} }`,
  );
  const nodes = new Set(
    methods.flatMap(({ name, type }) =>
      type === null ? [] : `[this.${name}, ${stringLiteral(type)}]`,
    ),
  );
  const own = [
    {
      name: "starts",
      code: `readonly starts: ${names.support("Start")}[] = [${starts.join(", ")}];`,
    },
    {
      name: "nodeTypes",
      code: `/** The methods that write a node. Each runs after its parent's, so depth needs no stack. */\nreadonly nodeTypes = new Map<${names.support("Print")}, string>([${[...nodes].join(", ")}]);`,
    },
    ...new Map(methods.map((method) => [method.name, method])).values(),
  ];
  const picked = pickChunks(
    [...own.map(({ name, code }) => ({ name: `.${name}`, code, file: "" })), ...support],
    [".starts", ".nodeTypes", ".constructor", ".layOut", ".read", ".brackets"],
    new Set(),
  );
  return classOf(names.support("Printer"), picked);
}

/** The terms inside one whose text may come to be printed. */
function writtenIn(term: Term, facts: PrinterFacts): Term[] {
  if (term.kind === "lookahead" || !facts.canMatch(term)) return [];
  const parts = term.kind === "except" ? [term.body] : childrenOf(term);
  return [term, ...parts.flatMap((part) => writtenIn(part, facts))];
}

function scanMethod(context: ModuleContext, tokens: Rule[]): Chunk {
  const lines = [
    ...(context.analysis.program.grammar.setup.length > 0 ? ["this.scope ??= this.setUp();"] : []),
    ...tokens.map(
      (rule) =>
        `if (name === ${stringLiteral(rule.name)}) return ${scannerCall(context, rule, "pos")};`,
    ),
    `return ${context.names.support("NO_MATCH")};`,
  ];
  const parameters =
    tokens.length > 0 ? "name: string, pos: number" : "_name: string, _pos: number";
  const code = `private endOfNamed(${parameters}): number {\n${lines.join("\n")}\n}`;
  return { name: ".endOfNamed", file: "rules", code };
}

function fieldTables(context: ModuleContext): Chunk[] {
  const { analysis, names } = context;
  const shapes = [...analysis.values.nodes.values()];
  const owners = [...shapes, { name: "", sequences: recordsOf(analysis) }];
  const collected = owners.flatMap(({ name, sequences }) =>
    sequences.flatMap(labelsOf).flatMap((label) => (label.many ? `${name}.${label.name}` : [])),
  );
  const computed = [
    ...shapes.flatMap(({ name, fields }) =>
      fields.flatMap((field) => (field.isComputed ? `${name}.${field.name}` : [])),
    ),
    ...recordsOf(analysis)
      .flatMap(labelsOf)
      .filter(isComputed)
      .map(({ name }) => `.${name}`),
  ];
  const name = names.support("Computed");
  const union = [...new Set(computed)].map(stringLiteral).join(" | ") || "never";
  return [
    {
      name,
      file: "entry",
      code: `/** The fields that \`print\` ignores. */\ntype ${name} = ${union};`,
    },
    table(
      context,
      "COLLECTED",
      "The fields that are an empty array where nothing matched.",
      ` = new Set<string>(${wordList([...new Set(collected)])})`,
    ),
  ];
}

function spacingTables(facts: PrinterFacts, tokens: Rule[], terms: Term[]): Chunk[] {
  const { context } = facts;
  const skipping = context.names.support("Skipping");
  const spaces = skipModesOf(context).flatMap((mode) => {
    const texts = skippedBy(context.analysis.program, mode).map((term) =>
      facts.exampleOf(term, true),
    );
    const space = texts.find((text) => /^\s+$/.test(text)) ?? texts.find(Boolean);
    return space ? stringList([skipModeName(mode), space]) : [];
  });
  const openers = skipModesOf(context)
    .flatMap((mode) => skippedBy(context.analysis.program, mode))
    .flatMap((term) => context.analysis.openings.first(term).terminals);
  const literals = [
    ...new Set(
      [...terms, ...openers].flatMap((term) => (term.kind === "literal" ? term.text : [])),
    ),
  ];
  const symbols = literals.filter((text) => text.length > 1 && !/^\w+$/.test(text));
  const main = stringLiteral(skipModeName(facts.mainSkipping));
  return [
    table(
      context,
      "MAIN_SKIPPING",
      "What a rule skips unless it says otherwise.",
      `: ${skipping} = ${main}`,
    ),
    table(
      context,
      "SPACES",
      "What keeps two tokens apart.",
      ` = new Map<${skipping}, string>([${spaces.join(", ")}])`,
    ),
    table(
      context,
      "TOKENS",
      "The tokens that two shorter ones could be mistaken for.",
      `: string[] = ${wordList(tokens.map(({ name }) => name))}`,
    ),
    table(
      context,
      "LONG_SYMBOLS",
      "The literals that they could be mistaken for.",
      `: string[] = ${wordList(symbols.toSorted())}`,
    ),
  ];
}
