// The pieces of a railroad diagram. The library lays out tracks, choices and loops; linked boxes,
// frames and wrapped rows are added here, in the form that it expects of its own.

import { createRequire } from "node:module";
import stringWidth from "string-width";
import { visible } from "./quoting.js";

export interface Piece {
  width: number;
  /** How far it reaches above and below its track. */
  up: number;
  down: number;
  needsSpace?: boolean;
  /** Draws it from (x, y), with track added to fill `width`. */
  format(x: number, y: number, width: number): Drawing;
}

interface Drawing {
  addTo(parent: { children: unknown[] }): unknown;
  toString(): string;
}

interface Library {
  Diagram: {
    new (items: Piece[]): { format(...padding: number[]): Drawing };
    INTERNAL_ALIGNMENT: string;
  };
  Sequence: new (items: Piece[]) => Piece;
  Choice: new (straight: number, items: Piece[]) => Piece;
  OneOrMore: new (item: Piece, back?: Piece) => Piece;
  Skip: new () => Piece;
}

const library = createRequire(import.meta.url)("railroad-diagrams") as Library;
library.Diagram.INTERNAL_ALIGNMENT = "left";

/** These follow from the page's font sizes. */
const CHAR_WIDTH = 8;
const CAPTION_CHAR_WIDTH = 6.8;
const CAPTION_HEIGHT = 14;
const HALF_BOX = 11;
/** The radius of a bend, and the room that the library leaves on each side of a piece. */
export const BEND = 10;
const PADDING = 8;
/** A diagram that is scaled down a little reads better than one with a stub of a row. */
const TOLERANCE = 1.1;
const MIN_ROOM = 320;

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
}

export function svgOf(piece: Piece): string {
  return String(new library.Diagram([piece]).format(PADDING, 2)).replaceAll("\n", "");
}

export function choice(pieces: Piece[]): Piece {
  return pieces.length === 1 ? (pieces[0] as Piece) : new library.Choice(0, pieces);
}

export function optional(piece: Piece): Piece {
  return new library.Choice(1, [new library.Skip(), piece]);
}

export function loop(piece: Piece, back: Piece | undefined): Piece {
  return new library.OneOrMore(piece, back);
}

/** Goes on in a new row where it would be wider than `room`. */
export function sequence(pieces: Piece[], room: number): Piece {
  if (pieces.length <= 1) return pieces[0] ?? new library.Skip();
  const whole = new library.Sequence(pieces);
  if (whole.width <= Math.max(room * TOLERANCE, MIN_ROOM)) return whole;
  const rows: Piece[][] = [];
  let left = -Infinity;
  for (const piece of pieces) {
    const width = piece.width + (piece.needsSpace ? 2 * BEND : 0);
    if (width > left) {
      rows.push([]);
      left = Math.max(room, MIN_ROOM) - 4 * BEND;
    }
    rows.at(-1)?.push(piece);
    left -= width;
  }
  return wrapped(rows.map((row) => new library.Sequence(row)));
}

/** Text that does not fit in `room` is cut, and shown whole as a tooltip. */
export function box(
  kind: string,
  fullText: string,
  room = Infinity,
  link: string | null = null,
): Piece {
  const limit = Math.floor(Math.max(room, MIN_ROOM - 8 * BEND) / CHAR_WIDTH);
  const chars = [...visible(fullText)];
  const isCut = chars.length > limit;
  const text = isCut ? `${chars.slice(0, limit).join("")}…` : chars.join("");
  const width = stringWidth(text) * CHAR_WIDTH + 2 * PADDING;
  return pieceOf({ width, up: HALF_BOX, down: HALF_BOX }, (x, y) => {
    const title = isCut ? `<title>${escapeHtml(chars.join(""))}</title>` : "";
    const shape = `${title}<rect x="${x}" y="${y - HALF_BOX}" width="${width}" height="${2 * HALF_BOX}"/><text x="${x + width / 2}" y="${y + 4}">${escapeHtml(text)}</text>`;
    return link === null
      ? `<g class="${kind}">${shape}</g>`
      : `<a class="${kind}" href="#${escapeHtml(link)}">${shape}</a>`;
  });
}

/** A dashed frame around a piece, with a caption on top. */
export function frame(kind: string, fullCaption: string, inner: Piece): Piece {
  const caption = visible(fullCaption);
  const width = Math.ceil(
    Math.max(inner.width + 2 * PADDING, stringWidth(caption) * CAPTION_CHAR_WIDTH),
  );
  const [top, down] = [inner.up + PADDING, inner.down + PADDING];
  return pieceOf({ width, up: top + CAPTION_HEIGHT, down }, (x, y) =>
    [
      `<g class="frame ${kind}"><rect x="${x}" y="${y - top}" width="${width}" height="${top + down}"/>`,
      `<text x="${x}" y="${y - top - 4}">${escapeHtml(caption)}</text></g>`,
      track(x, y, `h${PADDING}`),
      inner.format(x + PADDING, y, width - 2 * PADDING),
      track(x + width - PADDING, y, `h${PADDING}`),
    ].join(""),
  );
}

/** Rows that the track runs through in turn, before it climbs back to the height of the first. */
function wrapped(rows: Piece[]): Piece {
  const inner = Math.max(...rows.map(({ width }) => width));
  const below = (row: Piece): number => Math.max(2 * BEND, row.down + PADDING);
  const above = (row: Piece): number => Math.max(2 * BEND, row.up + PADDING);
  const drop = rows
    .slice(1)
    .reduce((sum, row, index) => sum + below(rows[index] as Piece) + above(row), 0);
  const size = {
    width: inner + 4 * BEND,
    up: rows[0]?.up ?? 0,
    down: drop + (rows.at(-1)?.down ?? 0),
  };
  return pieceOf(size, (x, top) => {
    const [left, right] = [x + BEND, x + BEND + inner];
    const parts = [track(x, top, `h${BEND}`)];
    let y = top;
    for (const [index, row] of rows.entries()) {
      const next = rows[index + 1];
      parts.push(String(row.format(left, y, next ? row.width : inner)));
      if (!next) break;
      const down = `${bend(1, 1, 1)}v${below(row) - 2 * BEND}${bend(-1, 1, 1)}`;
      const onward = `${bend(-1, 1, 0)}v${above(next) - 2 * BEND}${bend(1, 1, 0)}`;
      parts.push(track(left + row.width, y, `${down}H${left}${onward}`));
      y += below(row) + above(next);
    }
    const up = drop === 0 ? `h${2 * BEND}` : `${bend(1, -1, 0)}V${top + BEND}${bend(1, -1, 1)}`;
    return parts.join("") + track(right, y, `h${BEND}${up}`);
  });
}

function pieceOf(size: Omit<Piece, "format">, draw: (x: number, y: number) => string): Piece {
  return {
    ...size,
    needsSpace: true,
    format(x, y, width) {
      const filler = width > size.width ? track(x + size.width, y, `h${width - size.width}`) : "";
      const svg = draw(x, y) + filler;
      return { addTo: (parent) => parent.children.push(svg), toString: () => svg };
    },
  };
}

function track(x: number, y: number, moves: string): string {
  return `<path d="M${x} ${y}${moves}"/>`;
}

function bend(across: number, down: number, clockwise: 0 | 1): string {
  return `a${BEND} ${BEND} 0 0 ${clockwise} ${across * BEND} ${down * BEND}`;
}
