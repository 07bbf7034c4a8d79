// Follows the ways that a plain PEG would fall back on, token by token beside an attempt. Once none
// of them could have come this far, the attempt can only end in a match or in a syntax error.

import * as sets from "../../grammar/char-set.js";
import type { CharSet } from "../../grammar/char-set.js";
import type { Facts } from "../facts/facts.js";
import { noFollowers } from "../facts/follow.js";
import type { FirstSet } from "../facts/openings.js";
import { keyOf, literalChars, matchKey } from "../facts/terminals.js";
import { memoize } from "../terms/graph.js";
import { asTerminal, childrenOf, isComparable, unwrap } from "../terms/ir.js";
import type { Sequence, Term, Terminal, TermOf } from "../terms/ir.js";

/** A term, and the call through which a rival has come into its rule, if that is known. */
export interface Path {
  term: Term;
  caller: Path | null;
}

/** The rivals that are level with the attempt. */
export interface Level {
  untried: Path[];
  /** Each has just matched the same text as the attempt. */
  matched: Path[];
  /** A rival has taken a longer literal, which goes on with one of these characters. */
  longer: CharSet;
}

export const NO_RIVALS: Level = { untried: [], matched: [], longer: [] };
/** Comparing stops here, so that it takes little time on any grammar. */
const MAX_STEPS = 400;
const MAX_PATHS = 10_000;

export function isClear({ untried, matched, longer }: Level): boolean {
  return untried.length + matched.length + longer.length === 0;
}

export function together(levels: Level[]): Level {
  return {
    untried: [...new Set(levels.flatMap(({ untried }) => untried))],
    matched: [...new Set(levels.flatMap(({ matched }) => matched))],
    longer: sets.union(...levels.map(({ longer }) => longer)),
  };
}

export class Rivals {
  /** The first thing found that can begin like the attempt. */
  example: Term | null = null;
  /** After it fails, an enclosing use of its own rule may try it again at the same place. */
  isRetried = false;
  /** The terms around the attempt at whose end a rival can arrive. */
  readonly ended = new Set<Term>();
  private readonly facts: Facts;
  private readonly retry: Term | null;
  private readonly paths = memoize((caller: Path | null) =>
    memoize((term: Term): Path => ({ term, caller })),
  );
  private steps = 0;
  private start = NO_RIVALS;

  /** `retry` is the attempt itself, if trying it again could only fail again. */
  constructor(facts: Facts, retry: Term | null) {
    this.facts = facts;
    this.retry = retry;
  }

  atStart(alternatives: Term[], skipped: Term | null): Level {
    const pathOf = this.paths(null);
    this.start = {
      untried: alternatives.map(pathOf),
      matched: skipped ? [pathOf(skipped)] : [],
      longer: [],
    };
    return this.start;
  }

  /** The rivals that are still level after a token of `first`; null if that cannot be told. */
  afterFirst(level: Level, first: FirstSet): Level | null {
    const found = this.candidates(level, first, null);
    if (!found) return null;
    const levels: Level[] = [];
    for (const path of found.terminals) {
      for (const own of first.terminals) {
        const next = this.beside(own, path);
        if (!next) return null;
        if (!isClear(next)) levels.push(next);
      }
    }
    const next = together(levels);
    return found.changesSkipping && !isClear(next) ? null : next;
  }

  /** The rivals that are still level after all of `term`. */
  after(level: Level, term: Term): Level | null {
    const { openings, canBeEmpty, recursion } = this.facts;
    if (isClear(level)) return level;
    if (asTerminal(term)) return this.afterFirst(level, openings.first(term));
    const inTurn = (items: Term[], from: Level | null = level): Level | null =>
      items.reduce((own, item) => own && this.after(own, item), from);
    switch (term.kind) {
      case "call": {
        const found = canBeEmpty(term) ? null : this.candidates(level, openings.first(term), term);
        if (found?.terminals.length === 0 && !found.changesSkipping)
          return { ...NO_RIVALS, matched: found.twins };
        return recursion.has(term.rule) ? null : this.after(level, term.rule.body);
      }
      case "choice": {
        const levels = term.alternatives.map((part) => this.after(level, part));
        return levels.every((own) => own !== null) ? together(levels) : null;
      }
      case "optional": {
        const next = this.after(level, term.body);
        return next && together([level, next]);
      }
      case "repeat":
        return this.afterRepeat(level, term, inTurn);
      case "except":
        return this.after(level, term.body);
      case "lookahead":
        return level;
      case "skipping":
      case "climb":
        return null;
      default:
        return inTurn(childrenOf(term));
    }
  }

  private afterRepeat(
    level: Level,
    { body, separator, min, trailing }: TermOf<"repeat">,
    inTurn: (items: Term[], from?: Level | null) => Level | null,
  ): Level | null {
    const sizeOf = (own: Level): number =>
      own.matched.length + own.untried.length + sets.sizeOf(own.longer);
    let all = inTurn([body]);
    for (let size = -1; all && size < sizeOf(all);) {
      size = sizeOf(all);
      const next = inTurn(separator ? [separator, body] : [body], all);
      all = next && together([all, next]);
    }
    const trailed = trailing && separator ? inTurn([separator], all) : all;
    all = all && trailed && together([all, trailed]);
    return all && min === 0 ? together([level, all]) : all;
  }

