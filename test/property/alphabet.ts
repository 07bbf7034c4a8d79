import { characters, literal, type Expression } from "../reference/grammar.js";
import type { Dice } from "./dice.js";

const CROWDED = ["a", "a", "a", "b", "b", "c", "ab", "aa", "ba", "abc", ",", "+"];
const DISTINCT = [..."abcdefghjmnpqrtuvw,;:+-=()[]{}!?%&|.", "if", "in", "let", "==", "->"];
const AWKWARD = ['"', "'", "\\", "`", "${", "*/", "*", "/", "#", " ", "\n", "\u2028", "a b"];
const UNICODE = ["é", "É", "😀", "😁", "𝒜", "a😀", "λ"];

const NARROW_CLASSES = ["\\d", "[0-3]", "[x-z]", "[xy]", "[A-C]", "[\\d_]"];
const WIDE_CLASSES = ["[ab]", "[a-c]", "[b-d]", "[^a]", "[^b,]", "\\w", ".", "\\S", "\\W", "\\D"];
const UNICODE_CLASSES = [
  "\\p{L}",
  "\\p{Lu}",
  "\\P{L}",
  "[\\p{Ll}\\d]",
  "[^\\p{L}]",
  "[😀-😎]",
  "[é\\u{1F600}]",
  "[^😀]",
  "[\\uD800-\\uDBFF]",
  "\\s",
];
const CASELESS_CLASSES = ["[a-c]i", "[^a]i", "[Xé]i"];

/** What inputs draw on to match a class. */
export const CHARACTERS = [..."aaabbcdxyzABX0127_,+ \néÉλ😀😁𝒜", "\uD83D"];

export interface Flavour {
  /** Few characters, so that alternatives overlap; otherwise the grammar is nearly LL(1). */
  crowded: boolean;
  unicode: boolean;
  caseless: boolean;
  awkward: boolean;
}

/** The literals and classes of one grammar. */
export class Alphabet {
  private readonly dice: Dice;
  private readonly flavour: Flavour;
  private readonly reuse: number;
  private readonly used: string[] = [];

  constructor(dice: Dice, flavour: Flavour) {
    this.dice = dice;
    this.flavour = flavour;
    this.reuse = dice.pick([0.03, 0.1, 0.2, 0.35]);
  }

  literal(): Expression {
    const text = this.text();
    this.used.push(text);
    if (!this.flavour.caseless || !this.dice.chance(0.3)) return literal(text);
    const written = this.dice.pick([text, text.toUpperCase()]);
    return { kind: "literal", text: written, ignoreCase: true };
  }

  class(): Expression {
    const { crowded, unicode, caseless } = this.flavour;
    return characters(
      this.dice.weighted(
        [crowded ? 1 : 6, () => this.dice.pick(NARROW_CLASSES)],
        [crowded ? 6 : 1, () => this.dice.pick(WIDE_CLASSES)],
        [unicode ? 5 : 0, () => this.dice.pick(UNICODE_CLASSES)],
        [caseless ? 3 : 0, () => this.dice.pick(CASELESS_CLASSES)],
      ),
    );
  }

  private text(): string {
    const { dice, flavour, used } = this;
    if (flavour.unicode && dice.chance(0.2)) return dice.pick(UNICODE);
    if (flavour.awkward && dice.chance(0.2)) return dice.pick(AWKWARD);
    if (flavour.crowded) return dice.pick(CROWDED);
    if (used.length > 0 && dice.chance(this.reuse)) {
      // A near miss: the one overlap that makes a commitment unsafe is most often close by.
      const again = dice.pick(dice.chance(0.6) ? used.slice(-3) : used);
      return dice.chance(0.25) ? again + dice.pick(["a", "=", again]) : again;
    }
    const fresh = DISTINCT.filter((text) => !used.includes(text));
    return dice.pick(fresh.length > 0 ? fresh : DISTINCT);
  }
}
