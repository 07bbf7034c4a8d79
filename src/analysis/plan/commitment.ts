// Finds the point from which an attempt can only end in a match or in a syntax error: where nothing
// that a plain PEG would fall back on could get as far. From there a parser may throw instead of
// backtracking, and still accept the same input and report the same error.

import { has, type CharSet } from "../../grammar/char-set.js";
import type { Follow, Followers } from "../facts/follow.js";
import {
  asTerminal,
  childrenOf,
  codeOf,
  termsIn,
  unwrap,
  type Sequence,
  type Term,
  type TermOf,
} from "../terms/ir.js";
import type { FirstSet, Openings } from "../facts/openings.js";
import type { Overlap } from "../facts/overlap.js";
import type { Property } from "../terms/properties.js";
import { keyOf } from "../facts/terminals.js";

export interface Fallback {
  /** Tried in the attempt's place when it fails. */
  alternatives: Term[];
  /** If the attempt may be left out, the term after which parsing then goes on. */
  skipped: Term | null;
}

export interface Commitment {
  /** The index of the item whose first token commits the attempt; null if none does. */
  at: number | null;
  /** Something that it would fall back on and that can begin like it. */
  rival: Term | null;
  /** After it fails, an enclosing use of its own rule may try it again at the same place. */
  isRetried: boolean;
}

export interface CommitmentContext {
  openings: Openings;
  overlap: Overlap;
  follow: Follow;
  canBeEmpty: Property;
  /** The characters with which anything skipped can begin. */
  gapChars: CharSet;
  /** Whether what follows a sequence may still be backtracked over, though it has a `^`. */
  leaksCut: (sequence: Sequence) => boolean;
}

/** `items` is the attempt as a sequence; `head` is the term by which followers know it. */
export function findCommitment(
  context: CommitmentContext,
  head: Term,
  items: Term[],
  fallback: Fallback,
): Commitment {
  const { openings, canBeEmpty } = context;
  let isRetried = false;
  let rival: Term | null = null;
  let { alternatives } = fallback;
  let matched = fallback.skipped ? [fallback.skipped] : [];
  const isRepeatable = items.every(
    (item) => !openings.hasEffects(item) && termsIn(item).every(({ kind }) => kind !== "predicate"),
  );

  for (const [index, item] of items.entries()) {
    if (unwrap(item).kind === "left") continue;
    const rest = items.slice(index);
    if (rest.every(canBeEmpty)) break;
    const retry = isRepeatable && rival === null ? head : null;
    const step = new Step(context, rest, retry);
    const isDecidable = step.run(alternatives, matched);
    isRetried ||= step.isRetried;
    rival ??= step.rival;
    if (!isDecidable) break;
    if (step.twins.length === 0 && !step.isOutgrown)
      return { at: rival === null ? 0 : index, rival, isRetried };
    alternatives = [];
    matched = step.twins;
  }
  return { at: null, rival, isRetried };
}

/** Compares one item of an attempt with everything that could be tried at its place instead. */
class Step {
  /** Terms that match exactly as the item does, so that their paths stay level with the attempt. */
  readonly twins: Term[] = [];
  rival: Term | null = null;
  isRetried = false;
  /** A longer literal may match here, in which case the attempt's next item cannot. */
  isOutgrown = false;
  private readonly context: CommitmentContext;
  private readonly item: Term;
  private readonly later: Term[];
  private readonly first: FirstSet;
  private readonly retry: Term | null;
  private readonly pending = new Set<Term>();
  private readonly passed = new Set<Term>();
  private changesSkipping = false;
  private isNested = false;

  constructor(context: CommitmentContext, items: Term[], retry: Term | null) {
    this.context = context;
    this.item = items[0] as Term;
    this.later = items.slice(1);
    this.first = context.openings.firstOfAll(items);
    this.retry = retry;
  }

  /** False if some other path might match here in a way of its own. */
  run(alternatives: Term[], matched: Term[]): boolean {
    if (this.first.acts) return false;
    for (const alternative of alternatives) this.pending.add(alternative);
    if (!matched.every((term) => this.goPast(term))) return false;
    for (const candidate of this.pending) if (!this.compare(candidate)) return false;
    return this.twins.length === 0 || !this.changesSkipping;
  }

