// Guesses what a token is from its text, its rule's name and the field that it fills.

import type { Context, Highlight } from "./module.js";

/** These are among the protocol's standard names, which every theme colours. */
export const COLOURS = [
  "keyword",
  "operator",
  "comment",
  "string",
  "number",
  "regexp",
  "variable",
  "property",
  "parameter",
  "function",
  "type",
] as const;

export type Colour = (typeof COLOURS)[number];

const BY_TOKEN: [Colour, RegExp][] = [
  ["comment", /^(comment|doc)$/],
  ["regexp", /^(regexp?)$/],
  ["string", /^(string|str|text|char|chars|quoted|heredoc|url)$/],
  ["number", /^(number|num|numeral|int|integer|float|decimal|digits?|hex)$/],
  ["keyword", /^(keyword|bool|boolean)$/],
  ["operator", /^(op|operator)$/],
  ["type", /^type$/],
];

const BY_ROLE: [Colour, RegExp][] = [
  ["function", /^(callee|function|func|fn|method|procedure|call|rpc)$/],
  ["parameter", /^(params?|parameters?)$/],
  ["property", /^(keys?|property|field|member|attribute|column)$/],
  ["type", /^(type|class|struct|interface|enum|message|table)$/],
];

/** Null for what is best left plain, as brackets and commas are. */
export function colourOf({ kind, name, context }: Highlight, text: string): Colour | null {
  if (kind === "keyword" || kind === "comment") return kind;
  if (kind === "error" || /^[\s()[\]{},;:.]+$/.test(text)) return null;
  if (/^[A-Za-z]{0,2}["'`]/.test(text))
    return roleOf(context) === "property" ? "property" : "string";
  if (kind === "punctuation") return "operator";
  if (/^[-+]?\.?\d/.test(text)) return "number";
  const named = lookUp(BY_TOKEN, name);
  return named ?? (/[\p{L}_$]/u.test(text) ? (roleOf(context) ?? "variable") : "operator");
}

/**
 * A field says most, as `callee` does. One like `name` leaves it to its node, and a node that only
 * wraps a token leaves it to the field that it fills.
 */
function roleOf(context: Context | null): Colour | null {
  if (!context) return null;
  const { node, field, parent } = context;
  const isName = /^(name|id|ident|identifier)$/i.test(field ?? "");
  const own = lookUp(BY_ROLE, field ?? "") ?? (isName ? lookUp(BY_ROLE, node) : null);
  const isWrapper = /name|ident|^id$|^var|^string|^symbol|^word|^ref/i.test(node);
  return own ?? (isWrapper ? roleOf(parent) : null);
}

const wordsOfName = new Map<string, string[]>();

/** Goes by the words of a name, the last first: "Function" and "Type" in `FunctionType`. */
function lookUp(table: [Colour, RegExp][], name: string): Colour | null {
  let words = wordsOfName.get(name);
  if (!words) {
    words = (name.match(/[A-Z]?[a-z]+|[A-Z]+/g) ?? []).map((word) => word.toLowerCase()).reverse();
    wordsOfName.set(name, words);
  }
  for (const word of words)
    for (const [colour, pattern] of table) if (pattern.test(word)) return colour;
  return null;
}
