// Where two tokens could merge if nothing stood between them, as `a` and `b` do into `ab`.

import { DIGITS, LETTERS, possibleMembers } from "../../grammar/char-class.js";
import * as sets from "../../grammar/char-set.js";
import type { CharSet } from "../../grammar/char-set.js";
import type { Analysis } from "../analyse.js";
import { keyOf } from "../facts/terminals.js";
import { groupsOf, memoize, reachable } from "../terms/graph.js";
import { asTerminal, childrenOf, skippedBy, type Term } from "../terms/ir.js";
import { firstAfter, writtenTerms } from "./written.js";

/** A token that ends in one of `last` may merge with one that begins with one of `first`. */
export interface MergingPair {
  last: CharSet;
  first: CharSet;
}

/** How many terms of one token are looked at before any character is taken to extend it. */
const MAX_STEPS = 2000;

export class Merging {
  readonly pairs: MergingPair[];
  /** What is written as one piece: literals, classes, tokens, and the text of a `$`. */
  readonly tokens: Term[];
  /** What %skip and %comment can begin with. */
  readonly gapChars: CharSet;
  /** The characters that may change a token's own match if they come right after it. */
  readonly extenders = memoize((token: Term) => this.findExtenders(token));
  private readonly charsIn = memoize((term: Term) => this.findChars(term));
  private readonly analysis: Analysis;

  constructor(analysis: Analysis) {
    const { skipModes, program, openings } = analysis;
    this.analysis = analysis;
    this.tokens = writtenTerms(analysis).filter(
      (term) => asTerminal(term) !== null || term.kind === "text",
    );
    const skipped = skipModes.flatMap((mode) => skippedBy(program, mode));
    this.gapChars = sets.union(...skipped.map((term) => openings.first(term).chars));
    const openers = skipped.flatMap((term) => openings.first(term).terminals);
    const keyed = this.tokens.map((term): [unknown, Term] => {
      const terminal = asTerminal(term);
      return [terminal ? keyOf(terminal) : term, term];
    });
    const groups = [...groupsOf(keyed).values()];
    const rivals = [...groups.map(([first]) => first), ...openers];
    const found = groups.flatMap((uses): [string, MergingPair][] => {
      const [token] = uses;
      const risky = sets.union(
        this.extenders(token),
        ...rivals.map((own) => this.joins(token, own)),
      );
      if (risky.length === 0) return [];
      const next = sets.union(this.gapChars, ...uses.map((use) => firstAfter(use, analysis).chars));
      const pair = {
        last: widened(this.lastChars(token)),
        first: widened(sets.intersect(risky, next)),
      };
      return pair.first.length > 0 && pair.last.length > 0 ? [[String(pair.first), pair]] : [];
    });
    const pairs = [...groupsOf(found).values()].map((own) => ({
      last: sets.union(...own.map(({ last }) => last)),
      first: own[0].first,
    }));
    const covers = (a: MergingPair, b: MergingPair): boolean =>
      a !== b && sets.isSubset(b.last, a.last) && sets.isSubset(b.first, a.first);
    this.pairs = pairs
      .filter((pair) => !pairs.some((other) => covers(other, pair)))
      .sort((a, b) => (String(a.first) < String(b.first) ? -1 : 1));
  }

  /** The characters after `token` with which it could be the beginning of `rival`. */
  private joins(token: Term, rival: Term): CharSet {
    const { first } = this.analysis.openings;
    if (token === rival || !sets.overlaps(first(token).chars, first(rival).chars)) return [];
    if (rival.kind === "class") return [];
    if (token.kind !== "literal" || rival.kind !== "literal") return this.charsIn(rival);
    const isLonger = rival.text.toLowerCase().startsWith(token.text.toLowerCase());
    return isLonger ? unitsOf(rival.text.charAt(token.text.length), rival.ignoreCase) : [];
  }

  private findChars(root: Term): CharSet {
    const terms = reachable([root], (term) =>
      term.kind === "call" ? [term.rule.body] : childrenOf(term),
    );
    return sets.union(
      ...[...terms].map((term) => {
        if (term.kind === "literal") return unitsOf(term.text, term.ignoreCase);
        if (term.kind !== "class") return [];
        const members = possibleMembers(term.chars);
        const isAstral = !sets.isSubset(members, sets.ALL_UNITS);
        return sets.union(sets.intersect(members, sets.ALL_UNITS), isAstral ? sets.SURROGATES : []);
      }),
    );
  }

