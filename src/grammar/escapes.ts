// Decodes the strings and character classes of a grammar.

import { charClass, SHORTHANDS, type CharClass, type ClassItem } from "./char-class.js";
import { MAX_CODE_POINT, only } from "./char-set.js";
import type { Diagnostics } from "./diagnostics.js";
import { placeWithin, type Place } from "./source.js";

const ESCAPE = String.raw`\\(?:u\{[\da-fA-F]+\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|[^])`;
const PAIR = String.raw`\\u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}`;
const CLASS_PART = new RegExp(String.raw`\\[pP]\{[^}]*\}|${PAIR}|${ESCAPE}|[^]`, "gu");
const SIMPLE_ESCAPES: Record<string, string> = {
  n: "\n",
  r: "\r",
  t: "\t",
  b: "\b",
  f: "\f",
  v: "\v",
  "0": "\0",
  "\n": "",
};

export function stringAt(at: Place, diagnostics: Diagnostics): string {
  const body = at.file.text.slice(at.start + 1, at.end - 1);
  return body.replace(new RegExp(ESCAPE, "gu"), (escape: string, index: number) =>
    decodeEscape(escape, placeWithin(at, index + 1, escape.length), diagnostics),
  );
}

export function classAt(at: Place, diagnostics: Diagnostics): CharClass {
  const source = at.file.text.slice(at.start, at.end);
  if (source === ".") return charClass(source, [], { negated: true });
  const bracketed = source.startsWith("[");
  const negated = source.startsWith("[^");
  const offset = negated ? 2 : Number(bracketed);
  const body = bracketed ? source.slice(offset, source.lastIndexOf("]")) : source;
  const parts = [...body.matchAll(CLASS_PART)].map(({ 0: text, index }) => {
    const place = placeWithin(at, offset + index, text.length);
    return { text, place, item: classItem(text, place, diagnostics) };
  });
  const items: ClassItem[] = [];
  for (let index = 0; index < parts.length; index++) {
    const [first, dash, last] = parts.slice(index, index + 3);
    if (first === undefined) break;
    if (typeof first.item !== "number") {
      items.push(first.item);
    } else if (dash?.text !== "-" || typeof last?.item !== "number") {
      items.push({ set: only(first.item) });
    } else {
      if (first.item <= last.item) items.push({ set: [[first.item, last.item]] });
      else {
        diagnostics.error(
          { ...first.place, end: last.place.end },
          `The range ${first.text}-${last.text} runs backward`,
          `write ${last.text}-${first.text}, or \\- for a hyphen`,
        );
      }
      index += 2;
    }
  }
  return charClass(source, items, { negated, ignoreCase: bracketed && source.endsWith("i") });
}

/** A single character's code, or a set of them. */
function classItem(text: string, at: Place, diagnostics: Diagnostics): ClassItem | number {
  if (!text.startsWith("\\")) return text.codePointAt(0) ?? 0;
  const shorthand = SHORTHANDS[text.slice(1)];
  if (shorthand) return { set: shorthand };
  if (/^\\p/i.test(text)) return propertyItem(text, at, diagnostics);
  const escapes = text.match(new RegExp(ESCAPE, "gu")) ?? [];
  const char = escapes.map((escape) => decodeEscape(escape, at, diagnostics)).join("");
  return char.codePointAt(0) ?? { set: [] };
}

function propertyItem(property: string, at: Place, diagnostics: Diagnostics): ClassItem {
  try {
    return { property: new RegExp(property, "u").source };
  } catch {
    diagnostics.error(
      at,
      `${property} is not a Unicode property`,
      "write one that JavaScript knows, such as \\p{L} or \\p{Script=Greek}",
    );
    return { set: [] };
  }
}

function decodeEscape(escape: string, at: Place, diagnostics: Diagnostics): string {
  const name = escape.slice(1);
  if (!/^[ux1-9]/.test(name)) return SIMPLE_ESCAPES[name] ?? name;
  const code = Number.parseInt(name.slice(1).replace("{", ""), 16);
  if (code <= MAX_CODE_POINT) return String.fromCodePoint(code);
  diagnostics.error(
    at,
    `${escape} is not a valid escape`,
    "write a character's code as \\x41, \\u0041 or \\u{41}, and a backslash as \\\\",
  );
  return "\uFFFD";
}
