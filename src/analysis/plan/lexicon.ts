// The literals that a parser looks up once at each token. It then knows the longest one that stands
// there, and tells them apart by comparing, or by a `switch`.

import { classHas } from "../../grammar/char-class.js";
import type { Facts } from "../facts/facts.js";
import { keyOf } from "../facts/terminals.js";
import { groupsOf } from "../terms/graph.js";
import { isComparable, ordinary, termsOf, type Term, type TermOf } from "../terms/ir.js";

type Literal = TermOf<"literal">;

export class Lexicon {
  readonly literals: Literal[] = [];
  /** Its letters match in either case. */
  readonly ignoresCase: boolean;
  private readonly keys = new Set<string>();
  /** For a literal, the longer ones at which it matches too, as "<" does at "<=". */
  private readonly longer = new Map<string, string[]>();

  constructor({ used, program }: Facts) {
    const all = termsOf(ordinary(used)).filter(isComparable);
    const lettered = all.filter(({ text }) => /[a-z]/i.test(text));
    this.ignoresCase = lettered.filter(({ ignoreCase }) => ignoreCase).length * 2 > lettered.length;
    const fits = ({ text, ignoreCase }: Literal): boolean =>
      ignoreCase === this.ignoresCase || !/[a-z]/i.test(text);
    // Where one text is written in two ways, the commoner way is looked up and the other scanned.
    const spellings = groupsOf(
      all.filter(fits).map((own): [string, Literal] => [this.folded(own), own]),
    );
    const candidates = [...spellings.values()]
      .map(commonest)
      .toSorted((a, b) => a.text.length - b.text.length);
    const known = new Map<string, Literal>();
    const { word, scanner } = program.grammar;
    for (const literal of candidates) {
      const text = this.folded(literal);
      const prefixes = scanner ? [] : text.split("").map((_, index) => text.slice(0, index));
      const shorter = prefixes.flatMap((prefix) => known.get(prefix) ?? []);
      const matches = (own: Literal): boolean =>
        !own.isWord || word === null || !classHas(word, text.codePointAt(own.text.length) ?? 0);
      // A keyword that matches inside a longer literal, as "in" does in "in-place", has it scanned.
      const isClear = (own: Literal): boolean =>
        !matches(own) || (!own.isWord && literal.text.startsWith(own.text));
      if (!shorter.every(isClear)) continue;
      for (const own of shorter.filter(matches))
        this.longer.set(own.text, [...this.longerThan(own.text), literal.text]);
      known.set(text, literal);
      this.literals.push(literal);
      this.keys.add(keyOf(literal));
    }
  }

  has(term: Term): term is Literal {
    return term.kind === "literal" && this.keys.has(keyOf(term));
  }

  longerThan(text: string): string[] {
    return this.longer.get(text) ?? [];
  }

  /** The literals that match where a longer one stands. */
  prefixes(): string[] {
    return [...this.longer.keys()];
  }

  /** Whether the next character alone is the next literal. */
  isTrivial(): boolean {
    return this.literals.every(
      ({ text, isWord, ignoreCase }) => /^\p{ASCII}$/u.test(text) && !isWord && !ignoreCase,
    );
  }

  private folded({ text }: Literal): string {
    return this.ignoresCase ? text.replace(/[A-Z]/g, (char) => char.toLowerCase()) : text;
  }
}

function commonest(literals: [Literal, ...Literal[]]): Literal {
  const groups = [
    ...groupsOf(literals.map((own): [string, Literal] => [keyOf(own), own])).values(),
  ];
  return groups.toSorted((a, b) => b.length - a.length)[0]?.[0] ?? literals[0];
}
