// Whether two things could both match at one place. In doubt, they could.

import { charClass, classHas, possibleMembers, type CharClass } from "../../grammar/char-class.js";
import * as sets from "../../grammar/char-set.js";
import type { Grammar } from "../../grammar/model.js";
import { isComparable, type Term, type Terminal, type TermOf } from "../terms/ir.js";
import type { FirstSet, Openings } from "./openings.js";
import { casesOf } from "./terminals.js";
import { mayShareToken } from "./token-overlap.js";

type Literal = TermOf<"literal">;

/** Where a match ends in the known text, or that it fails, or that the unknown rest decides. */
type Outcome = number | "fails" | "unknown";

const MAX_CALL_DEPTH = 50;

export class Overlap {
  private readonly openings: Openings;
  private readonly word: CharClass | null;
  private readonly isOverTokens: boolean;
  /** While `beside` runs: the characters that are supposed not to follow the known text. */
  private ruledOut: sets.CharSet[] | null = null;

  constructor(openings: Openings, { word, scanner }: Grammar) {
    this.openings = openings;
    this.word = word;
    this.isOverTokens = scanner !== null;
  }

  between(a: FirstSet, b: FirstSet): boolean {
    if (a.acts || b.acts) return true;
    if (!sets.overlaps(a.chars, b.chars)) return false;
    return a.terminals.some((one) => b.terminals.some((other) => this.ofTerminals(one, other)));
  }

  /**
   * What `other` does where `literal` matches: it fails or takes the same text, unless the next
   * character is one of `longer`. Null if it may do anything else.
   */
  beside(literal: Literal, other: Terminal): { matches: boolean; longer: sets.CharSet } | null {
    this.ruledOut = [];
    const end = isComparable(literal) ? this.run(other, literal, 0, 0) : "unknown";
    const longer = sets.union(...this.ruledOut);
    this.ruledOut = null;
    return end === "fails" || end === literal.text.length
      ? { matches: end !== "fails", longer }
      : null;
  }

  ofTerminals(a: Terminal, b: Terminal): boolean {
    if (!sets.overlaps(this.openings.first(a).chars, this.openings.first(b).chars)) return false;
    if (this.isOverTokens) return mayShareToken(a, b);
    if (a.kind === "literal" && b.kind === "literal" && (a.ignoreCase || b.ignoreCase)) {
      const [one, other] = [a, b].map((literal) => ({
        ...literal,
        text: literal.text.toLowerCase(),
        ignoreCase: false,
      }));
      return (
        this.run(one as Literal, other as Literal, 0, 0) !== "fails" &&
        this.run(other as Literal, one as Literal, 0, 0) !== "fails"
      );
    }
    const rulesOut = (known: Terminal, other: Terminal): boolean =>
      isComparable(known) && this.run(other, known, 0, 0) === "fails";
    return !rulesOut(a, b) && !rulesOut(b, a);
  }

  /** Matches part of a token against input of which only the beginning, `known`, is known. */
  private run(term: Term, known: Literal, pos: number, depth: number): Outcome {
    const run = (part: Term, from = pos): Outcome => this.run(part, known, from, depth);
    switch (term.kind) {
      case "literal":
        return this.runLiteral(term, known, pos);
      case "class": {
        const code = known.text.codePointAt(pos);
        if (code === undefined) return this.cannotFollow(term.chars, known) ? "fails" : "unknown";
        if (code >= 0xd800) return "unknown";
        const fits = spellingsOf(code, known).map((own) => classHas(term.chars, own));
        if (fits.every(Boolean)) return pos + 1;
        return fits.some(Boolean) ? "unknown" : "fails";
      }
      case "call":
        if (term.rule.grows || depth > MAX_CALL_DEPTH) return "unknown";
        return this.run(term.rule.body, known, pos, depth + 1);
      case "sequence":
        return term.items.reduce<Outcome>(
          (end, item) => (typeof end === "number" ? run(item, end) : end),
          pos,
        );
      case "choice":
        return term.alternatives.reduce<Outcome>(
          (end, part) => (end === "fails" ? run(part) : end),
          "fails",
        );
      case "optional": {
        const end = run(term.body);
        return end === "fails" ? pos : end;
      }
      case "repeat": {
        if (term.separator || term.code) return "unknown";
        let end = pos;
        for (let count = 0; count < term.max; count++) {
          const next = run(term.body, end);
          if (next === "fails") return count < term.min ? next : end;
          if (next === "unknown" || next === end) return "unknown";
          end = next;
        }
        return end;
      }
      case "lookahead": {
        const end = run(term.body);
        if (end === "unknown") return end;
        return (end === "fails") === term.negated ? pos : "fails";
      }
      case "except": {
        const end = run(term.body);
        if (typeof end !== "number") return end;
        const text = known.text.slice(pos, end);
        const verdicts = term.excluded.map((part) => matchesAll(part, text, known.ignoreCase));
        if (verdicts.includes(true)) return "fails";
        return verdicts.includes(null) ? "unknown" : end;
      }
      case "empty":
        return pos;
      case "described":
      case "text":
        return run(term.body);
      default:
        return "unknown";
    }
  }

  private runLiteral(literal: Literal, known: Literal, pos: number): Outcome {
    if (literal.ignoreCase || known.ignoreCase) {
      const [one, other] = [literal.text, known.text.slice(pos)].map((text) => text.toLowerCase());
      const differs =
        isComparable(literal) && !one?.startsWith(other ?? "") && !other?.startsWith(one ?? "");
      return differs ? "fails" : "unknown";
    }
    const rest = known.text.slice(pos);
    if (rest.startsWith(literal.text)) {
      const end = pos + literal.text.length;
      if (!literal.isWord || this.word === null) return end;
      const after = known.text.codePointAt(end);
      return after !== undefined && classHas(this.word, after) ? "fails" : "unknown";
    }
    if (!literal.text.startsWith(rest)) return "fails";
    return this.cannotFollow(
      charClass("", [{ set: sets.only(literal.text.codePointAt(rest.length) ?? 0) }]),
      known,
    )
      ? "fails"
      : "unknown";
  }

  private cannotFollow(chars: CharClass, known: Literal): boolean {
    const word = known.isWord ? this.word : null;
    const isWordClass =
      word?.pattern &&
      word.pattern.source === chars.pattern?.source &&
      word.pattern.flags === chars.pattern.flags;
    const possible = isWordClass ? [] : sets.subtract(possibleMembers(chars), word?.set ?? []);
    this.ruledOut?.push(sets.leadingUnits(possible));
    return possible.length === 0 || this.ruledOut !== null;
  }
}

/** The characters that the input may have where `known` has this one. */
function spellingsOf(code: number, known: Literal): number[] {
  if (!known.ignoreCase) return [code];
  return sets.codesOf(casesOf(code));
}

/** Whether `term` matches just `text`, which may be `inAnyCase`; null if that is not certain. */
function matchesAll(term: Term, text: string, inAnyCase: boolean): boolean | null {
  if (!isComparable(term)) return null;
  if (!term.ignoreCase && !inAnyCase) return term.text === text;
  if (term.text.toLowerCase() !== text.toLowerCase()) return false;
  return term.ignoreCase ? true : null;
}