  private compare(candidate: Term): boolean {
    const { openings, overlap, canBeEmpty } = this.context;
    if (candidate === this.retry) {
      this.isRetried = true;
      return true;
    }
    if (!overlap.between(this.first, openings.first(candidate))) {
      return !canBeEmpty(candidate) || this.goPast(candidate);
    }
    if (!openings.hasEffects(candidate) && isTwin(this.item, candidate)) {
      this.rival ??= candidate;
      this.twins.push(candidate);
      return true;
    }
    if (this.enter(candidate)) return true;
    if (candidate.kind === "literal" && this.partsFrom(candidate)) return true;
    this.rival ??= candidate;
    return false;
  }

  /** Settles operators that begin alike, such as `*` and `**`, by the character that one adds. */
  private partsFrom(candidate: TermOf<"literal">): boolean {
    const { openings, canBeEmpty, gapChars } = this.context;
    const item = unwrap(this.item);
    return (item.kind === "choice" ? item.alternatives : [item]).every((own) => {
      if (own.kind !== "literal" || own.ignoreCase || candidate.ignoreCase) return false;
      const [shorter, longer] =
        own.text.length < candidate.text.length ? [own, candidate] : [candidate, own];
      if (!longer.text.startsWith(shorter.text)) return true;
      const rest = { ...longer, text: longer.text.slice(shorter.text.length) };
      if (rest.text === "" || has(gapChars, rest.text.charCodeAt(0))) return false;
      if (longer === own) {
        const step = new Step(this.context, [rest], null);
        step.isNested = true;
        return !this.isNested && step.run([], [candidate]) && step.rival === null;
      }
      const next = openings.firstOfAll(this.later);
      if (this.later.every(canBeEmpty) || next.acts || has(next.chars, rest.text.charCodeAt(0)))
        return false;
      this.isOutgrown = true;
      this.rival ??= candidate;
      return true;
    });
  }

  /** Replaces a candidate by the parts with which it can begin. */
  private enter(term: Term): boolean {
    const add = (parts: Term[]): true => {
      for (const part of parts) this.pending.add(part);
      return true;
    };
    switch (term.kind) {
      case "sequence":
      case "climb":
        return add(childrenOf(term).slice(0, 1));
      case "choice":
      case "bind":
      case "text":
      case "described":
      case "recover":
        return add(childrenOf(term));
      case "optional":
        return add([term.body]) && this.goPast(term);
      case "repeat":
        return add([term.body]) && (term.min > 0 || this.goPast(term));
      case "call":
        return !term.rule.isToken && !term.rule.grows && add([term.rule.body]);
      default:
        return false;
    }
  }

  private goPast(term: Term): boolean {
    const followers = this.context.follow.after(term, this.passed);
    this.changesSkipping ||= followers.changesSkipping;
    for (const follower of followers.terms) this.pending.add(follower);
    return this.isPredictable(followers);
  }

  private isPredictable({ isOpen, ended, skipped }: Followers): boolean {
    const { openings, overlap, leaksCut } = this.context;
    return (
      !isOpen &&
      !ended.some((sequence) => openings.codeActs(sequence) || leaksCut(sequence)) &&
      !skipped.some((term) => overlap.between(this.first, openings.first(term)))
    );
  }
}

/** Whether two terms match the same text at any place. */
function isTwin(one: Term, other: Term): boolean {
  const key = matchKey(one);
  return key !== null && key === matchKey(other);
}

/** Equal for terms that match the same text; null where that is hard to tell. */
export function matchKey(wrapped: Term): string | null {
  const term = unwrap(wrapped);
  const terminal = asTerminal(term);
  if (terminal) return JSON.stringify(keyOf(terminal));
  if (term.kind === "call") return `${term.rule.name} ${term.minLevel}`;
  if (term.kind === "described") return matchKey(term.body);
  if (!["sequence", "choice", "optional", "repeat"].includes(term.kind) || codeOf(term))
    return null;
  const parts = childrenOf(term).map(matchKey);
  const bounds = term.kind === "repeat" ? `${term.min},${term.max}` : "";
  return parts.includes(null) ? null : `${term.kind}${bounds}(${parts.join()})`;
}
