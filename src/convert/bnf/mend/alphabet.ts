// Characters that no rule tells apart are one symbol, so that a set of them is a few bits.

import * as sets from "../../../grammar/char-set.js";
import type { CharSet, Range } from "../../../grammar/char-set.js";

/** A set of symbols. */
export type Mask = bigint;
/** A text as its symbols. */
export type Text = readonly number[];

/** The symbol after the last character. */
export const END = 0;
export const END_MASK = 1n;

/** What an example is best written with, from the best on. */
const PREFERRED: Range[] = [
  [0x61, 0x7a],
  [0x30, 0x39],
  [0x41, 0x5a],
  [0x20, 0x7e],
  [0x0a, 0x0a],
  [0xc0, 0xd7ff],
  [0, 0xd7ff],
  [0xe000, 0xfefe],
  [0xff00, sets.MAX_CODE_POINT],
];

export class Alphabet {
  readonly size: number;
  readonly all: Mask;
  /** By symbol; those that read best come first. */
  private readonly members: CharSet[];
  private readonly examples: number[];
  private readonly masks = new Map<CharSet | string, Mask>();
  private readonly lists = new Map<Mask, number[]>();
  private readonly tables = new Map<Mask, Uint8Array>();

  constructor(classes: CharSet[]) {
    const distinct = [...new Map([...new Set(classes)].map((set) => [set.join(), set])).values()];
    const edges = [
      ...new Set([0, ...distinct.flat().flatMap(([first, last]) => [first, last + 1])]),
    ]
      .filter((code) => code <= sets.MAX_CODE_POINT)
      .toSorted((a, b) => a - b);
    const indexOf = new Map(edges.map((code, index) => [code, index]));
    const signatures = edges.map(() => "");
    for (const [id, set] of distinct.entries())
      for (const [first, last] of set)
        for (let index = indexOf.get(first) ?? 0; (edges[index] ?? Infinity) <= last; index++)
          signatures[index] += `${id} `;
    const groups = new Map<string, Range[]>();
    for (const [index, signature] of signatures.entries()) {
      const range: Range = [edges[index] ?? 0, (edges[index + 1] ?? sets.MAX_CODE_POINT + 1) - 1];
      if (!groups.get(signature)?.push(range)) groups.set(signature, [range]);
    }
    const ranked = [...groups.values()]
      .map((set) => ({ set, ...exampleOf(set) }))
      .toSorted((a, b) => a.rank - b.rank || a.code - b.code);
    this.members = [[], ...ranked.map(({ set }) => set)];
    this.examples = [-1, ...ranked.map(({ code }) => code)];
    this.size = this.members.length;
    this.all = (1n << BigInt(this.size)) - 1n;
  }

  /** The set must be made of whole symbols, as all that the alphabet was built from are. */
  maskOf(set: CharSet): Mask {
    const key = set.length > 4 ? set : set.join();
    let mask = this.masks.get(key);
    if (mask !== undefined) return mask;
    mask = 0n;
    for (const [symbol, code] of this.examples.entries())
      if (sets.has(set, code)) mask |= bit(symbol);
    this.masks.set(key, mask);
    return mask;
  }

  symbolFor(code: number): number {
    return this.members.findIndex((set) => sets.has(set, code));
  }

  symbolsOf(mask: Mask): number[] {
    let list = this.lists.get(mask);
    if (list) return list;
    list = [...mask.toString(2)]
      .toReversed()
      .flatMap((digit, index) => (digit === "1" ? [index] : []));
    this.lists.set(mask, list);
    return list;
  }

  /** 1 at the index of each member. */
  tableOf(mask: Mask): Uint8Array {
    let table = this.tables.get(mask);
    if (table) return table;
    table = new Uint8Array(this.size);
    for (const symbol of this.symbolsOf(mask)) table[symbol] = 1;
    this.tables.set(mask, table);
    return table;
  }

  setOf(mask: Mask): CharSet {
    return sets.union(this.symbolsOf(mask).flatMap((symbol) => this.members[symbol] ?? []));
  }

  spell(text: Text): string {
    return text.map((symbol) => String.fromCodePoint(this.examples[symbol] ?? 0)).join("");
  }
}

export function bit(symbol: number): Mask {
  return 1n << BigInt(symbol);
}

function exampleOf(set: CharSet): { rank: number; code: number } {
  for (const [rank, [from, to]] of PREFERRED.entries()) {
    const range = set.find(([first, last]) => first <= to && last >= from);
    if (range) return { rank, code: Math.max(range[0], from) };
  }
  return { rank: PREFERRED.length, code: set[0]?.[0] ?? 0 };
}
