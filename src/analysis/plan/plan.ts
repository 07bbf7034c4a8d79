// Decides how each choice, option and repetition is parsed, and how each rule reports failure.

import * as sets from "../../grammar/char-set.js";
import {
  findCommitment,
  type Commitment,
  type CommitmentContext,
  type Fallback,
} from "./commitment.js";
import { childrenOf, isTerminal, unwrap } from "../terms/ir.js";
import type { Rule, Sequence, Term, TermOf } from "../terms/ir.js";
import type { ExactTest } from "../facts/openings.js";
import { beforeCut, type Property } from "../terms/properties.js";

/**
 * How a term fails. "hard": by throwing. "start": softly if it has consumed nothing, else by
 * throwing. "soft": softly anywhere, so that the caller must restore the position.
 */
export type Mode = "hard" | "start" | "soft";

/** A cheap test that lets a parser pass an attempt by. */
export type Guard =
  /** `expected` is noted when the test fails, unless it is null. */
  | { kind: "opens"; test: ExactTest; expected: string[] | null }
  | { kind: "unless"; closer: TermOf<"literal"> };

export interface Attempt {
  term: Term;
  guard: Guard | null;
  mode: Mode;
  /** Once its guard passes, nothing else is tried: its failure is that of the whole construct. */
  isFinal: boolean;
  /** It needs a saved position. */
  backtracks: boolean;
  commitment: Commitment | null;
}

export interface ChoicePlan {
  attempts: Attempt[];
  /** What the guards would have noted, where they stay silent; null where they do not. */
  expected: string[] | null;
  /** `expected` is noted before the attempts, since one of them may end the choice. */
  announces: boolean;
  /** Nothing but the end of the choice can note a failure at its start. */
  isExact: boolean;
}

export interface ListPlan {
  /** An item that is sure to be wanted, then a separator that is sure to be followed by one. */
  isCommitted: boolean;
  guard: Guard | null;
  itemMode: Mode;
  separatorMode: Mode;
  commitment: Commitment | null;
}

export interface PlanContext extends Omit<CommitmentContext, "leaksCut"> {
  canFail: Property;
  failsLate: Property;
  /** A `-` may refuse what these have matched, so what failed on the way to that can show. */
  refusable: Set<Term>;
}

const MAX_GUARD_LITERALS = 3;
const SOFTNESS: Record<Mode, number> = { hard: 0, start: 1, soft: 2 };

export class Plan {
  readonly modes = new Map<Rule, Mode>();
  readonly choices = new Map<Term, ChoicePlan>();
  /** For options, repetitions without a separator, and the bodies of operators. */
  readonly attempts = new Map<Term, Attempt>();
  readonly lists = new Map<Term, ListPlan>();
  /** Sequences that may be backtracked over up to this item, and not once it has begun. */
  readonly commitPoints = new Map<Term, number>();
  /** Descriptions whose test alone decides whether they are reported. */
  readonly describedTests = new Map<Term, ExactTest>();
  /** Attempts that are one call, and whose text is parsed again only if that call fails. */
  readonly abandoned = new Set<Term>();
  /** Calls that are made only where they are sure to consume something. */
  readonly guardedCalls = new Set<Term>();
  /** For each rule, the parts whose text may be parsed again after them. */
  readonly reparsed = new Map<Rule, Term[]>();
  private readonly context: PlanContext & CommitmentContext;
  private readonly leakyCuts = new Set<Sequence>();
  private readonly pending = new Set<Rule>();
  private reparsedHere: Term[] = [];

  constructor(context: PlanContext, starts: Rule[]) {
    this.context = { ...context, leaksCut: (sequence) => this.leakyCuts.has(sequence) };
    for (const rule of starts) this.call(rule, "hard");
    for (let leaks = -1; leaks < this.leakyCuts.size;) {
      leaks = this.leakyCuts.size;
      for (const rule of this.modes.keys()) this.pending.add(rule);
      for (const rule of this.pending) {
        this.pending.delete(rule);
        this.reparsedHere = [];
        this.visit(rule.body, this.modeOf(rule));
        this.reparsed.set(rule, this.reparsedHere);
      }
    }
  }

