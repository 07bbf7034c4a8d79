// `complete` and `highlight` for a grammar with %scanner. The scanner runs once; what is made up
// for a trial is made up as tokens.

import type { Options, Span } from "../base/types.js";
import type { AnyToken } from "../scanned/generated.js";
import { isCommentToken, isSkippedToken } from "../scanned/generated.js";
import { overTokens, streams, TokenStream } from "../scanned/stream.js";
import { checkCursor, choicesAfter } from "./choices.js";
import { literalOf } from "./contexts.js";
import { highlightPassage } from "./highlight.js";
import type { Way } from "./mending.js";
import { EditorParser } from "./parser.js";
import { Stretches } from "./reading.js";
import type { Choice, Completion, Highlight, ListedToken } from "./types.js";

/** Tokens, with the text that they stand in. An empty token has one character there. */
export class Passage {
  readonly text: string;
  readonly length: number;
  readonly stream: TokenStream;
  private readonly shifts: Int32Array;

  /** Each token stands at its own offset plus its shift. */
  constructor(text: string, tokens: readonly AnyToken[], shifts?: Int32Array) {
    this.text = text;
    this.length = text.length;
    this.shifts = shifts ?? new Int32Array(tokens.length);
    this.stream = Object.assign(new TokenStream(text, []), { tokens, shifts });
  }

  /** A token that is cut is left out. */
  slice(from: number, to = this.length): Passage {
    if (from === 0 && to >= this.length) return this;
    const { stream } = this;
    let first = stream.indexAfter(from);
    const cut = stream.tokens[first];
    if (cut && stream.startOf(cut, first) < from) first++;
    const last = Math.max(first, stream.indexAfter(to));
    const shifts = this.shifts.slice(first, last).map((shift) => shift - from);
    return new Passage(this.text.slice(from, to), stream.tokens.slice(first, last), shifts);
  }

  concat(other: Passage): Passage {
    if (this.length === 0) return other;
    const tokens = this.stream.tokens.concat(other.stream.tokens);
    const shifts = new Int32Array(tokens.length);
    shifts.set(this.shifts);
    const moved = other.shifts.map((shift) => shift + this.length);
    shifts.set(moved, this.shifts.length);
    return new Passage(this.text + other.text, tokens, shifts);
  }
}

export function textOfPassage(passage: Passage): string {
  return passage.text;
}

export function madeUp(text: string, name?: string): Passage {
  return new Passage(text, [{ type: name, text, offset: 0 }]);
}

export function joinPassages(before: Passage, after: Passage): Passage {
  return before.concat(after);
}

export function readerOf(passage: Passage, options: Options): EditorParser {
  streams.push(passage.stream);
  const reader = new EditorParser(passage.text, options);
  streams.pop();
  return reader;
}

export function lexemeAt(source: Passage, start: number, listed: ListedToken[]): Highlight {
  const { stream } = source;
  const index = stream.indexAfter(start);
  const { type: name = "", text = "" } = stream.tokens[index] ?? {};
  const kind = listed.some(([own]) => own === name) ? "token" : "error";
  return { kind, name, ...literalOf(text), start, end: stream.endAt(index), context: null };
}

/** Tells what each token and comment of `source` is, in order. Only the scanner can make it throw. */
export function highlight(source: string, options = {} as Options): Highlight[] {
  return overTokens(source, options, (stream) => {
    const highlights = highlightPassage(passageOver(stream), options);
    if (stream.empties.length === 0) return highlights;
    for (const own of highlights) {
      own.start = stream.offsetOf(own.start);
      own.end = stream.offsetOf(own.end);
    }
    return highlights.filter(({ start, end }) => start < end);
  });
}

/** Tells all that can come in place of the word at `offset`. Only the scanner can make it throw. */
export function complete(source: string, offset: number, options = {} as Options): Completion {
  return overTokens(source, options, (stream) => {
    checkCursor(source, offset);
    const word = scannedWord(stream, offset);
    if (!word) return { start: offset, end: offset, choices: [] };
    const pos = stream.positionOf(word.start);
    const stretches = new Stretches(passageOver(stream), options);
    for (let way: Way | undefined = stretches.first; way;) {
      const stretch = stretches.read(way, pos);
      if (stretch.end < pos) way = stretches.wayPast(stretch, pos);
      else {
        const head = stretches.headOf(stretch, pos);
        return { ...word, choices: choicesPastEmpties(head, stretches, pos, stream) };
      }
    }
    return { ...word, choices: [] };
  });
}

/** The class above, as the functions that it replaces a string for take it. */
type AnyPassage = Parameters<typeof highlightPassage>[0];

function asPassed(passage: unknown): AnyPassage {
  return passage as AnyPassage;
}

function passageOver({ text, tokens, shifts }: TokenStream): AnyPassage {
  return asPassed(new Passage(text, tokens, shifts));
}

/** Undefined in a comment or a string. */
function scannedWord({ input, tokens }: TokenStream, offset: number): Span | undefined {
  const isWord = (text: string): boolean => /[\p{L}\p{N}_]$/u.test(text) && !/[\s"'`]/.test(text);
  for (const token of tokens) {
    const { text, offset: start } = token;
    const end = start + text.length;
    if (end < offset || text === "" || isSkippedToken(token)) continue;
    if (start > offset) break;
    const endsLine = !/[^\r\n]/.test(input.charAt(end)) && !text.endsWith(text.charAt(0));
    if (isCommentToken(token) && start < offset && (offset < end || endsLine)) return undefined;
    if (isWord(text) && !isCommentToken(token)) return { start, end };
    if (start < offset && offset < end && text.trim() !== "")
      return /["'`]/.test(text) ? undefined : { start, end };
  }
  return { start: offset, end: offset };
}

/** No one types an indent or a dedent, so at the start of a line, what follows one is offered too. */
function choicesPastEmpties(
  first: AnyPassage,
  stretches: Stretches,
  pos: number,
  stream: TokenStream,
): Choice[] {
  const choices = new Map<string, Choice>();
  const lineStart = stream.text.lastIndexOf("\n", pos - 1) + 1;
  const beginsLine = stream.text.slice(lineStart, pos).trim() === "";
  for (let [head, next] = [first, pos]; ; next++) {
    const found = choicesAfter(head, stretches, next);
    for (const own of found) {
      const key = own.kind === "token" ? `<${own.name}>` : ` ${own.text}`;
      if (!choices.has(key)) choices.set(key, own);
    }
    const [only] = found;
    const isEmpty = stream.empties.includes(next);
    // A scanner gives no indent for a line that is still blank.
    const isAwaited = head === first && found.length === 1 && only?.kind === "token";
    const given = isEmpty ? stream.tokens[stream.indexAfter(next)]?.type : undefined;
    const name = isAwaited && /indent/i.test(only.name) ? only.name : given;
    if (!beginsLine || name === undefined) return [...choices.values()];
    head = head.concat(asPassed(madeUp(" ", name)));
  }
}
