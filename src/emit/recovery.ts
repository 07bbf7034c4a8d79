// The tables from which a tolerant parse recovers.

import type { Analysis } from "../analysis/analyse.js";
import { isQuote } from "../analysis/facts/brackets.js";
import { ordinary, termsOf, type Term } from "../analysis/terms/ir.js";
import type { RecoverySite, Stop } from "../analysis/plan/recovery.js";
import { constantCase, subjectOf } from "../analysis/terms/words.js";
import { constantName, type Named } from "./constants.js";
import type { ModuleContext } from "./context.js";
import type { ModuleNames } from "./names/names.js";
import { skipModeName, skipModesOf } from "./skipping.js";
import { table } from "./support.js";
import { stringList, stringLiteral } from "./code/text.js";

const isWord = (text: string): boolean => /^[^\w]?\w/.test(text);

export function nameRecoverySets(
  { recovery, follow }: Analysis,
  names: ModuleNames,
): Map<Term, string> {
  const named = [...recovery.sites.keys()].map((mark): [Term, string] => {
    const rule = constantName(follow.ruleOf(mark)?.name ?? "");
    return [
      mark,
      names.values.claim(
        `${rule}_RECOVERY`,
        `${rule}_${constantCase(subjectOf(mark) ?? "part")}_RECOVERY`,
      ),
    ];
  });
  return new Map(named);
}

export function recoveryTables(context: ModuleContext): Named[] {
  const { analysis, names, recoverySets } = context;
  const { sites, literals, valueLiterals, pairs, quotes, tokens } = analysis.recovery;
  const tokenQuotes = tokens
    .flatMap((rule) => analysis.openings.first(rule.body).terminals)
    .flatMap((term) => (term.kind === "literal" ? term.text.charAt(0) : []));
  const allQuotes = [...new Set([...quotes, ...tokenQuotes, '"'])].filter(isQuote).toSorted();
  return [
    ...[...sites].map(([mark, site]) => {
      const name = recoverySets.get(mark) ?? "";
      return {
        name,
        code: `const ${name}: ${names.support("RecoverySet")} = { ${propertiesOf(site).join(", ")} };`,
      };
    }),
    table(
      context,
      "PUNCTUATION",
      "What a repair may insert anywhere.",
      `: string[] = ${stringList(literals.filter((text) => !isWord(text)))}`,
    ),
    table(
      context,
      "JOINING_WORDS",
      "What it may insert where it is expected.",
      `: string[] = ${stringList(literals.filter((text) => isWord(text) && !valueLiterals.includes(text)))}`,
    ),
    table(
      context,
      "BRACKETS",
      "Skipping keeps these in pairs.",
      ` = new Map<string, string>([${pairs.map(stringList).join(", ")}])`,
    ),
    table(
      context,
      "QUOTES",
      "Skipping keeps the text between these whole.",
      ` = ${stringLiteral(allQuotes.join(""))}`,
    ),
  ];
}

/** The keywords that each description hides, for suggesting one after a typing slip. */
export function keywordTable(context: ModuleContext): Named | null {
  const { analysis } = context;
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
  const entries = [...hidden].map(
    ([description, keywords]) =>
      `[${stringLiteral(description)}, ${stringLiteral(keywords.join(" "))}]`,
  );
  return table(
    context,
    "KEYWORDS",
    "The keywords that each description stands for.",
    ` = new Map<string, string>([${entries.join(", ")}])`,
  );
}

export function tokenScannersMethod(context: ModuleContext): Named {
  const { analysis, names } = context;
  const modes = skipModesOf(context);
  const main = modes.find((mode) => mode !== "nothing") ?? "nothing";
  const skipping =
    modes.length > 1 ? `this.skipping = ${stringLiteral(skipModeName(main))};\n` : "";
  const entries = analysis.recovery.tokens.map((rule) => {
    const method = `this.${names.methodOf(rule)}`;
    const key = rule.name === "__proto__" ? '["__proto__"]' : rule.name;
    return `${key}: ${rule.grows ? `(pos) => this.growToken(${method}, pos)` : method}`;
  });
  const code = `/** Goes back to the start, and gives the tokens that skipping keeps whole. */\ntokenScanners(): ${names.support("Scanners")} {\nthis.pos = 0;\n${skipping}return { ${entries.join(", ")} };\n}`;
  return { name: "tokenScanners", code };
}

function propertiesOf({ follow, until, restarts, separator, isRequired }: RecoverySite): string[] {
  const stops = (own: Stop[]): string =>
    stringList(own.map((stop) => (typeof stop === "string" ? stop : `<${stop.name}>`)));
  return [
    `before: ${stops(follow)}`,
    ...(until.length > 0 ? [`after: ${stops(until)}`] : []),
    ...(restarts ? ["restarts: true"] : []),
    ...(separator === null ? [] : [`separator: ${stringLiteral(separator)}`]),
    ...(isRequired ? [] : ["optional: true"]),
  ];
}