  modeOf(rule: Rule): Mode {
    return this.modes.get(rule) ?? "soft";
  }

  private call(rule: Rule, wanted: Mode): void {
    const mode = rule.grows ? "soft" : wanted;
    const known = this.modes.get(rule);
    if (rule.isToken || (known && SOFTNESS[known] >= SOFTNESS[mode])) return;
    this.modes.set(rule, mode);
    this.pending.add(rule);
  }

  private visit(term: Term, mode: Mode, next: Term | null = null): void {
    switch (term.kind) {
      case "call":
        return this.call(term.rule, mode);
      case "sequence":
        this.commitPoints.delete(term);
        return this.visitSequence(term, mode, 0);
      case "choice":
        return this.visitChoice(term, mode, null);
      case "optional":
        return this.visitLoop(term, mode, next);
      case "repeat":
        if (term.separator) return this.visitList(term, term.separator, mode, next);
        if (term.min === 1 && term.max === 1) return this.visit(term.body, mode);
        return this.visitLoop(term, mode, next);
      case "climb":
        return this.visitClimb(term, mode);
      case "described":
        return this.visitDescribed(term, mode);
      case "lookahead":
        this.reparsedHere.push(term.body);
        return this.visit(term.body, "soft");
      case "except":
        this.reparsedHere.push(term);
        for (const part of term.excluded) this.visit(part, "soft");
        return this.visit(term.body, mode);
      case "narrow":
        this.reparsedHere.push(term);
        return this.visit(term.body, mode);
      case "bind":
      case "text":
        return this.visit(term.body, mode, next);
      default:
        for (const child of childrenOf(term)) this.visit(child, mode);
    }
  }

  private visitSequence(sequence: Sequence, outer: Mode, commitPoint: number): void {
    const { items } = sequence;
    if (outer === "soft" && items.some(({ kind }) => kind === "cut")) this.leakyCuts.add(sequence);
    let mode = outer;
    for (const [index, item] of items.entries()) {
      if (index < commitPoint) {
        this.visit(item, sharedMode(item));
        continue;
      }
      if (item.kind === "cut") mode = "hard";
      this.visit(item, mode, mode === "hard" ? (items[index + 1] ?? null) : null);
      if (mode === "start" && !this.context.canBeEmpty(item)) mode = "hard";
    }
  }

  private visitDescribed(term: TermOf<"described">, mode: Mode): void {
    const { body, description } = term;
    this.describedTests.delete(term);
    if (body.kind === "choice") return this.visitChoice(body, mode, description);
    const test = this.context.refusable.has(term) ? null : this.smallTest(body);
    if (test) this.describedTests.set(term, test);
    this.visit(body, test && mode === "start" ? "hard" : mode);
  }

