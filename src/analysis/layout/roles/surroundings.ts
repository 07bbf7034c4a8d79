// What a term looks like from outside: the tokens at its ends, its size, and what stands around it.

import { LETTERS } from "../../../grammar/char-class.js";
import { overlaps } from "../../../grammar/char-set.js";
import type { Analysis } from "../../analyse.js";
import { groupsOf, memoize, reachable } from "../../terms/graph.js";
import { isTerminal, ordinary, type Rule, type Sequence, type Term } from "../../terms/ir.js";
import { solve, type Property } from "../../terms/properties.js";
import { partsOf, writtenIn } from "../written.js";

const MAX_TEXTS = 64;

export class Surroundings {
  readonly analysis: Analysis;
  /** The terms of ordinary rules that can be part of a parse. */
  readonly terms: Term[];
  readonly hasText: Property;
  /** Whether it can match more than one token, and whether it can match no more than one. */
  readonly canBeLong: Property;
  readonly canBeShort: Property;
  /** Whether it can hold text of any depth, as an expression can. */
  readonly nests: Property;
  readonly firsts = memoize((term: Term) => this.edgeOf(term, (items) => items));
  readonly lasts = memoize((term: Term) => this.edgeOf(term, (items) => items.toReversed()));
  /** All the texts of a term that is one token from a fixed few; otherwise null. */
  readonly textsOf = memoize((term: Term) => this.findTexts(term, []));
  private readonly parents = new Map<Term, Term>();
  private readonly rules = new Map<Term, Rule>();
  private readonly calls: Map<Rule, Term[]>;

  constructor(analysis: Analysis) {
    const { used, canBeEmpty, recursion } = analysis;
    this.analysis = analysis;
    for (const rule of ordinary(used))
      for (const term of writtenIn(rule.body, analysis)) this.rules.set(term, rule);
    this.terms = [...this.rules.keys()];
    for (const term of this.terms) for (const part of partsOf(term)) this.parents.set(part, term);
    this.calls = groupsOf(
      this.terms.flatMap((term): [Rule, Term][] =>
        term.kind === "call" ? [[term.rule, term]] : [],
      ),
    );
    const solved = (decide: (term: Term, holds: Property) => boolean) =>
      solve(ordinary(used), decide);
    this.hasText = solved(
      (term, holds) => isToken(term) || term.kind === "left" || this.inner(term).some(holds),
    );
    this.nests = solved(
      (term, holds) =>
        (term.kind === "call" && !isToken(term) && recursion.has(term.rule)) ||
        this.inner(term).some(holds),
    );
    this.canBeLong = solved((term, holds) => {
      if (term.kind === "sequence" && term.items.filter(this.hasText).length > 1) return true;
      return (term.kind === "repeat" && term.max > 1) || this.inner(term).some(holds);
    });
    this.canBeShort = solved((term, holds) => {
      if (isToken(term) || canBeEmpty(term)) return true;
      if (term.kind === "climb") return holds(term.operand);
      if (term.kind !== "sequence") return this.inner(term).some(holds);
      const needed = term.items.filter((item) => !canBeEmpty(item));
      return needed.length === 1 && needed.every(holds);
    });
  }

  /** Its parts, or the body of the ordinary rule that it calls. */
  inner(term: Term): Term[] {
    const parts = term.kind === "call" && !term.rule.isToken ? [term.rule.body] : partsOf(term);
    return parts.filter(this.analysis.canMatch);
  }

  /** The term that it is part of, or else the calls of its rule. */
  outer(term: Term): Term[] {
    const parent = this.parents.get(term);
    return parent ? [parent] : (this.calls.get(this.ruleOf(term)) ?? []);
  }

  parentOf(term: Term): Term | undefined {
    return this.parents.get(term);
  }

  ruleOf(term: Term): Rule {
    return this.rules.get(term) as Rule;
  }

  /** Those of its items that can have text. */
  itemsOf({ items }: Sequence): Term[] {
    return items.filter(this.hasText);
  }

  isOptional(term: Term): boolean {
    return coreOf(term).kind !== "left" && this.analysis.canBeEmpty(term);
  }

  /** The term, and all that it may be nothing more than: its alternatives, the rules that it calls. */
  formsOf(root: Term): Term[] {
    return [
      ...reachable([root], (term) => {
        if (term.kind === "repeat") return [];
        if (term.kind === "climb") return [term.operand];
        if (term.kind !== "sequence") return this.inner(term);
        const items = this.itemsOf(term);
        return items.length === 1 ? items : [];
      }),
    ];
  }

