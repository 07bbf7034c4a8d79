// The tables from which a tolerant parse recovers, and the types that tell where error nodes go.

import type { Analysis } from "../analysis/analyse.js";
import { callsIn, termsIn, type Term } from "../analysis/ir.js";
import { labelsOf } from "../analysis/labels.js";
import type { RecoverySite, Stop } from "../analysis/recovery.js";
import { constantCase, subjectOf } from "../analysis/words.js";
import type { Named } from "./constants.js";
import type { Method, ModuleContext } from "./context.js";
import type { ModuleNames } from "./names.js";

import { skipModeName, skipModesOf } from "./skipping.js";
import { docComment, stringLiteral } from "./text.js";

const list = (texts: string[]): string => `[${texts.map(stringLiteral).join(", ")}]`;
const isWord = (text: string): boolean => /^[^\w]?\w/.test(text);

export function nameRecoverySets(
  { recovery, follow }: Analysis,
  names: ModuleNames,
): Map<Term, string> {
  const named = [...recovery.sites.keys()].map((mark): [Term, string] => {
    const rule = constantCase(follow.ruleOf(mark)?.name ?? "").replace(/^(?![A-Z])/, "RULE");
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
  const table = (name: string, comment: string, rest: string): Named => {
    const own = names.support(name);
    return { name: own, code: `${docComment([comment])}\nconst ${own}${rest};` };
  };
  const tokenQuotes = tokens
    .flatMap((rule) => analysis.openings.first(rule.body).terminals)
    .flatMap((term) => (term.kind === "literal" ? term.text.charAt(0) : []));
  const allQuotes = [...new Set([...quotes, ...tokenQuotes, '"'])]
    .filter((text) => /^["'`]$/.test(text))
    .toSorted();
  return [
    ...[...sites].map(([mark, site]) => {
      const name = recoverySets.get(mark) ?? "";
      return {
        name,
        code: `const ${name}: ${names.support("RecoverySet")} = { ${propertiesOf(site).join(", ")} };`,
      };
    }),
    table(
      "PUNCTUATION",
      "What a repair may insert anywhere.",
      `: string[] = ${list(literals.filter((text) => !isWord(text)))}`,
    ),
    table(
      "JOINING_WORDS",
      "What it may insert where it is expected.",
      `: string[] = ${list(literals.filter((text) => isWord(text) && !valueLiterals.includes(text)))}`,
    ),
    table(
      "BRACKETS",
      "Skipping keeps these in pairs.",
      ` = new Map<string, string>([${pairs.map(list).join(", ")}])`,
    ),
    table(
      "QUOTES",
      "Skipping keeps the text between these whole.",
      ` = ${stringLiteral(allQuotes.join(""))}`,
    ),
  ];
}

/** The keywords that each description hides, for suggesting one after a typing slip. */
export function keywordTable({ analysis, names }: ModuleContext): Named | null {
  const terms = analysis.used.flatMap((rule) => (rule.isToken ? [] : termsIn(rule.body)));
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
  const name = names.support("KEYWORDS");
  const entries = [...hidden].map(
    ([description, keywords]) =>
      `[${stringLiteral(description)}, ${stringLiteral(keywords.join(" "))}]`,
  );
  return {
    name,
    code: `/** The keywords that each description stands for. */\nconst ${name} = new Map<string, string>([${entries.join(", ")}]);`,
  };
}

export function tokenScannersMethod(context: ModuleContext): Method {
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
  return { name: "tokenScanners", rule: null, code };
}

export function tolerantTypes({
  analysis,
  names,
}: Pick<ModuleContext, "analysis" | "names">): string {
  const places = new Set<string>();
  for (const { name, sequences } of analysis.values.nodes.values()) {
    for (const label of sequences.flatMap(labelsOf)) {
      const { whole, items } = analysis.recovery.breakageOf(label);
      const isComputed = label.binds.every(({ body }) => body.kind === "compute");
      const isMixed = label.binds.some((bind) => analysis.recovery.hidesErrors(bind));
      if ((whole && !isComputed) || isMixed) places.add(`${name}.${label.name}`);
      if (items || isMixed) places.add(`${name}.${label.name}[]`);
    }
  }
  const { starts } = analysis.program;
  if (
    starts.some(
      ({ body }) => analysis.recovery.mayListErrors(body) || analysis.recovery.hidesErrors(body),
    )
  )
    places.add("[]");
  const [breakable, mapped] = [names.support("Breakable"), names.support("Within")];
  // A mapped type is worked out at once, which never ends for an array or tuple that holds itself.
  const items = names.support("ItemsAt");
  const inner = (type: string): string => `Tolerant<${type}, ${items}<At>>`;
  const tuples = tupleLengths(analysis).map((length) => {
    const holes = Array.from({ length }, (_, index) => index);
    return `T extends [${holes.map(() => "unknown").join(", ")}] ? [${holes.map((index) => inner(`T[${index}]`)).join(", ")}] :`;
  });
  return `/** The fields, and the items of fields, that may be an error node. */
type ${breakable} = ${[...places].map(stringLiteral).join(" | ") || "never"};

/** A value as \`parseTolerant\` gives it. */
export type Tolerant<T, At extends string = ""> = ${mapped}<T, At> | (At extends ${breakable} ? ErrorNode : never);

type ${items}<At extends string> = At extends \`\${string}[]\` ? At : \`\${At}[]\`;

type ${mapped}<T, At extends string> = T extends { type: infer Name extends string } & Span
  ? { [Key in keyof T]: Tolerant<T[Key], \`\${Name}.\${Key & string}\`> }
  : ${tuples.join(" ")} T extends unknown[]
    ? number extends T["length"] ? ${inner("T[number]")}[] : { [Index in keyof T]: ${inner("T[Index]")} }
    : T extends { [key: string]: unknown }
      ? { [Key in keyof T]: Tolerant<T[Key], At> }
      : T;`;
}

function tupleLengths({ used }: Analysis): number[] {
  const lengths = used
    .flatMap((rule) => (rule.isToken ? [] : termsIn(rule.body)))
    .filter((term) => term.kind === "sequence" && callsIn(term).some(({ rule }) => !rule.isToken))
    .map((term) =>
      term.kind === "sequence" && term.result.kind === "items" ? term.result.indexes.length : 0,
    );
  return [...new Set(lengths)].filter((length) => length > 1).toSorted((a, b) => a - b);
}

function propertiesOf({ follow, until, restarts, separator, isRequired }: RecoverySite): string[] {
  const stops = (own: Stop[]): string =>
    list(own.map((stop) => (typeof stop === "string" ? stop : `<${stop.name}>`)));
  return [
    `before: ${stops(follow)}`,
    ...(until.length > 0 ? [`after: ${stops(until)}`] : []),
    ...(restarts ? ["restarts: true"] : []),
    ...(separator === null ? [] : [`separator: ${stringLiteral(separator)}`]),
    ...(isRequired ? [] : ["optional: true"]),
  ];
}
