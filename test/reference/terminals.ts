// Literals and classes. Each gives the text that it matches at the start of `rest`.
import type { Of } from "./grammar.js";

export function matchLiteral(e: Of<"literal">, rest: string, word?: string): string | undefined {
  const text = rest.slice(0, e.text.length);
  const same = e.ignoreCase ? text.toLowerCase() === e.text.toLowerCase() : text === e.text;
  if (!same) return undefined;
  const isWord = (from: string): boolean =>
    word !== undefined && matchClass(word, from) !== undefined;
  const splitsWord = isWord([...e.text].at(-1) ?? "") && isWord(rest.slice(text.length));
  return splitsWord ? undefined : text;
}

export function matchClass(source: string, rest: string): string | undefined {
  const ignoresCase = source.endsWith("]i");
  const namesSurrogate = /\\uD[89A-F]/i.test(source);
  const flags = `s${ignoresCase ? "i" : ""}${namesSurrogate ? "" : "u"}`;
  return new RegExp(`^${ignoresCase ? source.slice(0, -1) : source}`, flags).exec(rest)?.[0];
}
