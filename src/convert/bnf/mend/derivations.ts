// Reads a text as the source does, where any alternative may match and a repetition gives back.

import type { Expression, ExpressionOf, Rule } from "../model.js";
import { END, type Text } from "./alphabet.js";
import type { Language } from "./language.js";
import { FAIL, type Matcher } from "./matcher.js";

const NONE: number[] = [];

export class Derivations {
  private readonly known = new Map<Expression, (number[] | undefined)[]>();
  private readonly language: Language;
  private readonly matcher: Matcher;
  private readonly text: Text;
  private readonly keepsDelimiters: boolean;

  constructor(language: Language, matcher: Matcher, text: Text, keepsDelimiters: boolean) {
    this.keepsDelimiters = keepsDelimiters;
    this.language = language;
    this.matcher = matcher;
    this.text = text;
  }

  /** Every place where a match of this part of `rule` can end. */
  ends(part: Expression, rule: Rule, start: number): number[] {
    const { language } = this;
    language.steps += 4;
    if (language.startsOf(part)[this.text[start] ?? END] === 0) return NONE;
    let byStart = this.known.get(part);
    if (!byStart) this.known.set(part, (byStart = []));
    return (byStart[start] ??= this.find(part, rule, start));
  }

  /** Whether it matches in one way at most: characters, or a token between gaps. */
  isAtomic(part: Expression): boolean {
    const { language } = this;
    if (language.spellingOf(part)) return true;
    return part.kind === "reference" && !language.isOpen(language.grammar.target(part));
  }

  /** Whether a string or comment ends here, as it does for the PEG. */
  stopsAt({ isDelimited, stop }: ExpressionOf<"repeat">, rule: Rule, at: number): boolean {
    if (!this.keepsDelimiters || !isDelimited || !stop) return false;
    return this.matcher.match(stop, rule, this.text, at) !== FAIL;
  }

  private find(part: Expression, rule: Rule, start: number): number[] {
    if (this.isAtomic(part)) {
      const end = this.matcher.match(part, rule, this.text, start);
      return end === FAIL ? [] : [end];
    }
    switch (part.kind) {
      case "reference": {
        const target = this.language.grammar.target(part);
        return this.ends(target.body, target, start);
      }
      case "sequence":
        return part.items.reduce((starts, item) => this.after(item, rule, starts), [start]);
      case "choice": {
        let found = NONE;
        for (const own of part.alternatives) {
          const ends = this.ends(own, rule, start);
          if (ends.length > 0) found = found.length > 0 ? [...new Set([...found, ...ends])] : ends;
        }
        return found;
      }
      case "repeat":
        return this.rounds(part, rule, start);
      case "except": {
        const excluded = this.ends(part.excluded, rule, start);
        return this.ends(part.body, rule, start).filter((end) => !excluded.includes(end));
      }
      case "lookahead":
        return (this.ends(part.body, rule, start).length === 0) === part.isNegative ? [start] : [];
      default:
        return [];
    }
  }

  private after(part: Expression, rule: Rule, starts: number[]): number[] {
    if (starts.length === 0) return NONE;
    if (starts.length === 1) return this.ends(part, rule, starts[0] as number);
    const found = new Set<number>();
    for (const start of starts) for (const end of this.ends(part, rule, start)) found.add(end);
    this.language.steps += found.size * starts.length;
    return [...found];
  }

  private rounds(loop: ExpressionOf<"repeat">, rule: Rule, start: number): number[] {
    const { body, min, max } = loop;
    const found = new Set<number>();
    let reached = [start];
    for (let count = 0; reached.length > 0; count++) {
      // More rounds than characters can only be empty ones.
      if (count >= Math.min(min, this.text.length + 1)) {
        reached = reached.filter((end) => !found.has(end));
        for (const end of reached) found.add(end);
      }
      if (count === max) break;
      if (loop.isDelimited && count >= min)
        reached = reached.filter((at) => !this.stopsAt(loop, rule, at));
      reached = this.after(body, rule, reached);
    }
    return [...found];
  }
}
