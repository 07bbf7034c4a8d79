// Orders choices and guards them and repetitions, so that a PEG keeps the grammar's language.

import { memoize } from "../../analysis/terms/graph.js";
import * as sets from "../../grammar/char-set.js";
import type { CharSet } from "../../grammar/char-set.js";
import { Explorer, NO_HARM, type Harm } from "./explorer.js";
import type { Facts } from "./facts.js";
import {
  itemsOf,
  partsIn,
  repeat,
  type Expression,
  type ExpressionOf,
  type Rule,
} from "./model.js";
import { END, Network, type State } from "./network.js";

/** A lookahead of one character after an alternative or a round. */
export interface Guard {
  set: CharSet;
  negated: boolean;
}

/** Why a rule may accept less than it should. */
export type Doubt =
  | { kind: "choice"; earlier: Expression; later: Expression }
  | { kind: "repeat"; repeat: Expression }
  | { kind: "left recursion" };

/** `A = A x | y` as `y x*`. */
interface Unrolled {
  bases: ExpressionOf<"choice">;
  tails: ExpressionOf<"choice">;
  loop: Expression;
  /** The alternative that each tail came from. */
  origins: Map<Expression, Expression>;
}

export class Ordering {
  readonly alternativeGuards = new Map<Expression, Guard>();
  readonly roundGuards = new Map<Expression, Guard>();
  readonly doubts = new Map<Rule, Doubt>();
  private readonly facts: Facts;
  private readonly network: Network;
  private readonly explorer = new Explorer();

  /** Reorders the rules' choices in place. */
  constructor(facts: Facts) {
    this.facts = facts;
    const unrolled = new Map(facts.rules.map((rule) => [rule, this.unroll(rule)]));
    const bodyOf = (rule: Rule): Expression => {
      const own = unrolled.get(rule);
      return own ? { kind: "sequence", items: [own.bases, own.loop] } : rule.body;
    };
    this.network = new Network(facts, bodyOf);
    for (const rule of facts.rules) {
      const own = unrolled.get(rule);
      if (!own && facts.leftRecursion.has(rule)) this.putRecursionFirst(rule);
      // In `E "+" E`, the inner E takes the rounds that the outer one would have.
      const isAmbiguous = rule.body.alternatives.some((part) =>
        this.isCallOf(rule, itemsOf(part).at(-1)),
      );
      for (const part of partsIn(bodyOf(rule))) {
        if (part.kind === "choice" && (part !== rule.body || !facts.leftRecursion.has(rule)))
          this.order(part, rule);
        if (part.kind === "repeat" && !(part === own?.loop && isAmbiguous))
          this.guardRounds(part, rule);
      }
      if (own) this.rollUp(rule, own);
    }
  }

  private isCallOf(rule: Rule, part: Expression | undefined): boolean {
    return part?.kind === "reference" && this.facts.target(part) === rule;
  }

  private unroll(rule: Rule): Unrolled | null {
    if (this.facts.leftRecursion.get(rule)?.size !== 1) return null;
    const origins = new Map<Expression, Expression>();
    const bases: Expression[] = [];
    for (const alternative of rule.body.alternatives) {
      const [first, ...items] = itemsOf(alternative);
      if (this.isCallOf(rule, first) && items.length > 0)
        origins.set({ kind: "sequence", items }, alternative);
      else if (this.facts.leftCalls(alternative).includes(rule)) return null;
      else bases.push(alternative);
    }
    const tails = { kind: "choice" as const, alternatives: [...origins.keys()] };
    return {
      bases: { kind: "choice", alternatives: bases },
      tails,
      loop: repeat(tails, 0, Infinity),
      origins,
    };
  }

  private rollUp(rule: Rule, { bases, tails, loop, origins }: Unrolled): void {
    const recursive = tails.alternatives.map((tail) => origins.get(tail) as Expression);
    for (const [tail, origin] of origins) {
      const guard = this.alternativeGuards.get(tail) ?? this.roundGuards.get(loop);
      if (guard) this.alternativeGuards.set(origin, guard);
    }
    // With a part that can be empty the rule is parsed again while it grows, so order matters.
    if (this.facts.canBeEmpty(bases) || this.facts.canBeEmpty(tails)) {
      rule.body.alternatives = [...recursive, ...bases.alternatives];
      return;
    }
    const isRecursive = new Set(recursive);
    rule.body.alternatives = rule.body.alternatives.map(
      (slot) => (isRecursive.has(slot) ? recursive : bases.alternatives).shift() as Expression,
    );
  }

  /** Such a rule is parsed again for as long as it grows, and only these alternatives make it. */
  private putRecursionFirst(rule: Rule): void {
    const cycle = this.facts.leftRecursion.get(rule);
    const rank = (part: Expression): number =>
      this.facts.leftCalls(part).some((own) => cycle?.has(own)) ? 0 : 1;
    rule.body.alternatives.sort((a, b) => rank(a) - rank(b));
    this.doubts.set(rule, { kind: "left recursion" });
  }