  /** Whether it is one token from a fixed few, all of which match `pattern`. */
  is(term: Term | undefined, pattern: RegExp): boolean {
    return (term && this.textsOf(term)?.every((text) => pattern.test(text))) ?? false;
  }

  mayBe(term: Term, pattern: RegExp): boolean {
    return this.textsOf(term)?.some((text) => pattern.test(text)) ?? false;
  }

  beginsWith(term: Term, pattern: RegExp): boolean {
    const firsts = this.firsts(term);
    return firsts.length > 0 && firsts.every((token) => this.is(token, pattern));
  }

  mayBeginWith(term: Term, pattern: RegExp): boolean {
    return this.firsts(term).some((token) => this.mayBe(token, pattern));
  }

  mayEndWith(term: Term, pattern: RegExp): boolean {
    return this.lasts(term).some((token) => this.mayBe(token, pattern));
  }

  /** A token with any number of texts, some of which begin with a letter. */
  isName(token: Term): boolean {
    return (
      this.textsOf(token) === null && overlaps(this.analysis.openings.first(token).chars, LETTERS)
    );
  }

  /** Whether it is nothing but whitespace that a rule matches, such as a line break. */
  isBlank(term: Term): boolean {
    const isWhite = (token: Term): boolean =>
      this.analysis.openings.first(token).chars.every(([, last]) => last <= 32);
    return this.firsts(term).every(isWhite) && this.lasts(term).every(isWhite);
  }

  /** Whether it can be a whole item of a repetition. */
  isRepeated(term: Term): boolean {
    return this.standingFor(term).some(({ kind }) => kind === "repeat");
  }

  /** Whether it is an alternative to a name or a number, as the symbol `":" name` is. */
  isValue(root: Term): boolean {
    const isAtom = (term: Term) => isToken(term) && this.textsOf(term) === null;
    return this.standingFor(root).some(
      (term) => term.kind === "choice" && this.formsOf(term).some(isAtom),
    );
  }

  /** The terms of which it can be the whole, and the nearest that hold more. */
  private standingFor(root: Term): Term[] {
    const holdsMore = (term: Term) =>
      term.kind === "repeat" || (term.kind === "sequence" && this.itemsOf(term).length > 1);
    return [
      ...reachable([root], (term) => (term === root || !holdsMore(term) ? this.outer(term) : [])),
    ];
  }

  private edgeOf(root: Term, inOrder: (items: Term[]) => Term[]): Term[] {
    const terms = reachable([root], (term) => {
      if (term.kind === "left") return [term.rule.body];
      if (term.kind === "repeat") return [term.body];
      if (term.kind !== "sequence") return this.inner(term);
      const items = inOrder(term.items);
      const needed = items.findIndex((item) => !this.isOptional(item));
      return needed < 0 ? items : items.slice(0, needed + 1);
    });
    return [...terms].filter(isToken);
  }

  private findTexts(term: Term, entered: Rule[]): string[] | null {
    if (term.kind === "literal") return [term.text];
    if (term.kind === "class") {
      const ranges = this.analysis.openings.first(term).chars;
      if (ranges.some(([first, last]) => last - first > 8)) return null;
      return ranges.flatMap(([first, last]) =>
        Array.from({ length: last - first + 1 }, (_, index) => String.fromCharCode(first + index)),
      );
    }
    if (term.kind === "call")
      return entered.includes(term.rule) || entered.length > 8
        ? null
        : this.findTexts(term.rule.body, [...entered, term.rule]);
    if (term.kind === "repeat" || term.kind === "climb") return null;
    const parts = this.inner(term).filter(this.hasText);
    if (parts.length === 0 || (term.kind === "sequence" && parts.length > 1)) return null;
    const texts = parts.map((part) => this.findTexts(part, entered));
    return texts.includes(null) || texts.flat().length > MAX_TEXTS
      ? null
      : (texts.flat() as string[]);
  }
}

export function isToken(term: Term): boolean {
  return isTerminal(term) || term.kind === "same";
}

/** Looks through what only names a term, describes it or makes it optional. */
export function coreOf(term: Term): Term {
  return wrappersOf(term).at(-1) ?? term;
}

/** The term and those inside it, down to its core. */
export function wrappersOf(term: Term): Term[] {
  const isWrapper = [
    "bind",
    "described",
    "recover",
    "skipping",
    "except",
    "narrow",
    "optional",
  ].includes(term.kind);
  return isWrapper && "body" in term ? [term, ...wrappersOf(term.body)] : [term];
}
