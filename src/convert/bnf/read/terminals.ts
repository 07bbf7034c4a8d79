// What the readers make of strings, classes, ranges and lists.

import { SHORTHANDS } from "../../../grammar/char-class.js";
import * as sets from "../../../grammar/char-set.js";
import type { Range } from "../../../grammar/char-set.js";
import * as model from "../model.js";
import type { Alternative, Expression } from "../model.js";
import type { Style } from "./style.js";

const CONTROLS: Record<string, string> = { n: "\n", r: "\r", t: "\t", f: "\f", v: "\v", 0: "\0" };
const ESCAPE = String.raw`\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|[^])`;
const ESCAPES = new RegExp(ESCAPE, "gu");
const PLAIN_MEMBERS = /#x[\da-fA-F]+|[^]/gu;
const ESCAPED_MEMBERS = new RegExp(`${ESCAPE}|${PLAIN_MEMBERS.source}`, "gu");

export function textOf(written: string, { hasEscapes }: Style): string {
  // Wirth writes a quote as """ or as """".
  if (/^(["'])\1{2,3}$/.test(written)) return written.charAt(0);
  const inner = written.slice(1, -1);
  return hasEscapes && /^["']/.test(written) ? inner.replace(ESCAPES, unescaped) : inner;
}

function unescaped(escape: string): string {
  const rest = escape.slice(1);
  if (/^[xu]./.test(rest)) return String.fromCharCode(Number.parseInt(rest.slice(1), 16));
  return CONTROLS[rest] ?? (/\w/.test(rest) ? escape : rest);
}

/** Null if a range in it runs backward or past the last character. */
export function classOf(written: string, style: Pick<Style, "hasEscapes">): Expression | null {
  const isNegated = written.startsWith("[^") && written.length > 3;
  const inner = written.slice(isNegated ? 2 : 1, -1);
  // `[ \t\n]` means blanks in any file, but `[\tbn"]` lists the letters of escapes.
  const hasEscapes =
    style.hasEscapes ||
    (/\\[tnr]/.test(inner) && !/[a-z]/i.test(inner.replace(/\\.|#x[\da-f]+|\w-\w/gi, "")));
  const members = inner.match(hasEscapes ? ESCAPED_MEMBERS : PLAIN_MEMBERS) ?? [];
  const ranges: Range[] = [];
  for (let index = 0; index < members.length; index++) {
    const [first = "", dash, last] = members.slice(index, index + 3);
    const shorthand = first.startsWith("\\") && SHORTHANDS[first.slice(1)];
    if (shorthand) ranges.push(...shorthand);
    else if (dash !== "-" || last === undefined) ranges.push([codeOf(first), codeOf(first)]);
    else {
      ranges.push([codeOf(first), codeOf(last)]);
      index += 2;
    }
  }
  const isSound = ranges.every(([first, last]) => first <= last && last <= sets.MAX_CODE_POINT);
  return isSound ? model.chars(ranges, isNegated) : null;
}

function codeOf(member: string): number {
  if (member.startsWith("#x")) return Number.parseInt(member.slice(2), 16);
  const isEscape = member.length > 1 && member.startsWith("\\");
  return [...(isEscape ? unescaped(member) : member)].at(-1)?.codePointAt(0) ?? 0;
}

/** Null unless both are one character, in order. */
export function range(first: string, last: string): Expression | null {
  const [from, to] = [first, last].map((text) =>
    [...text].length === 1 ? text.codePointAt(0) : undefined,
  );
  return from !== undefined && to !== undefined && from <= to ? model.chars([[from, to]]) : null;
}

function rangeOf(first: Expression, last: Expression): Expression | null {
  return first.kind === "literal" && last.kind === "literal" ? range(first.text, last.text) : null;
}

/** The alternatives of a choice, with `"A" | … | "Z"` as one. Null if such a range is unsound. */
export function withRanges(
  first: Alternative,
  others: { gap: unknown; next: Alternative }[],
): Alternative[] | null {
  const alternatives = [first];
  for (const { gap, next } of others) {
    const before = gap ? alternatives.pop() : undefined;
    const body = before ? rangeOf(before.body, next.body) : next.body;
    if (!body) return null;
    alternatives.push({ body, at: before?.at ?? next.at });
  }
  return alternatives;
}

export function minus(body: Expression, excluded: Expression | null, style: Style): Expression {
  if (!excluded) {
    const isList = body.kind === "repeat" && body.min === 0;
    return isList ? { ...body, min: 1 } : model.except(body, model.literal(""));
  }
  // `'#' - '#x'` takes nothing away either, and means a "#" that does not begin "#x".
  if (body.kind === "literal" && excluded.kind === "literal" && body.text !== "") {
    const isLonger = excluded.text !== body.text && excluded.text.startsWith(body.text);
    if (isLonger) return model.sequence([model.not(excluded), body]);
  }
  // Taking "z" from "a" would change nothing, so `"a" - "z"` is a range.
  const span = style.isW3c ? null : rangeOf(body, excluded);
  return span?.kind === "chars" && sets.sizeOf(span.set) > 5 ? span : model.except(body, excluded);
}

/** `{a}+` is one or more, though `{a}` by itself may be none. */
export function counted(body: Expression, min: number, max: number, style: Style): Expression {
  const isList = !style.isW3c && body.kind === "repeat" && body.max === Infinity && body.min === 0;
  return isList && max === Infinity ? { ...body, min } : model.repeat(body, min, max);
}

/** HTTP's `1#item`: items between commas and blanks, where a receiver passes over empty ones. */
export function commaList(item: Expression, min: number, max: number): Expression {
  const { copyOf, joined, literal, repeat } = model;
  const blanks = (): Expression => repeat(model.chars(sets.charsOf(" \t")), 0, Infinity);
  const commas = (least: number): Expression =>
    repeat(joined(blanks(), literal(",")), least, Infinity);
  const more = repeat(joined(commas(1), blanks(), copyOf(item)), Math.max(0, min - 1), max - 1);
  const leading = repeat(joined(literal(","), blanks()), 0, Infinity);
  if (max === 0) return literal("");
  const items = joined(item, more, commas(0));
  return joined(leading, min === 0 ? repeat(items, 0, 1) : items);
}
