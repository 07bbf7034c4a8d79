// Reads the phrases that name characters beyond doubt, such as `? any character except newline ?`.

import * as sets from "../../../grammar/char-set.js";
import { categorySet } from "../../characters.js";
import * as model from "../model.js";
import type { Expression } from "../model.js";
import { classOf } from "./terminals.js";

const NAMED: [RegExp, string][] = [
  [/^(space|blank)$/, " "],
  [/^(horizontal[ -])?tab(ulation)?$/, "\t"],
  [/^(new[ -]?line|line[ -]?feed|lf)$/, "\n"],
  [/^(carriage[ -]return|cr)$/, "\r"],
  [/^vertical[ -]tab(ulation)?$/, "\v"],
  [/^form[ -]?feed$/, "\f"],
  [/^backslash$/, "\\"],
  [/^(double[ -]quote|quotation mark)$/, '"'],
  [/^(single[ -]quote|apostrophe)$/, "'"],
];

const CATEGORIES: Record<string, string> = {
  letter: "L",
  digit: "Nd",
  "decimal digit": "Nd",
  "number, decimal digit": "Nd",
};

const CHARACTER = "(?:char(?:acter)?|code ?point)";
const CATEGORY = new RegExp(
  `^(?:any )?unicode (?:${CHARACTER} (?:categorized|classified) as )?"?([a-z, ]+)"?$`,
);
const ANY_CHARACTER = new RegExp(
  `^(?:any|all|arbitrary)((?: (?:single|unicode|utf-8|us-ascii|ascii|visible|printable))*) ${CHARACTER}s?$`,
);
const CODE = new RegExp(
  `^(?:(?:unicode|us-ascii|ascii) )?(?:${CHARACTER} )?(u\\+|0x|#x)?([\\da-f]+)$`,
);

/** Null unless the whole phrase is understood. `ruleCalled` gives a reference, if there is such a rule. */
export function meaningOf(
  prose: string,
  ruleCalled: (name: string) => Expression | null,
): Expression | null {
  const phrase = prose.trim().replace(/\s+/g, " ");
  const [, pattern, count] = /^\/?(\[[^\]]+\])([+*]?)\/?$/.exec(phrase) ?? [];
  if (pattern) {
    const one = classOf(pattern, { hasEscapes: true });
    return one && count ? model.repeat(one, count === "+" ? 1 : 0, Infinity) : one;
  }
  const [base = "", exceptions, ...more] = phrase.split(
    /,? (?:except(?: for)?|excluding|but not|but|other than) /i,
  );
  // In `any CHAR except CR`, the capitals are a rule's name and not the word.
  const [, name] = /^any ([A-Z][A-Z\d-]+|\w+(?:[-_]\w+)+)$/.exec(base) ?? [];
  const body = more.length === 0 ? (name && ruleCalled(name)) || charactersOf(base) : null;
  if (!body || exceptions === undefined) return body;
  const excluded = exceptions
    .split(/,? (?:and|or) |, /)
    .map((part) => ruleCalled(part) ?? ruleCalled(part.replace(/s$/, "")) ?? charactersOf(part));
  return excluded.every((part) => part !== null)
    ? model.except(body, model.choice(excluded))
    : null;
}

function charactersOf(written: string): Expression | null {
  const quoted = /^(["']).\1$|^<">$|^[^\w\s]$/u.test(written);
  if (quoted) return model.literal(written.length > 2 ? written.slice(1, -1) : written);
  const phrase = written.toLowerCase().replace(/^(the|an?) /, "");
  // As in <US-ASCII CR, carriage return (13)> and <any 8-bit sequence (octets 0 - 255)>.
  const [, first, last = first] =
    /ascii.*\((?:octets? )?(\d+)(?: ?- ?(\d+))?\)$/.exec(phrase) ?? [];
  if (first && !/\) and /.test(phrase)) return between(Number(first), Number(last));
  const [, radixMark, digits] = CODE.exec(phrase) ?? [];
  if (digits && (radixMark || /^\D+ \d+$/.test(phrase))) {
    const code = Number.parseInt(digits, radixMark ? 16 : 10);
    return between(code, code);
  }
  const [, kinds] = ANY_CHARACTER.exec(phrase) ?? [];
  if (kinds !== undefined) {
    const all = /ascii/.test(kinds) ? sets.ASCII : model.ANY;
    const controls = sets.union([[0, 0x1f]], [[0x7f, 0x9f]]);
    return model.chars(/visible|printable/.test(kinds) ? sets.subtract(all, controls) : all);
  }
  const property = CATEGORIES[CATEGORY.exec(phrase)?.[1] ?? ""];
  if (typeof property === "string") return model.chars(categorySet(property));
  if (/^(any )?white[ _-]?space( characters?)?$/.test(phrase)) {
    const blank = model.chars(sets.charsOf(" \t\r\n"));
    return phrase.endsWith("character") ? blank : model.repeat(blank, 1, Infinity);
  }
  const name = phrase.replace(/^(iso 6429|us-ascii|ascii) (character )?| character$/g, "");
  const named = NAMED.find(([pattern]) => pattern.test(name));
  return named ? model.literal(named[1]) : null;
}

function between(first: number, last: number): Expression | null {
  if (first > last || last > sets.MAX_CODE_POINT) return null;
  return first === last ? model.literal(String.fromCodePoint(first)) : model.chars([[first, last]]);
}