  private lastChars(root: Term): CharSet {
    const { canBeEmpty } = this.analysis;
    const ends = reachable([root], (term) => {
      if (term.kind === "call") return [term.rule.body];
      if (term.kind === "lookahead") return [];
      if (term.kind !== "sequence") return term.kind === "except" ? [term.body] : childrenOf(term);
      return term.items.slice(
        Math.max(
          0,
          term.items.findLastIndex((item) => !canBeEmpty(item)),
        ),
      );
    });
    return sets.union(
      ...[...ends].map((term) => {
        if (term.kind === "literal") return unitsOf(term.text.slice(-1), term.ignoreCase);
        return term.kind === "class" ? this.charsIn(term) : [];
      }),
    );
  }

  private findExtenders(token: Term): CharSet {
    const { openings, canBeEmpty, program } = this.analysis;
    const firstOf = (term: Term): CharSet => openings.first(term).chars;
    const found: CharSet[] = [];
    let steps = 0;
    /** `after` can come next inside the token, which may end with `term` if it `isLast`. */
    const visit = (term: Term, after: CharSet, isLast: boolean): void => {
      if (++steps > MAX_STEPS) return;
      // An attempt that begins like what comes instead of it may read on past the token's end.
      const attempts = (part: Term, instead: CharSet, mayEnd: boolean): void => {
        if (sets.overlaps(firstOf(part), instead)) found.push(this.charsIn(part));
        else if (mayEnd) found.push(firstOf(part));
      };
      const before = (items: Term[]): CharSet =>
        sets.union(openings.firstOfAll(items).chars, items.every(canBeEmpty) ? after : []);
      if (term.kind === "literal") {
        if (term.isWord && program.grammar.word) found.push(possibleMembers(program.grammar.word));
      } else if (term.kind === "call") {
        if (term.rule.grows) steps = Infinity;
        else visit(term.rule.body, after, isLast);
      } else if (term.kind === "sequence") {
        for (const [index, item] of term.items.entries()) {
          const rest = term.items.slice(index + 1);
          visit(item, before(rest), isLast && rest.every(canBeEmpty));
        }
      } else if (term.kind === "choice") {
        for (const [index, part] of term.alternatives.entries()) {
          const later = term.alternatives.slice(index + 1);
          const instead = sets.union(...later.map((own) => before([own])));
          attempts(part, instead, isLast && later.some(canBeEmpty));
          visit(part, after, isLast);
        }
      } else if (term.kind === "optional" || term.kind === "repeat") {
        const parts = childrenOf(term);
        const again = term.kind === "repeat" ? parts.map(firstOf) : [];
        const isFixed = term.kind === "repeat" && term.min === term.max;
        if (!isFixed) attempts(term, after, isLast);
        if (!isFixed && parts[1])
          attempts({ ...term, body: parts[1], separator: term.body } as Term, after, isLast);
        for (const part of parts) visit(part, sets.union(after, ...again), isLast);
      } else if (term.kind === "lookahead") {
        if (isLast || term.body.kind !== "class") found.push(this.charsIn(term.body));
      } else if (term.kind === "end" || term.kind === "predicate") {
        found.push(sets.ALL_UNITS);
      } else {
        for (const part of childrenOf(term).slice(0, 1)) visit(part, after, isLast);
      }
    };
    visit(token, [], true);
    return steps > MAX_STEPS ? sets.ALL_UNITS : sets.leadingUnits(sets.union(...found));
  }
}

/** One letter stands for all, so that a new keyword changes nothing. */
function widened(set: CharSet): CharSet {
  return sets.union(set, ...[LETTERS, DIGITS].filter((own) => sets.overlaps(own, set)));
}

function unitsOf(text: string, inAnyCase: boolean): CharSet {
  const all = inAnyCase ? text + text.toLowerCase() + text.toUpperCase() : text;
  return sets.union(...all.split("").map((unit) => sets.only(unit.charCodeAt(0))));
}
