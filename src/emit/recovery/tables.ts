// The tables from which a tolerant parse recovers.

import type { Analysis } from "../../analysis/analyse.js";
import { isQuote } from "../../analysis/facts/brackets.js";
import type { RecoverySite, Stop } from "../../analysis/plan/recovery.js";
import { groupsOf } from "../../analysis/terms/graph.js";
import { findVocabulary } from "../../analysis/plan/vocabulary.js";
import { childrenOf, ordinary, termsOf, type Rule, type Term } from "../../analysis/terms/ir.js";
import { constantCase, subjectOf } from "../../analysis/terms/words.js";
import { call, joined, js, verbatim, type Code } from "../code/code.js";
import { method, moduleConstant, moduleType, type Declaration } from "../code/declarations.js";
import { returns, run } from "../code/statements.js";
import { docComment, stringList, stringLiteral } from "../code/text.js";
import type { ModuleContext } from "../context.js";
import { constantName, wordList } from "../names/constants.js";
import type { ModuleNames } from "../names/names.js";
import type { Rules } from "../parser/rules.js";
import { scannerCall } from "../tokens/calls.js";
import { skipModeName, skipModesOf } from "../tokens/skipping.js";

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

export function recoveryTables(rules: Rules): Declaration[] {
  const { context } = rules;
  const { analysis, recoverySets } = context;
  const { sites, quotes, tokens } = analysis.recovery;
  const { starters, joiners, standIns, pairs } = findVocabulary(analysis);
  const tokenQuotes = tokens
    .flatMap((rule) => analysis.openings.first(rule.body).terminals)
    .flatMap((term) => (term.kind === "literal" ? term.text.charAt(0) : []));
  const allQuotes = [...new Set([...quotes, ...tokenQuotes, '"'])].filter(isQuote).toSorted();
  const sets = groupsOf([...sites].map(([mark, site]) => [recoverySets.get(mark) ?? "", site]));
  const table = (name: string, comment: string, value: Code): Declaration =>
    moduleConstant(name, value, docComment([comment]));
  const brackets = pairs.map(([opener, rest]) => `[${stringLiteral(opener)}, ${stringList(rest)}]`);
  return [
    ...[...sets].map(([name, own]): Declaration => ({
      name,
      kind: "constant",
      isGiven: true,
      code: js`const ${name}: RecoverySet = { ${joined(propertiesOf(own))} };`,
    })),
    table(
      "STARTERS",
      "The literals that can begin a marked item.",
      js`new Set<string>(${wordList(starters)})`,
    ),
    table("JOINERS", "Those that cannot.", js`new Set<string>(${wordList(joiners)})`),
    table(
      "STAND_INS",
      "A text for each token, and for the operators of a description.",
      verbatim(`new Map<string, string>([${standIns.map(stringList).join(", ")}])`),
    ),
    table(
      "BRACKETS",
      "What each opener waits for, last first.",
      verbatim(`new Map<string, string[]>([${brackets.join(", ")}])`),
    ),
    table(
      "QUOTES",
      "Skipping keeps the text between these whole.",
      verbatim(stringLiteral(allQuotes.join(""))),
    ),
    tokenScannersMethod(context),
    markedItemsMethod(rules),
    salvagedType(context),
  ];
}

/** The rules that marks call, for salvaging. One with parameters has no method of its own. */
function markedItemsMethod(rules: Rules): Declaration {
  const { plan } = rules.context;
  const called = (term: Term): Rule[] => {
    if (term.kind === "call") return [term.rule];
    const isWrapper = ["choice", "bind", "described", "skipping"].includes(term.kind);
    return isWrapper ? childrenOf(term).flatMap(called) : [];
  };
  const marks = termsOf(ordinary(plan.used)).filter((term) => term.kind === "recover");
  const items = ordinary([...new Set(marks.flatMap(({ body }) => called(body)))]);
  const isMixed = skipModesOf(rules.context).length > 1;
  const parsers = items
    .filter(({ definition }) => definition.parameters.length === 0)
    .map((rule) => {
      const parse = js`() => ${call(rules.methodOf(rule))}`;
      const mode = stringLiteral(skipModeName(rule.skipping));
      return isMixed ? js`() => this.withSkipping(${mode}, ${parse})` : parse;
    });
  const body = [returns(js`[${joined(parsers)}]`)];
  return method({ name: "markedItems", returns: "(() => unknown)[]", body });
}

function salvagedType({ analysis, names }: ModuleContext): Declaration {
  const nodes = [...analysis.values.nodes.keys()].map((name) => names.typeOfNode(name));
  return moduleType("Salvaged", nodes.length > 0 ? `Tolerant<${nodes.join(" | ")}>` : "Span");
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
  const entries = context.analysis.program.grammar.scanner
    ? [js`(pos) => this.matchAny(pos)`]
    : context.analysis.recovery.tokens.map(
        (rule) => js`(pos) => ${scannerCall(context, rule, "pos")}`,
      );
  const body = [
    run(js`this.pos = 0`),
    ...(modes.length > 1 ? [run(js`this.skipping = ${stringLiteral(skipModeName(main))}`)] : []),
    returns(js`[${joined(entries)}]`),
  ];
  const comment = docComment([
    "Goes back to the start, and gives the tokens that skipping keeps whole.",
  ]);
  return method({ name: "tokenScanners", comment, returns: "((pos: number) => number)[]", body });
}

function propertiesOf(sites: RecoverySite[]) {
  const stops = (own: Stop[]) =>
    wordList([...new Set(own.filter((stop) => typeof stop === "string"))]);
  // Where a token may follow, skipping tries to end before each one.
  const hasToken = sites.some(({ follow, until }) =>
    [...follow, ...until].some((stop) => typeof stop !== "string"),
  );
  const until = sites.flatMap((site) => site.until).filter((stop) => typeof stop === "string");
  const separator = sites.find((site) => site.separator !== null)?.separator;
  return [
    js`${verbatim("before")}: ${stops(sites.flatMap(({ follow }) => follow))}`,
    until.length > 0 ? js`${verbatim("after")}: ${stops(until)}` : null,
    hasToken || sites.some(({ restarts }) => restarts) ? "restarts: true" : null,
    separator ? `separator: ${stringLiteral(separator)}` : null,
    sites.some(({ isShortcut }) => !isShortcut) && separator ? "isInspected: true" : null,
  ];
}
