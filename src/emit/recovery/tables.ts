// The tables from which a tolerant parse recovers.

import type { Analysis } from "../../analysis/analyse.js";
import { isQuote } from "../../analysis/facts/brackets.js";
import type { RecoverySite, Stop } from "../../analysis/plan/recovery.js";
import { groupsOf } from "../../analysis/terms/graph.js";
import { ordinary, termsOf, type Term } from "../../analysis/terms/ir.js";
import { constantCase, subjectOf } from "../../analysis/terms/words.js";
import { joined, js, verbatim } from "../code/code.js";
import { method, moduleConstant, moduleType, type Declaration } from "../code/declarations.js";
import { returns, run } from "../code/statements.js";
import { docComment, stringList, stringLiteral } from "../code/text.js";
import type { ModuleContext } from "../context.js";
import { constantName, wordList } from "../names/constants.js";
import type { ModuleNames } from "../names/names.js";
import { scannerCall } from "../tokens/calls.js";
import { skipModeName, skipModesOf } from "../tokens/skipping.js";

const isWord = (text: string): boolean => /^[^\w]?\w/.test(text);

/** A mark in a rule with parameters has one set for all of the rule's uses. */
export function nameRecoverySets(
  { recovery, follow }: Analysis,
  names: ModuleNames,
): Map<Term, string> {
  const byPlace = groupsOf([...recovery.sites.keys()].map((mark) => [mark.at, mark]));
  const named = [...byPlace.values()].flatMap((marks) => {
    const rule = constantName(follow.ruleOf(marks[0])?.definition.name.text ?? "");
    const name = names.values.claim(
      `${rule}_RECOVERY`,
      `${rule}_${constantCase(subjectOf(marks[0]) ?? "part")}_RECOVERY`,
    );
    return marks.map((mark): [Term, string] => [mark, name]);
  });
  return new Map(named);
}

export function recoveryTables(context: ModuleContext): Declaration[] {
  const { analysis, recoverySets } = context;
  const { sites, literals, valueLiterals, pairs, quotes, tokens } = analysis.recovery;
  const tokenQuotes = tokens
    .flatMap((rule) => analysis.openings.first(rule.body).terminals)
    .flatMap((term) => (term.kind === "literal" ? term.text.charAt(0) : []));
  const allQuotes = [...new Set([...quotes, ...tokenQuotes, '"'])].filter(isQuote).toSorted();
  const sets = groupsOf([...sites].map(([mark, site]) => [recoverySets.get(mark) ?? "", site]));
  const words = literals.filter((text) => isWord(text) && !valueLiterals.includes(text));
  return [
    ...[...sets].map(([name, own]): Declaration => ({
      name,
      kind: "constant",
      isGiven: true,
      code: js`const ${name}: RecoverySet = { ${joined(propertiesOf(own))} };`,
    })),
    moduleConstant(
      "PUNCTUATION",
      wordList(literals.filter((text) => !isWord(text))),
      docComment(["What a repair may insert anywhere."]),
      js`string[]`,
    ),
    moduleConstant(
      "JOINING_WORDS",
      wordList(words),
      docComment(["What it may insert where it is expected."]),
      js`string[]`,
    ),
    moduleConstant(
      "BRACKETS",
      verbatim(`new Map<string, string>([${pairs.map(stringList).join(", ")}])`),
      docComment(["Skipping keeps these in pairs."]),
    ),
    moduleConstant(
      "QUOTES",
      verbatim(stringLiteral(allQuotes.join(""))),
      docComment(["Skipping keeps the text between these whole."]),
    ),
    tokenScannersMethod(context),
    salvagedType(context),
  ];
}

function salvagedType({ analysis, names }: ModuleContext): Declaration {
  const nodes = [...analysis.values.nodes.keys()].map((name) => names.typeOfNode(name));
  return moduleType("Salvaged", `Tolerant<${nodes.join(" | ") || "never"}>`);
}

/** The keywords that each description hides, for suggesting one after a typing slip. */
export function keywordTable({ analysis }: Pick<ModuleContext, "analysis">): Declaration | null {
  const terms = termsOf(ordinary(analysis.used));
  const keywordsIn = (parts: Term[]): string[] =>
    parts.flatMap((term) =>
      term.kind === "literal" && !term.silent && /^\w\w+$/.test(term.text) ? [term.text] : [],
    );
  if (keywordsIn(terms).length === 0) return null;
  const hidden = new Map<string, string[]>();
  for (const term of terms) {
    if (term.kind !== "described") continue;
    const keywords = [
      ...(hidden.get(term.description) ?? []),
      ...keywordsIn(analysis.openings.first(term).terminals),
    ];
    if (keywords.length > 0) hidden.set(term.description, [...new Set(keywords)]);
  }
  const entries = [...hidden].map(([description, keywords]) =>
    stringList([description, keywords.join(" ")]),
  );
  const value = verbatim(`new Map<string, string>([${entries.join(", ")}])`);
  return moduleConstant(
    "KEYWORDS",
    value,
    docComment(["The keywords that each description stands for."]),
  );
}

function tokenScannersMethod(context: ModuleContext): Declaration {
  const modes = skipModesOf(context);
  const main = modes.find((mode) => mode !== "nothing") ?? "nothing";
  const entries = context.analysis.recovery.tokens.map((rule) => {
    const key = verbatim(rule.name === "__proto__" ? '["__proto__"]' : rule.name);
    return js`${key}: (pos) => ${scannerCall(context, rule, "pos")}`;
  });
  if (context.analysis.program.grammar.scanner) entries.push(js`"": (pos) => this.matchAny(pos)`);
  const body = [
    run(js`this.pos = 0`),
    ...(modes.length > 1 ? [run(js`this.skipping = ${stringLiteral(skipModeName(main))}`)] : []),
    returns(js`{ ${joined(entries)} }`),
  ];
  const comment = docComment([
    "Goes back to the start, and gives the tokens that skipping keeps whole.",
  ]);
  return method({ name: "tokenScanners", comment, returns: js`Scanners`, body });
}

function propertiesOf(sites: RecoverySite[]) {
  const stops = (own: Stop[]) =>
    wordList([...new Set(own.map((stop) => (typeof stop === "string" ? stop : `<${stop.name}>`)))]);
  const until = sites.flatMap((site) => site.until);
  const separator = sites.find((site) => site.separator !== null)?.separator;
  return [
    js`${verbatim("before")}: ${stops(sites.flatMap(({ follow }) => follow))}`,
    until.length > 0 ? js`${verbatim("after")}: ${stops(until)}` : null,
    sites.some(({ restarts }) => restarts) ? "restarts: true" : null,
    separator ? `separator: ${stringLiteral(separator)}` : null,
    sites.some(({ isRequired }) => isRequired) ? null : "optional: true",
    sites.some(({ isShortcut }) => !isShortcut) && separator ? "isInspected: true" : null,
  ];
}