  private order(choice: ExpressionOf<"choice">, rule: Rule): void {
    const copies = this.network.choices(choice);
    const charsAt = (part: Expression, index: number): CharSet =>
      sets.union(
        copies.flatMap((copy) => this.explorer.following(copy.get(part)?.at(index) as State)),
      );
    const firstOf = memoize((part: Expression) => charsAt(part, 0));
    const afterOf = memoize((part: Expression) => charsAt(part, -1));
    const prefixOf = memoize((part: Expression) => this.facts.prefixOf(part));
    const searched = memoize((earlier: Expression) =>
      memoize((later: Expression): Harm => {
        const harms = copies.map((copy) => this.harmIn(copy, earlier, later));
        return {
          short: sets.union(harms.flatMap(({ short }) => short)),
          long: sets.union(harms.flatMap(({ long }) => long)),
        };
      }),
    );
    const harmOf = (earlier: Expression, later: Expression): Harm => {
      const areApart =
        differ(prefixOf(earlier), prefixOf(later)) ||
        (!this.facts.canBeEmpty(earlier) && !sets.overlaps(firstOf(earlier), firstOf(later)));
      return earlier === later || areApart ? NO_HARM : searched(earlier)(later);
    };
    const harm = (earlier: Expression, later: Expression): CharSet =>
      charsOf(harmOf(earlier, later));
    const waiting = new Set(choice.alternatives);
    // Failing a harmless one, or one that a guard can cure, the longest match is the best guess.
    const harmless = firstUnblocked(waiting, (part, other) => harm(part, other).length > 0);
    const curable = firstUnblocked(waiting, (part, other) =>
      sets.overlaps(harm(part, other), afterOf(part)),
    );
    const longest = firstUnblocked(waiting, (part, other) =>
      sets.overlaps(harmOf(part, other).short, afterOf(part)),
    );
    choice.alternatives = [];
    while (waiting.size > 0) {
      const others = [...waiting];
      const safe = harmless();
      const next =
        safe ??
        curable() ??
        longest() ??
        others.find((part) => !this.facts.canBeEmpty(part)) ??
        (others[0] as Expression);
      const harmful = safe ? [] : sets.union(others.flatMap((other) => harm(next, other)));
      if (harmful.length > 0) {
        const after = afterOf(next);
        const guard = guardAgainst(harmful, after);
        if (guard) this.alternativeGuards.set(next, guard);
        const later = others.find((other) => sets.overlaps(harm(next, other), after));
        if (later) this.doubt(rule, { kind: "choice", earlier: next, later });
      }
      choice.alternatives.push(next);
      waiting.delete(next);
    }
  }

  private harmIn(copy: Map<Expression, State[]>, earlier: Expression, later: Expression): Harm {
    const [ours, theirs] = [itemsOf(earlier), itemsOf(later)];
    // Both read what they begin with alike in the same way.
    const differing = ours.findIndex((item, index) => !isSameItem(item, theirs[index]));
    const pathOf = (part: Expression): { from: State; to: State } => {
      const states = copy.get(part) ?? [];
      return {
        from: states[differing < 0 ? ours.length : differing] as State,
        to: states.at(-1) as State,
      };
    };
    return this.explorer.misleading(pathOf(earlier), pathOf(later));
  }

  private guardRounds(loop: ExpressionOf<"repeat">, rule: Rule): void {
    const { explorer } = this;
    const rounds = this.network.rounds(loop);
    const isRun = this.facts.charsOf(loop.body) !== null;
    const harmful = sets.union(
      rounds.flatMap(({ from, to, exit }) => {
        if (!exit || (loop.stop !== undefined && explorer.alwaysReads(exit, loop.stop))) return [];
        return charsOf(explorer.misleading({ from, to }, { from: exit, to: exit }, isRun));
      }),
    );
    if (harmful.length === 0) return;
    const after = sets.union(rounds.flatMap(({ to }) => explorer.following(to)));
    const guard = guardAgainst(harmful, after);
    if (guard) this.roundGuards.set(loop, guard);
    if (sets.overlaps(harmful, after)) this.doubt(rule, { kind: "repeat", repeat: loop });
  }

  private doubt(rule: Rule, doubt: Doubt): void {
    if (!this.doubts.has(rule)) this.doubts.set(rule, doubt);
  }
}

/** Gives the first waiting alternative that no other blocks; it is asked again as they leave. */
function firstUnblocked(
  waiting: Set<Expression>,
  isBlocked: (part: Expression, by: Expression) => boolean,
): () => Expression | undefined {
  const all = [...waiting];
  const checked = new Map<Expression, number>();
  const isFree = (part: Expression): boolean => {
    for (let index = checked.get(part) ?? 0; index < all.length; index++) {
      const other = all[index] as Expression;
      if (!waiting.has(other) || !isBlocked(part, other)) continue;
      checked.set(part, index);
      return false;
    }
    return true;
  };
  return () => all.find((part) => waiting.has(part) && isFree(part));
}

function differ(ours: CharSet[], theirs: CharSet[]): boolean {
  return ours.some((set, index) => !sets.overlaps(set, theirs[index] ?? set));
}

function charsOf({ short, long }: Harm): CharSet {
  return long.length === 0 ? short : sets.union(short, long);
}

/** Rules out what is harmful as far as that cannot rightly come next. */
function guardAgainst(harmful: CharSet, rightful: CharSet): Guard | null {
  if (sets.overlaps(harmful, END) && !sets.overlaps(rightful, END))
    return { set: rightful, negated: false };
  const set = sets.subtract(harmful, rightful);
  return set.length > 0 ? { set, negated: true } : null;
}

function isSameItem(a: Expression, b: Expression | undefined): boolean {
  if (a.kind === "reference") return b?.kind === "reference" && a.name === b.name;
  return (
    a.kind === "literal" &&
    b?.kind === "literal" &&
    a.text === b.text &&
    a.ignoreCase === b.ignoreCase
  );
}
