// For a grammar in which two tokens can merge, as `a` and `b` do. The places where they might are
// settled last and from the right, since what a token merges with depends on all that follows it.

import { LONG_SYMBOLS, MAIN_SKIPPING, MERGING, RIVALS, SPACES } from "../tree-generated.js";
import { LINE_TOKENS, splitsWord } from "../tree-generated.js";
import type { Scanner } from "./lexer.js";
import { lastTokenOf, type Piece } from "./pieces.js";
import type { Job, Output, Seam } from "./output.js";

/** How far past its end a token is checked. */
const MERGE_REACH = 32;

/** What `MERGING` said of each two ASCII characters: 1 for no, 2 for yes. */
const knownPairs = new Uint8Array(128 * 128);

export function mayMerge(before: string, after: string): boolean {
  if (!before) return false;
  const [last, first] = [before.charCodeAt(before.length - 1), after.charCodeAt(0)];
  if (last > 127 || first > 127) return MERGING.test(String.fromCharCode(last, first));
  const index = last * 128 + first;
  knownPairs[index] ||= MERGING.test(String.fromCharCode(last, first)) ? 2 : 1;
  return knownPairs[index] === 2;
}

export function append(out: Output, text: string): void {
  if (!text) return;
  const { lastToken: token, gap, spare } = out;
  if (mayMerge(token, text)) out.seams.push({ token, end: out.text.length, gap, spare });
  out.text += text;
  out.lastToken = text;
  out.gap = out.mode;
  out.spare = "";
}

function usualSpace({ gap, spare }: Pick<Seam, "gap" | "spare">): string {
  return SPACES.get(gap ?? MAIN_SKIPPING) ?? spare;
}

/** What keeps a token apart from the text after it; empty if nothing is needed. */
export function spaceAt({ parser }: Job, seam: Seam, following: string): string {
  const { token } = seam;
  const [space, gap] = [usualSpace(seam), seam.gap ?? MAIN_SKIPPING];
  const [joined, end] = [token + following, token.length];
  const endOf = (scanner: Scanner, text: string) => parser.endOfToken(scanner, text, 0);
  const runsOn = (scanner: Scanner) =>
    endOf(scanner, token) === end && endOf(scanner, joined) > end;
  if (LINE_TOKENS.some(runsOn) && parser.endOfGap(gap, "\n", 0) > 0) return "\n";
  if (!space || splitsWord(parser, joined, end)) return space;
  const apart = token + space + following;
  const isChanged = (rival: Scanner) => {
    const together = endOf(rival, joined);
    if (together > end) return endOf(rival, apart) <= end;
    return together < end && endOf(rival, apart) === end;
  };
  const isSwallowed = (text: string) => parser.endOfGap(gap, text, 0) > end;
  const merges =
    RIVALS.some(isChanged) ||
    LONG_SYMBOLS.some((symbol) => symbol.length > end && joined.startsWith(symbol)) ||
    (isSwallowed(joined) && !isSwallowed(apart) && /\S/.test(token));
  return merges ? space : "";
}

/** The text of the first pass, with its spaces. */
export function spacedText({ job, text, seams }: Output): string {
  const chunks: string[] = [];
  let [copied, following] = [text.length, ""];
  for (const seam of seams.reverse()) {
    const chunk = text.slice(seam.end, copied);
    following = chunk.length < MERGE_REACH ? chunk + following : chunk;
    following = following.slice(0, MERGE_REACH);
    const space = spaceAt(job, seam, following);
    chunks.push(chunk, space);
    following = space + following;
    copied = seam.end;
  }
  return text.slice(0, copied) + chunks.reverse().join("");
}

/** Gives each piece the space that it needs after it. `isSpaced` asks for one regardless. */
export function separatePieces(job: Job, pieces: Piece[], isSpaced?: Set<Piece>): void {
  for (let index = pieces.length - 2; index >= 0; index--) {
    const [piece, next] = pieces.slice(index, index + 2) as [Piece, Piece];
    if (isSpaced?.has(piece) && !/\s$/.test(piece.text) && !/^\s/.test(next.text))
      piece.space = usualSpace(next);
    const wereNeighbours = piece.end >= 0 && piece.end === next.start;
    const endsInGap = !piece.key && /\s$/.test(piece.text.slice(-1));
    if (piece.space || wereNeighbours || endsInGap || !mayMerge(piece.text, next.text)) continue;
    const following = pieces
      .slice(index + 1, index + 9)
      .map(({ text, space }) => text.slice(0, MERGE_REACH) + space);
    const { gap, spare } = next;
    piece.space = spaceAt(
      job,
      { token: lastTokenOf(job, piece), end: 0, gap, spare },
      following.join(""),
    );
  }
}
