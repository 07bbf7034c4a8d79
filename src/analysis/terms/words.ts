// English for characters, from which readable names are made.

import type { Term } from "./ir.js";

const CHAR_NAMES: Record<string, string> = {
  "\0": "nul",
  "\t": "tab",
  "\n": "line feed",
  "\v": "vertical tab",
  "\f": "form feed",
  "\r": "carriage return",
  " ": "space",
  "!": "exclamation",
  '"': "quote",
  "#": "hash",
  $: "dollar",
  "%": "percent",
  "&": "ampersand",
  "'": "apostrophe",
  "(": "left paren",
  ")": "right paren",
  "*": "star",
  "+": "plus",
  ",": "comma",
  "-": "minus",
  ".": "dot",
  "/": "slash",
  ":": "colon",
  ";": "semicolon",
  "<": "less than",
  "=": "equals",
  ">": "greater than",
  "?": "question",
  "@": "at sign",
  "[": "left bracket",
  "\\": "backslash",
  "]": "right bracket",
  "^": "caret",
  _: "underscore",
  "`": "backtick",
  "{": "left brace",
  "|": "bar",
  "}": "right brace",
  "~": "tilde",
};
const DIGIT_NAMES = "zero one two three four five six seven eight nine".split(" ");

/** Lower-case words for an ASCII character that has a common name. */
export function charName(char: string): string | undefined {
  if (/^[a-z]$/.test(char)) return `lower ${char}`;
  if (/^[A-Z]$/.test(char)) return `upper ${char.toLowerCase()}`;
  return /^\d$/.test(char) ? DIGIT_NAMES[Number(char)] : CHAR_NAMES[char];
}

/** Words for any text: `"else if"` gives `else if`, and `"+="` gives `plus equals`. */
export function wordsFor(text: string): string {
  const parts = text.match(/[A-Za-z]+|[^]/gu) ?? [];
  const words = parts.map((part) => (/[A-Za-z]/.test(part) ? part : (charName(part) ?? "symbol")));
  return words.join(" ") || "nothing";
}

export function pascalCase(words: string): string {
  const parts = words.split(/[^A-Za-z0-9]+/).filter(Boolean);
  return parts.map((part) => part.charAt(0).toUpperCase() + part.slice(1)).join("");
}

export function camelCase(words: string): string {
  return pascalCase(words).replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (start) => start.toLowerCase());
}

export function constantCase(words: string): string {
  return pascalCase(words)
    .replace(/([a-z0-9])(?=[A-Z])|([A-Z])(?=[A-Z][a-z])/g, "$&_")
    .toUpperCase();
}

/** The rule or literal with which a term begins, to name things after. */
export function subjectOf(term: Term): string | null {
  if (term.kind === "call") return term.rule.name;
  if (term.kind === "literal") return wordsFor(term.text);
  const first = term.kind === "sequence" ? term.items[0] : "body" in term ? term.body : undefined;
  return first ? subjectOf(first) : null;
}
