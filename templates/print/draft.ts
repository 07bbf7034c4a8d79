// Turns layouts into text, with a space wherever two tokens would merge.

import type { Span } from "../api.js";
import type { Skipping } from "../generated.js";
import { LONG_SYMBOLS, MAIN_SKIPPING, SPACES, TOKENS, type Parser } from "../tree-generated.js";
import type { Original } from "./original.js";
import type { Fallbacks, Layout, Part, Token } from "./parts.js";
import { lineAround, type Merged, type Remark } from "./precedent.js";

/** How far past its end a token is checked for merging. */
const LOOKAHEAD = 32;

/** Where a layout stands in the text. */
export interface Placed extends Span {
  layout: Layout;
  parent: Placed | null;
  /** Its first piece, and the one after its last. */
  from: number;
  to: number;
}

interface Piece extends Token {
  owner: Placed;
  key: string;
  /** Where it ended in the source, if it is from there. */
  oldEnd: number | undefined;
  start: number;
}

/** Where the comments of a node that is written afresh may go, the nearest place first. */
export const REFUGES = ["before it", "above its line", "after its line", "at the top"] as const;

export class Draft {
  readonly text: string;
  /** Children before their parents. */
  readonly placed: Placed[] = [];
  readonly pieces: Piece[] = [];
  /** The comments that the text lacks, by the node that had them, in the order of the text. */
  readonly strays = new Map<Placed, Remark[]>();
  private readonly parser: Parser;
  private readonly original: Original | null;
  private readonly fallbacks: Fallbacks;
  /** What the next piece has before it, as the outermost node that it begins says. */
  private gap: Skipping | null = null;
  private spare = "";

  constructor(root: Layout, parser: Parser, original: Original | null, fallbacks: Fallbacks) {
    this.parser = parser;
    this.original = original;
    this.fallbacks = fallbacks;
    const open = [this.open(root, null)];
    for (let top = open.at(-1); top; top = open.at(-1)) {
      const { placed, rest } = top;
      const { before = [], part, old } = rest.pop() ?? {};
      if (part) {
        this.addPart(placed, before, part, old);
        if (part.child) open.push(this.open(part.child, placed));
        continue;
      }
      open.pop();
      placed.to = this.pieces.length;
      if (placed.to > placed.from) this.gap = null;
      this.placed.push(placed);
    }
    this.text = this.join();
  }

  textWithStrays(refuge: (typeof REFUGES)[number]): string {
    const { text, original } = this;
    const space = SPACES.get(MAIN_SKIPPING) ?? "";
    let [result, pos] = ["", 0];
    for (const [{ start }, remarks] of this.strays) {
      const line = lineAround(text, start);
      const places = [start, line.start, line.end, 0];
      const place = places[REFUGES.indexOf(refuge)] ?? 0;
      const lineBreak = original?.lineBreak + (place > 0 ? line.indentation : "");
      result += text.slice(pos, place);
      pos = place;
      for (const remark of remarks) {
        if (refuge === "after its line") result += space + remark.text;
        else result += remark.text + (remark.endsLine ? lineBreak : space);
      }
    }
    return result + text.slice(pos);
  }

  private open(layout: Layout, parent: Placed | null): { placed: Placed; rest: Merged[] } {
    const { original } = this;
    const { parts, copy } = layout;
    const placed = { layout, parent, from: this.pieces.length, to: 0, start: 0, end: 0 };
    if (copy && original) {
      const text = original.text.slice(copy.start, copy.end);
      this.add(placed, { text, scanner: null, gap: null, spare: "" }, "", copy.end);
      return { placed, rest: [] };
    }
    const fallback = this.fallbacks.of(layout.value, layout.path);
    const precedent = original?.readingOf(layout);
    if (precedent && fallback !== "afresh") {
      const keepsLeads = fallback === "optional text" || typeof fallback === "number";
      return { placed, rest: precedent.merge(parts, keepsLeads).reverse() };
    }
    const remarks = precedent?.remarks() ?? [];
    if (remarks.length > 0) this.strays.set(placed, remarks);
    const rest = parts.map((part) => ({ before: part.lead, part, old: undefined }));
    return { placed, rest: rest.reverse() };
  }

