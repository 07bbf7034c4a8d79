// Picks members of character classes: mostly readable ones, and now and then an awkward one.

import { memoize } from "../../analysis/terms/graph.js";
import { classHas, possibleMembers, type CharClass } from "../../grammar/char-class.js";
import * as sets from "../../grammar/char-set.js";
import type { Random } from "./random.js";

const LETTERS = "abcdefghijklmnopqrstuvwxyz";
const POOLS: [weight: number, chars: string][] = [
  [10, LETTERS],
  [3, LETTERS.toUpperCase()],
  [4, "0123456789"],
  [3, "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~"],
  [2, "    \n\n\t\r"],
  [1, "éßñλЖ中𝒳😀"],
];
/** How many members are kept of a class that has none in the pools. */
const RARE_MEMBERS = 256;

export class Characters {
  private readonly poolsOf = memoize((chars: CharClass): string[][] => {
    const pools = POOLS.flatMap(([weight, pool]) => {
      const members = [...pool].filter((char) => classHas(chars, char.codePointAt(0) ?? 0));
      return members.length > 0 ? Array.from({ length: weight }, () => members) : [];
    });
    return pools.length > 0 ? pools : [firstMembers(chars)];
  });

  pick(chars: CharClass, random: Random): string {
    return random.pick(random.pick(this.poolsOf(chars))) ?? "";
  }
}

function firstMembers(chars: CharClass): string[] {
  const possible = possibleMembers(chars);
  const whole = sets.subtract(possible, sets.SURROGATES);
  const members: string[] = [];
  for (const [first, last] of whole.length > 0 ? whole : possible) {
    for (let code = first; code <= last && members.length < RARE_MEMBERS; code++)
      if (classHas(chars, code)) members.push(String.fromCodePoint(code));
  }
  return members;
}
