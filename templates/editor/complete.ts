import type { Options, Span } from "../base/types.js";
import { checkCursor, choicesAfter, NEARBY } from "./choices.js";
import { highlightsIn } from "./contexts.js";
import { OFFERED } from "./grammar.js";
import { Lexemes } from "./lexemes.js";
import type { Way } from "./mending.js";
import { Stretches, type Reach } from "./reading.js";
import type { Completion, Highlight } from "./types.js";

/** Tells all that can come in place of the word at `offset`. It never throws for bad input. */
export function complete(source: string, offset: number, options = {} as Options): Completion {
  if (typeof source !== "string") throw new TypeError("The source to parse must be a string");
  checkCursor(source, offset);
  const stretches = new Stretches(source, options);
  const before = /[\p{L}\p{N}_]*$/u.exec(source.slice(Math.max(0, offset - NEARBY), offset));
  const wordStart = offset - (before?.[0].length ?? 0);
  for (let way: Way | undefined = stretches.first; way;) {
    const stretch = stretches.read(way, offset);
    const word = typedWord(source, offset, wordStart, stretch, stretches.lexemes);
    if (word === "none") break;
    if (word === "later") way = stretches.wayPast(stretch, wordStart);
    else {
      const head = stretches.headOf(stretch, word.start);
      const upToWord = head.slice(0, head.length - (stretch.end - word.start));
      return { ...word, choices: choicesAfter(upToWord, stretches, word.start) };
    }
  }
  return { start: offset, end: offset, choices: [] };
}

/** Gives "none" in a comment or a string, and "later" if the stretch ends at an earlier mistake. */
function typedWord(
  source: string,
  offset: number,
  wordStart: number,
  stretch: Reach,
  lexemes: Lexemes,
): Span | "none" | "later" {
  const { reader, from, end, shift } = stretch;
  const after = /^[\p{L}\p{N}_]*/u.exec(source.slice(offset, offset + NEARBY))?.[0].length ?? 0;
  const wordFrom = (start: number, ownEnd = 0): Span => ({
    start,
    end: Math.max(offset + after, ownEnd),
  });
  const near = highlightsIn(reader, Math.max(from, end - NEARBY) - shift, shift);
  const touching = near.filter((own) => own.end > wordStart || own.end === offset);
  // A literal that is typed in part may have been read as several tokens, or as none.
  const begun = [...near.map(({ start }) => start).reverse(), end].find((start) => {
    const typed = source.slice(start, offset).toLowerCase();
    const begins = (text: string): boolean =>
      text.length > typed.length && text.toLowerCase().startsWith(typed);
    return start <= wordStart && /\p{L}$/u.test(typed) && OFFERED.some(begins);
  });
  const last = end < offset ? lexemes.after(end) : uncut(touching[0], lexemes);
  if (!last) return wordFrom(begun ?? Math.min(end, offset));
  const isUnread = end < offset;
  const typed = source.slice(last.start, offset);
  const isText = /[\s"'`]/.test(typed) || last.kind === "comment";
  if (isText && last.end > offset && /\S/.test(typed)) return "none";
  if (last.end === offset && isText && isOpenEnded(source, last, stretch)) return "none";
  if (begun !== undefined) return wordFrom(begun);
  if (isUnread && end < wordStart && (last.end < offset || isText)) return "later";
  if (isText) return wordFrom(Math.min(end, offset));
  const isWord = wordStart < offset || last.end > offset || last.kind === "error" || isUnread;
  return isWord ? wordFrom(Math.min(last.start, end), last.end) : wordFrom(offset);
}

/** A token or comment that the cursor has cut short, with the end that it has in the source. */
function uncut(cut: Highlight | undefined, lexemes: Lexemes): Highlight | undefined {
  if (!cut) return undefined;
  const own = cut.kind === "comment" ? lexemes.after(cut.start)?.end : undefined;
  return { ...cut, end: Math.max(cut.end, own ?? lexemes.endOf(cut.name, cut.start)) };
}

/** Whether a letter that is typed at its end would belong to a comment or a string. */
function isOpenEnded(source: string, last: Highlight, { reader }: Reach): boolean {
  const text = source.slice(last.start, last.end);
  if (last.kind === "error") return !/^(["'`]).*\1$/s.test(text);
  const longer = new Lexemes(`${text}x`, reader.options);
  const own = last.kind === "comment" ? longer.after(0)?.end : longer.endOf(last.name, 0);
  return (own ?? 0) > text.length;
}
