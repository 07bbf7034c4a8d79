// A grammar over symbols, with the places from which its texts are read.

import * as sets from "../../../grammar/char-set.js";
import type { CharSet } from "../../../grammar/char-set.js";
import type { Grammar } from "../grammar.js";
import * as model from "../model.js";
import type { Expression, Rule } from "../model.js";
import { Alphabet, type Mask, type Text } from "./alphabet.js";

/** An expression whose every text the PEG must match. */
export interface Root {
  /** "start": a whole input. "token": anything may follow it. "excluded": the right side of a `-`. */
  kind: "start" | "token" | "excluded";
  expression: Expression;
  rule: Rule;
}

/** A text that a root should match up to `length`; only a token's has more after that. */
export interface Sample {
  root: Root;
  text: Text;
  length: number;
}

export interface Gaps {
  /** What stands between the tokens of a sample. */
  blank: CharSet;
  word: CharSet;
}

export class Language {
  readonly grammar: Grammar;
  readonly alphabet: Alphabet;
  readonly roots: Root[];
  /** Null where no rule in question skips. */
  readonly gaps: { blank: Mask; word: Mask } | null;
  /** The work done so far. Limits count this and not time, so that every run gives the same grammar. */
  steps = 0;
  private readonly firsts = new Map<Rule, Mask>();
  private readonly spellings = new WeakMap<Expression, Mask[] | null>();
  private readonly knownFirsts = new WeakMap<Expression, Mask>();
  private readonly knownEmpties = new WeakMap<Expression, boolean>();
  private readonly knownStarts = new WeakMap<Expression, Uint8Array>();
  private isSettled = false;

  constructor(grammar: Grammar, roots: Root[], gaps: Gaps | null) {
    this.grammar = grammar;
    this.roots = roots;
    const classes = grammar.rules
      .flatMap(({ body }) => model.partsIn(body, model.writtenChildrenOf))
      .flatMap((part) =>
        part.kind === "literal" ? model.spellingOf(part) : part.kind === "chars" ? [part.set] : [],
      );
    this.alphabet = new Alphabet([...classes, ...(gaps ? [gaps.blank, gaps.word] : [])]);
    this.gaps = gaps && {
      blank: this.alphabet.maskOf(gaps.blank),
      word: this.alphabet.maskOf(gaps.word),
    };
    for (let isGrowing = true; isGrowing;) {
      isGrowing = false;
      for (const rule of grammar.bottomUp) {
        const first = this.firstOf(rule.body);
        isGrowing ||= first !== this.firsts.get(rule);
        this.firsts.set(rule, first);
      }
    }
    this.isSettled = true;
  }

  /** Whether a gap follows each token in this rule. Such a rule takes the tokens as they are. */
  isSpaced(rule: Rule): boolean {
    return this.gaps !== null && !rule.isToken;
  }

  /** Whether its choices and repetitions are in question. */
  isOpen(rule: Rule): boolean {
    return this.gaps === null || !rule.isToken;
  }

  /** Whether the rule is for whitespace, and plainly matches one blank. */
  takesBlank(rule: Rule): boolean {
    return this.grammar.isSpace(rule) && sets.has(this.grammar.singleCharsOf(rule.body), 0x20);
  }

  /** What each character must be, if it is a literal or plainly one character. Otherwise null. */
  spellingOf(part: Expression): Mask[] | null {
    let known = this.spellings.get(part);
    if (known !== undefined) return known;
    const isWord =
      part.kind === "reference" || part.kind === "choice" ? this.hasWordEnd(part) : false;
    const one = part.kind === "literal" || isWord ? null : this.grammar.charsOf(part);
    const spelling = part.kind === "literal" ? model.spellingOf(part) : one && [one];
    known = spelling?.map((set) => this.alphabet.maskOf(set)) ?? null;
    this.spellings.set(part, known);
    return known;
  }

  /** The symbols that a match can begin with. */
  firstOf(part: Expression): Mask {
    let first = this.knownFirsts.get(part);
    if (first !== undefined) return first;
    const spelling = this.spellingOf(part);
    if (spelling) first = spelling[0] ?? 0n;
    else if (part.kind === "reference") first = this.firstOfRule(this.grammar.target(part));
    else {
      first = 0n;
      for (const child of model.readChildrenOf(part)) {
        first |= this.firstOf(child);
        if (part.kind === "sequence" && !this.canBeEmpty(child)) break;
      }
    }
    if (this.isSettled) this.knownFirsts.set(part, first);
    return first;
  }

  /** 1 for each symbol at which a match is possible. */
  startsOf(part: Expression): Uint8Array {
    let table = this.knownStarts.get(part);
    if (table) return table;
    table = this.alphabet.tableOf(this.canBeEmpty(part) ? this.alphabet.all : this.firstOf(part));
    this.knownStarts.set(part, table);
    return table;
  }

  canBeEmpty(part: Expression): boolean {
    let known = this.knownEmpties.get(part);
    if (known === undefined) this.knownEmpties.set(part, (known = this.grammar.canBeEmpty(part)));
    return known;
  }

  private firstOfRule(rule: Rule): Mask {
    return (
      this.firsts.get(rule) ?? (rule.isCopy && rule.source ? this.firstOfRule(rule.source) : 0n)
    );
  }

  /** `"a" | "b"` is not the class `[ab]` where `%word` asks what follows a literal. */
  private hasWordEnd(part: Expression): boolean {
    if (!this.gaps?.word) return false;
    if (part.kind === "reference" && this.grammar.target(part).isToken) return false;
    return (this.alphabet.maskOf(this.grammar.charsOf(part) ?? []) & this.gaps.word) !== 0n;
  }
}