  /** What becomes of a rival that tries a terminal where `own` matches. */
  private beside(own: Terminal, path: Path): Level | null {
    const { overlap, openings, gapChars } = this.facts;
    const other = path.term as Terminal;
    if (!overlap.ofTerminals(own, other)) return NO_RIVALS;
    const level: Level = { ...NO_RIVALS, matched: [path] };
    // Over a scanner's tokens, whatever matches takes the same one.
    if (this.facts.program.grammar.scanner) {
      this.example ??= other;
      return level;
    }
    if (isComparable(own) && isComparable(other) && own.text.length !== other.text.length) {
      const [shorter, longer] = own.text.length < other.text.length ? [own, other] : [other, own];
      const rest = { ...longer, text: longer.text.slice(shorter.text.length) };
      const chars = literalChars(rest);
      // The rival's "=" leaves "=" of our "==", with which nothing after it may begin.
      const stuck = longer === own ? this.candidates(level, openings.first(rest), null) : null;
      if (stuck?.terminals.length === 0 && !sets.overlaps(chars, gapChars)) return NO_RIVALS;
      this.example ??= other;
      return longer === own || sets.overlaps(chars, gapChars)
        ? null
        : { ...NO_RIVALS, longer: chars };
    }
    this.example ??= other;
    if (openings.hasEffects(other)) return null;
    if (keyOf(own) === keyOf(other) || (isComparable(own) && isComparable(other))) return level;
    if (own.kind !== "literal") {
      const ours = other.kind === "literal" ? overlap.beside(other, own) : null;
      return ours?.longer.length === 0 ? level : null;
    }
    const theirs = overlap.beside(own, other);
    if (!theirs || sets.overlaps(theirs.longer, gapChars)) return null;
    return { ...(theirs.matches ? level : NO_RIVALS), longer: theirs.longer };
  }

  /** Whether a rival's lookahead fails wherever a token of `first` stands. */
  private isBarred(term: Term, first: FirstSet): boolean {
    const { openings, overlap, canBeEmpty } = this.facts;
    if (term.kind !== "lookahead") return term.kind === "end";
    const body = unwrap(term.body);
    const parts = body.kind === "choice" ? body.alternatives : [body];
    if (openings.hasEffects(body)) return false;
    if (!term.negated)
      return parts.every(
        (part) =>
          part.kind === "end" ||
          (!canBeEmpty(part) && !overlap.between(first, openings.first(part))),
      );
    const keys = parts.every(({ kind }) => kind === "literal") ? parts.map(matchKey) : [];
    return first.terminals.every((own) => keys.includes(matchKey(own)));
  }

  /** The terminals that rivals can try next and that can begin like `first`, or else calls like `twin`. */
  private candidates(level: Level, first: FirstSet, twin: Term | null) {
    const { openings, overlap, canBeEmpty } = this.facts;
    if (first.acts || sets.overlaps(level.longer, first.chars) || ++this.steps > MAX_STEPS)
      return null;
    const found = { terminals: [] as Path[], twins: [] as Path[], changesSkipping: false };
    const pending = new Set(level.untried);
    const passed = new Set<Path>();
    const goPast = (path: Path): boolean => {
      const next = this.followersOf(path, passed);
      found.changesSkipping ||= next.changesSkipping;
      for (const follower of next.paths) pending.add(follower);
      return (
        next.isKnown && !next.skipped.some((term) => overlap.between(first, openings.first(term)))
      );
    };
    if (!level.matched.every(goPast)) return null;
    for (const path of pending) {
      if (pending.size > MAX_PATHS) return null;
      const { term } = path;
      if (this.isBarred(term, first)) continue;
      if (term === this.retry && level === this.start) this.isRetried = true;
      else if (!overlap.between(first, openings.first(term))) {
        if (canBeEmpty(term) && !goPast(path)) return null;
      } else if (twin && matchKey(twin) === matchKey(term) && !openings.hasEffects(term)) {
        this.example ??= term;
        found.twins.push(path);
      } else if (asTerminal(term) && !canBeEmpty(term) && !openings.first(term).acts) {
        found.terminals.push(path);
      } else {
        const parts = this.partsOf(path);
        const isSkippable = term.kind === "optional" || (term.kind === "repeat" && term.min === 0);
        if (!parts || (isSkippable && !goPast(path))) {
          this.example ??= term;
          return null;
        }
        found.changesSkipping ||= term.kind === "skipping";
        for (const part of parts) pending.add(part);
      }
    }
    return found;
  }

  /** The parts with which a rival can begin; null if it may do something that shows first. */
  private partsOf(path: Path): Path[] | null {
    const { term, caller } = path;
    const pathOf = this.paths(caller);
    switch (term.kind) {
      case "call":
        return term.rule.isToken || term.rule.grows ? null : [this.paths(path)(term.rule.body)];
      case "sequence":
      case "climb":
      case "repeat":
        return childrenOf(term).slice(0, 1).map(pathOf);
      case "lookahead":
      case "except":
      case "narrow":
        return null;
      default:
        return childrenOf(term).length > 0 ? childrenOf(term).map(pathOf) : null;
    }
  }

  /** `passed` holds the paths whose followers are known already, and gains more. */
  private followersOf(from: Path, passed: Set<Path>) {
    const { follow, openings } = this.facts;
    const found = noFollowers();
    const paths: Path[] = [];
    const pending = [from];
    for (let path = pending.pop(); path; path = pending.pop()) {
      if (passed.has(path)) continue;
      passed.add(path);
      const { term, caller } = path;
      if (caller === null) this.ended.add(term);
      const [parent, rule] = [follow.parentOf(term), follow.ruleOf(term)];
      if (parent) {
        if (follow.leave(term, parent, found)) pending.push(this.paths(caller)(parent));
        for (const next of found.terms.splice(0)) paths.push(this.paths(caller)(next));
      } else if (rule) {
        found.isOpen ||= rule.grows;
        pending.push(...(caller ? [caller] : follow.callsOf(rule).map(this.paths(null))));
      }
    }
    const acts = (sequence: Sequence): boolean => openings.codeActs(sequence);
    return { ...found, paths, isKnown: !found.isOpen && !found.ended.some(acts) };
  }
}