  private visitChoice(choice: TermOf<"choice">, mode: Mode, description: string | null): void {
    const { openings, canBeEmpty } = this.context;
    const { alternatives } = choice;
    const isSteady = (term: Term): boolean => {
      const elsewhere = openings.elsewhere(term);
      return elsewhere?.outcome === "fails" && elsewhere.isSteady;
    };
    const dispatches =
      !canBeEmpty(choice) &&
      !this.context.refusable.has(choice) &&
      (description !== null || alternatives.every(isSteady));
    // For each alternative, the characters on which one after it could do something.
    const laterChars: sets.CharSet[] = [];
    alternatives.reduceRight((chars: sets.CharSet, alternative, index) => {
      laterChars[index] = chars;
      return sets.union(chars, openings.elsewhere(alternative)?.chars ?? sets.ALL_UNITS);
    }, []);

    const attempts = alternatives.map((term, index): Attempt => {
      const isLast = index === alternatives.length - 1;
      const wantsGuard = !leadsWithTerminal(term) && (dispatches || !isLast);
      const exact = wantsGuard ? this.smallTest(term) : null;
      const elsewhere = wantsGuard ? openings.elsewhere(term) : null;
      const isWorthTesting =
        elsewhere?.outcome === "fails" && (dispatches || alternatives.length > 2);
      const test = exact ?? (isWorthTesting ? { chars: elsewhere.chars, literals: [] } : null);
      const guard: Guard | null = test && {
        kind: "opens",
        test,
        expected: dispatches ? null : this.expectedOf(term),
      };
      // An unguarded last alternative would end the choice before the silent guards are noted.
      const isAlone =
        dispatches &&
        test !== null &&
        !sets.overlaps(test.chars, laterChars[index] ?? []) &&
        exact === null;
      if (isAlone || (isLast && test === null)) return this.final(term, guard, mode);
      const fallback = { alternatives: alternatives.slice(index + 1), skipped: null };
      return this.attempt(term, guard, exact !== null, mode, fallback, !canBeEmpty(choice));
    });
    const silent = attempts.filter(({ guard }) => guard && dispatches);
    const isGuardExact = ({ term, guard }: Attempt): boolean =>
      guard !== null && this.smallTest(term) !== null;
    const announces =
      silent.length > 0 && attempts.some((attempt) => attempt.isFinal && !isGuardExact(attempt));
    const unnoted = announces ? attempts : silent;
    const expected =
      description === null ? unnoted.flatMap(({ term }) => this.expectedOf(term)) : [description];
    this.choices.set(choice, {
      attempts,
      expected: silent.length > 0 ? [...new Set(expected)] : null,
      announces,
      isExact: dispatches && attempts.every(isGuardExact),
    });
  }

  private visitLoop(loop: TermOf<"optional" | "repeat">, mode: Mode, next: Term | null): void {
    const { body } = loop;
    const fallback = { alternatives: [], skipped: loop };
    const isRequired = loop.kind === "repeat" && loop.min > 1;
    const guard = (isRequired ? null : this.closerGuard(body, next)) ?? this.openingGuard(body);
    this.attempts.set(loop, this.attempt(body, guard, guard !== null, mode, fallback, false));
  }

  private visitList(list: TermOf<"repeat">, separator: Term, mode: Mode, next: Term | null): void {
    const { canFail, failsLate } = this.context;
    const { body, min } = list;
    const fallback = { alternatives: [], skipped: list };
    const commitment = findCommitment(this.context, separator, [separator, body], fallback);
    const isFirstSafe =
      min > 0 || !failsLate(body) || findCommitment(this.context, body, [body], fallback).at === 0;
    const needsGuard = canFail(body) && (min === 0 || mode !== "hard");
    const guard = needsGuard
      ? ((min === 0 ? this.closerGuard(body, next) : null) ?? this.openingGuard(body))
      : null;
    const isSeparatorSafe = commitment.at === 0 || (!canFail(body) && !failsLate(separator));
    const mayLackItem = this.context.canBeEmpty(separator) && canFail(body);
    const isCommitted =
      mode !== "soft" &&
      isFirstSafe &&
      isSeparatorSafe &&
      !mayLackItem &&
      (guard !== null || !needsGuard);
    const isItemSafe =
      mode !== "soft" && isFirstSafe && (commitment.at !== null || !failsLate(body));
    const itemMode = isCommitted ? "hard" : isItemSafe ? "start" : "soft";
    const contestedMode = commitment.at === 1 ? sharedMode(separator) : "soft";
    const separatorMode = mode === "soft" ? mode : isSeparatorSafe ? "start" : contestedMode;
    this.lists.set(list, {
      isCommitted,
      guard: isCommitted ? guard : null,
      itemMode,
      separatorMode,
      commitment,
    });
    if (!isSeparatorSafe) this.reparsedHere.push(separator);
    if (!isFirstSafe || commitment.at === null || (commitment.isRetried && mode === "soft"))
      this.reparsedHere.push(body);
    this.visit(body, itemMode);
    this.visit(separator, separatorMode);
  }

