// A rough view of a definition that the reader gave up on, by which its slip is recognised.

import type { Place } from "./source.js";

const PIECES =
  /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\[(?:\\.|[^\]\\\n])*\]|\/\/.*|\/\*[^]*?\*\/|%?\w+|->|<-|::=|\*\*|\+\+|\S/g;

interface Piece {
  text: string;
  at: Place;
}

/** The tokens of text that the reader has accepted, without comments and the inside of braces. */
export function piecesOf({ file, start, end }: Place): Piece[] {
  const pieces: Piece[] = [];
  let depth = 0;
  for (const { 0: text, index } of file.text.slice(start, end).matchAll(PIECES)) {
    if (text === "}") depth--;
    if (depth <= 0 && !/^\/[/*]/.test(text))
      pieces.push({ text, at: { file, start: start + index, end: start + index + text.length } });
    if (text === "{") depth++;
  }
  return pieces;
}

/** The pieces as one short text, in which nothing that is quoted can be mistaken for syntax. */
export function outlineOf(pieces: Piece[], error: Place): string {
  const kept = pieces.length > 40 ? [...pieces.slice(0, 20), ...pieces.slice(-20)] : pieces;
  const parts = kept.map(({ text, at }, index) => {
    const gap = at.file.text.slice(at.end, (kept[index + 1]?.at ?? error).start);
    const space = gap === "" || text === "{" ? "" : gap.endsWith("\n") ? "\n" : " ";
    return (
      text
        .replace(/^["'][^]*/, '""')
        .replace(/^\[[^]*/, "[]")
        .replace("<-", "=")
        .slice(0, 40) + space
    );
  });
  return parts.join("");
}

export function unclosedAmong(pieces: Piece[], opener: "(" | "<"): Place | undefined {
  const open: Place[] = [];
  for (const { text, at } of pieces) {
    if (text === opener) open.push(at);
    else if (text === (opener === "(" ? ")" : ">")) open.pop();
  }
  return open.at(-1);
}