  private addPart(owner: Placed, before: Merged["before"], part: Part, old?: Part): void {
    const { gap, key } = part;
    for (const text of before) {
      this.add(
        owner,
        typeof text === "string" ? { text, scanner: null, gap, spare: "" } : text,
        "",
      );
    }
    // The tree says nothing about the text of this token, so that in the source stays.
    const token = old?.key === key && key[0] === "'" ? { ...part, text: old.text } : part;
    this.add(owner, token, key, old?.text === token.text ? old.end : undefined);
  }

  private add(owner: Placed, own: Token, key: string, oldEnd?: number): void {
    const { text, scanner } = own;
    const gap = (this.gap ??= own.gap);
    const spare = (this.spare ||= own.spare);
    if (text === "") return;
    const piece = { text, scanner, gap, spare, owner, key, oldEnd, start: 0 };
    // #if caseless
    const isAfresh = this.fallbacks.of(owner.layout.value, owner.layout.path) === "afresh";
    if (this.original && oldEnd === undefined && key[0] !== "." && !isAfresh)
      piece.text = this.original.spelling.of(own);
    // #end
    this.pieces.push(piece);
    this.gap = null;
    this.spare = "";
  }

  /** From the right, since what a token merges with depends on all that follows it. */
  private join(): string {
    const { pieces } = this;
    const spaced = new Set<Piece>();
    for (const { layout, from, to } of this.placed) {
      if (this.fallbacks.of(layout.value, layout.path) !== "spaces") continue;
      for (const piece of pieces.slice(from, to)) spaced.add(piece);
    }
    const texts = pieces.map(({ text }) => text);
    let [following, space] = ["", ""];
    for (let index = pieces.length - 1; index >= 0; index--) {
      const piece = pieces[index] as Piece;
      const needsSpace = spaced.has(piece)
        ? !piece.text.endsWith(space) && !following.startsWith(space)
        : space !== "" && this.merges(piece, space, following);
      if (needsSpace) texts[index] += space;
      following = (texts[index]?.slice(0, LOOKAHEAD) + following).slice(0, LOOKAHEAD);
      space = SPACES.get(piece.gap ?? MAIN_SKIPPING) ?? piece.spare;
    }
    let length = 0;
    for (const [index, piece] of pieces.entries()) {
      piece.start = length;
      length += texts[index]?.length ?? 0;
    }
    for (const placed of this.placed) {
      const last = pieces[placed.to - 1];
      placed.end = last ? last.start + last.text.length : 0;
      placed.start = placed.from < placed.to ? (pieces[placed.from]?.start ?? 0) : placed.end;
    }
    return texts.join("");
  }

  private merges(piece: Piece, space: string, following: string): boolean {
    const { parser, original } = this;
    if (piece.oldEnd !== undefined && original?.text[piece.oldEnd] === following[0]) return false;
    const { text, scanner } = this.lastTokenOf(piece);
    const [joined, apart, end] = [text + following, text + space + following, text.length];
    // #if word
    if (typeof scanner !== "string" && parser.splitsWord(joined, end)) return true;
    // #end
    const isChanged = (isWrong: (text: string) => boolean): boolean =>
      isWrong(joined) && !isWrong(apart);
    return (
      (scanner !== null && isChanged((own) => parser.endOfToken(scanner, own, 0) !== end)) ||
      isChanged(
        (own) => parser.endOfGap(piece.gap ?? MAIN_SKIPPING, own, 0) > end && /\S/.test(text),
      ) ||
      LONG_SYMBOLS.some((symbol) => symbol.length > end && joined.startsWith(symbol)) ||
      TOKENS.some((rival) => isChanged((own) => parser.endOfToken(rival, own, 0) > end))
    );
  }

  private lastTokenOf(piece: Piece): Token {
    let [token, node]: [Token, unknown] = [
      piece,
      this.original?.originOf(piece.owner.layout.value),
    ];
    while (node && piece.owner.layout.copy) {
      const last = this.original?.readingsOf(node)[0]?.layout.parts.at(-2);
      if (last?.text) token = last;
      node = last?.child?.value;
    }
    return token;
  }
}