  private visitClimb(climb: TermOf<"climb">, mode: Mode): void {
    this.visit(climb.operand, mode);
    const bodies = climb.operators.map(({ body }) => body);
    for (const [index, body] of bodies.entries()) {
      const guard = this.openingGuard(body);
      const fallback = { alternatives: bodies.slice(index + 1), skipped: climb };
      this.attempts.set(body, this.attempt(body, guard, guard !== null, mode, fallback, false));
    }
  }

  /** `isSure`: the guard passes only where the term must be what comes. */
  private attempt(
    term: Term,
    guard: Guard | null,
    isSure: boolean,
    outer: Mode,
    fallback: Fallback,
    mayEndOuter: boolean,
  ): Attempt {
    const sequence = unwrap(term);
    const items = sequence.kind === "sequence" ? sequence.items : [term];
    const commitment = this.context.failsLate(term)
      ? findCommitment(this.context, term, items, fallback)
      : null;
    const at = commitment === null ? 0 : commitment.at;
    const isReparsed = at === null || (commitment?.isRetried && outer === "soft");
    this.reparsedHere.push(...beforeCut(items).slice(0, isReparsed ? undefined : at));

    if (sequence.kind === "call") this.abandoned.add(sequence);
    if (isSure && guard?.kind === "opens") this.guardedCalls.add(sequence);
    else this.guardedCalls.delete(sequence);

    if (outer !== "soft" && at !== null && at > 0 && sequence.kind === "sequence") {
      this.commitPoints.set(sequence, at);
      this.visitSequence(sequence, "start", at);
      return { term, guard, mode: "start", isFinal: false, backtracks: true, commitment };
    }
    const isSoft = outer === "soft" || at !== 0;
    const mode = isSoft ? "soft" : isSure ? "hard" : "start";
    const isFinal = isSure && (!isSoft || commitment === null || (at === 0 && mayEndOuter));
    this.visit(term, mode);
    return {
      term,
      guard,
      mode,
      isFinal,
      backtracks: isSoft && !isFinal && commitment !== null,
      commitment,
    };
  }

  private final(term: Term, guard: Guard | null, mode: Mode): Attempt {
    this.visit(term, mode);
    return { term, guard, mode, isFinal: true, backtracks: false, commitment: null };
  }

  /** "Until the closing literal", which also lets %recover see what does not belong in the list. */
  private closerGuard(body: Term, next: Term | null): Guard | null {
    const { openings, overlap, canBeEmpty, refusable } = this.context;
    if (refusable.has(body)) return null;
    if (next?.kind !== "literal" || next.ignoreCase || canBeEmpty(body) || leadsWithTerminal(body))
      return null;
    return overlap.between(openings.first(body), openings.first(next))
      ? null
      : { kind: "unless", closer: next };
  }

  private openingGuard(body: Term): Guard | null {
    const test = leadsWithTerminal(body) ? null : this.smallTest(body);
    return test && { kind: "opens", test, expected: this.expectedOf(body) };
  }

  private smallTest(term: Term): ExactTest | null {
    const { openings, canBeEmpty } = this.context;
    const test = canBeEmpty(term) || !openings.elsewhere(term) ? null : openings.exactTest(term);
    return test && test.literals.length <= MAX_GUARD_LITERALS ? test : null;
  }

  private expectedOf(term: Term): string[] {
    return this.context.openings.elsewhere(term)?.expected ?? [];
  }
}

/** A call that the fallback makes too would fail there just as it does here, so it may throw. */
export function sharedMode(item: Term): Mode {
  return unwrap(item).kind === "call" ? "start" : "soft";
}

/** Such a term tests for itself as cheaply as any guard could. */
function leadsWithTerminal(wrapped: Term): boolean {
  const term = unwrap(wrapped);
  if (term.kind === "choice") return term.alternatives.every(isTerminal);
  if (term.kind !== "sequence") return isTerminal(term);
  const first = term.items.find((item) => unwrap(item).kind !== "left");
  // Behind a guard, the labels of a longer alternative get a scope of their own.
  const isMixed = (part: Term): boolean =>
    part.kind === "choice" && part.alternatives.some(({ kind }) => kind !== "literal");
  return first !== undefined && leadsWithTerminal(first) && !isMixed(unwrap(first));
}
