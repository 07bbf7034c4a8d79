// Spaces, line breaks and indentation between the tokens of a scanner, as a printer writes them.

import type { Options } from "../base/types.js";
import type { Job } from "../print/output.js";
import type { Piece } from "../print/pieces.js";
import { scannedOnce, tokensOrNone } from "./rescanning.js";

/** These stand for an indent and a dedent until the line that they apply to is written. */
export const DEEPER = "\u0001";
export const SHALLOWER = "\u0002";

const LAYOUT_TYPES: [RegExp, string][] = [
  [/(de|out|un)_?(in)?dent/i, SHALLOWER],
  [/indent/i, DEEPER],
  [/new_?line|line_?(break|end)|^(nl|eol|lf)$/i, "\n"],
  [/^(eof|end_?of_?(file|input))$/i, ""],
];

const SIGNS = ", ; : ( ) [ ] { } = . + - * / < > ! ? | & @ # % ^ ~ -> => == := ::";

const knownSpellings = new WeakMap<Options, Map<string, string>>();

/**
 * A text for a token that the tree does not keep: the source's, or one that the scanner takes.
 * `name` is its type, and empty for any token.
 */
export function spellingOfType({ source, options }: Job, name: string): string {
  const known = knownSpellings.get(options) ?? new Map<string, string>();
  knownSpellings.set(options, known);
  const guessed = (): string | undefined =>
    [...SIGNS.split(" "), name, name.toLowerCase(), "x", "0", '""', " "].find((text) =>
      tokensOrNone(text, options).some((token) => token.type === name && token.text === text),
    );
  const tokens = source === "" ? [] : scannedOnce(source, options).tokens;
  const text =
    known.get(name) ??
    LAYOUT_TYPES.find(([pattern]) => pattern.test(name))?.[1] ??
    tokens.find((token) => token.type === name)?.text ??
    (name === "" ? "x" : guessed());
  if (text === undefined)
    throw new TypeError(`Cannot print a ${name} token: give it a label, so that its text is known`);
  known.set(name, text);
  return text;
}

export function separatePieces(job: Job, pieces: Piece[], isSpaced?: Set<Piece>): void {
  const step = /^[ \t]+(?=\S)/m.exec(job.source)?.[0] ?? "  ";
  const lineBreak = job.source.includes("\r\n") ? "\r\n" : "\n";
  const outer: string[] = [];
  // `line` is the text since the last line break, and `broken` a new break that nothing follows yet.
  let [line, indent] = ["", ""];
  let previous: Piece | undefined;
  let broken: Piece | undefined;
  for (const piece of pieces) {
    const { text } = piece;
    if (text === DEEPER) outer.push(indent);
    if (text === DEEPER || text === SHALLOWER) {
      indent = text === DEEPER ? indent + step : (outer.pop() ?? "");
      piece.text = "";
      continue;
    }
    if (broken) {
      // A gap that is copied from the source brings its own line break and indentation.
      broken.text = /^[ \t]*[\r\n]/.test(text) && !piece.key ? "" : lineBreak;
      line = broken.space = /^\s/.test(text) ? "" : indent;
    } else if (previous && (previous.end < 0 || previous.end !== piece.start)) {
      // Beside a token of the source, the space is that of the source.
      const isBesideOld = previous.end >= 0 || piece.start >= 0;
      const isTight = isBesideOld
        ? !/\w\w/.test(previous.text.slice(-1) + text.charAt(0))
        : /[([]$/.test(previous.text) || /^[,;:)\]]$/.test(text);
      const hasSpace = /\s$/.test(previous.text) || /^\s/.test(text);
      if (!hasSpace && (!isTight || isSpaced?.has(previous))) previous.space = " ";
    }
    broken = text === "\n" && piece.start < 0 && piece.key !== "" ? piece : undefined;
    line = broken ? line : (/[^\r\n]*$/.exec((line + text).slice(-400))?.[0] ?? "");
    if (!broken && /\S/.test(line)) indent = /^\s*/.exec(line)?.[0] ?? "";
    previous = piece;
  }
  if (broken) broken.text = lineBreak;
}
