// What may be tried against a fault, from the plainest change on.

import * as sets from "../../../grammar/char-set.js";
import { partsIn, type Expression, type Rule } from "../model.js";
import type { Fault } from "./blame.js";
import type { Editor } from "./editor.js";
import type { Language } from "./language.js";
import type { Remedies, Remedy } from "./remedies.js";

const LIMITS = {
  /** Rules that are copied for one caller, and in all. */
  copyDepth: 12,
  copies: 150,
  /** Copies that exist, and are tried before a new one is made. */
  sharings: 16,
  optionalRounds: 6,
};

export interface Plan {
  remedy: Remedy;
  fault: Fault;
  /** So many of the calls that led to the fault get copies of their rules first. */
  copies?: { calls: Fault["calls"]; shared?: Rule } | undefined;
  /** The repetition is written out round by round first. */
  unrolls?: boolean;
  /** The repetition loses its stop first. */
  dropsStop?: boolean;
  /** The lookahead must be short, or, for a stop, a plain delimiter. */
  isModest?: boolean;
  /** It may lose some texts if it saves more, in the hope that those can be mended in turn. */
  trades?: boolean;
}

export class Planner {
  private readonly language: Language;
  private readonly editor: Editor;
  private readonly remedies: Remedies;
  /** One trade for each alternative, so that two texts cannot undo each other's for ever. */
  private readonly traded = new Set<Expression>();

  constructor(language: Language, editor: Editor, remedies: Remedies) {
    this.language = language;
    this.editor = editor;
    this.remedies = remedies;
  }

  /** `faults` are those of one text, innermost first. */
  *plansFor(faults: Fault[], isTame: boolean, isQuick: boolean): Generator<Plan> {
    const decisions = faults.filter(({ part }) => part.origin !== undefined);
    const [first, ...outer] = decisions;
    if (!first) return;
    if (this.isDelimited(first)) {
      yield { remedy: remedy("stop"), fault: first };
      if (isTame || first.kind === "took")
        yield { remedy: remedy("stop"), fault: first, trades: true };
      return;
    }
    const isOrdered = (fault: Fault): boolean =>
      fault.part.kind === "choice" && fault.kind === "took" && !this.wouldHide(fault);
    for (const fault of decisions) {
      // Where both alternatives match a text, the source's order says which is meant.
      if (fault.overlaps) yield { remedy: remedy("guard"), fault, isModest: true };
      if (isOrdered(fault)) yield { remedy: remedy("order"), fault };
      // Most lookaheads need many texts to come out right.
      if (isQuick) {
        if (fault.kind === "took" && (fault.part.kind !== "repeat" || fault.part.max === 1))
          yield { remedy: remedy("guard"), fault, isModest: true };
        return;
      }
      if (fault === first) yield* lookaheads(fault);
    }
    for (const fault of outer) yield* lookaheads(fault);
    // The order that most callers need is the rule's own, and only the others get a copy.
    if (isOrdered(first) && (isTame || !first.option.guard) && !this.traded.has(first.option)) {
      this.traded.add(first.option);
      yield { remedy: remedy("order"), fault: first, trades: true };
    }
    for (const fault of decisions.slice(0, 3)) yield* this.withCopies(fault);
  }

  /**
   * Whether it is a loop that can run over its closing quote or `-->`. With a guard it would run on
   * to the last one in the input, and so accept a file but take all of it for one comment.
   */
  private isDelimited({ part, rule, calls }: Fault): boolean {
    if (part.kind !== "repeat" || part.max < Infinity) return false;
    const { grammar } = this.language;
    const next = this.editor.continuations.after(part, rule, calls);
    const text = next.kind === "part" ? grammar.onlyTextOf(next.part) : null;
    if (text === null || !/^([^\w\s]{2,}|["'`]|\r\n)$/.test(text)) return part.isDelimited === true;
    return (part.isDelimited ||= sets.isSubset(
      sets.charsOf(text),
      grammar.singleCharsOf(part.body),
    ));
  }

  /** Before `"\\" escape`, an alternative for any character would leave it nothing to match. */
  private wouldHide({ option, wanted }: Fault): boolean {
    if (!wanted || wanted.guard) return false;
    const { alphabet, grammar } = this.language;
    if (this.language.canBeEmpty(wanted)) return !this.language.canBeEmpty(option);
    const singles = alphabet.maskOf(grammar.singleCharsOf(wanted));
    return (this.language.firstOf(option) & ~singles) === 0n && this.isShort(wanted);
  }

  private isShort(part: Expression): boolean {
    const { grammar } = this.language;
    const bodies = [...grammar.reachedFrom(grammar.calledIn(part))].map(({ body }) => body);
    return [part, ...bodies].every((own) => partsIn(own).every(({ kind }) => kind !== "repeat"));
  }

  private *withCopies(fault: Fault): Generator<Plan> {
    const { grammar } = this.language;
    const copies = grammar.rules.filter(({ isCopy }) => isCopy);
    const calls = fault.calls.slice(0, LIMITS.copyDepth);
    // A rule with one caller needs no copy to know it.
    const depths = calls.flatMap(({ site }, index) =>
      this.editor.continuations.callsOf(grammar.target(site)).length > 1 ? [index + 1] : [],
    );
    const least = depths.findIndex(
      (depth) => fault.kind !== "took" || this.remedies.canGuard(fault, calls.slice(0, depth)),
    );
    if (least < 0) return;
    const enough = calls.slice(0, depths[least]);
    const sharings = enough.flatMap(({ site, caller }, index) => {
      const called = grammar.target(site);
      const source = called.isCopy ? called.source : called;
      const { continuations } = this.editor;
      const next = continuations.firstOf(
        continuations.after(site, caller, enough.slice(index + 1)),
      );
      // A copy's guards allow only what can follow it where it is called so far.
      const fits = (copy: Rule): boolean => (next & ~continuations.followOf(copy)) === 0n;
      const twins = copies.filter(
        (copy) => copy.source === source && copy !== called && fits(copy),
      );
      return twins.map((shared) => ({ calls: enough.slice(index), shared }));
    });
    for (const own of sharings.toReversed().slice(0, LIMITS.sharings))
      yield { remedy: remedy("none"), fault, copies: own };
    if (copies.length > Math.min(LIMITS.copies, grammar.byName.size - copies.length)) return;
    for (const depth of depths.slice(least, least + (fault.kind === "took" ? 2 : 4))) {
      const own = { calls: calls.slice(0, depth) };
      if (fault.part.kind === "choice" && !fault.overlaps && !this.wouldHide(fault))
        yield { remedy: remedy("order"), fault, copies: own };
      for (const plan of lookaheads(fault)) yield { ...plan, copies: own };
    }
  }
}

function remedy(kind: Remedy["kind"], writesOut = false): Remedy {
  return { kind, writesOut };
}

/** A guard leaves a repetition as greedy as it can be, which a stop does not; so a stop must be plain. */
function* lookaheads(fault: Fault): Generator<Plan> {
  const { part, kind } = fault;
  const rounds = part.kind === "repeat" && part.max > 1 ? part.max - part.min : 0;
  const mayStop = rounds > 0 && kind !== "refused";
  if (mayStop && rounds > LIMITS.optionalRounds)
    yield { remedy: remedy("stop"), fault, isModest: true };
  for (const writesOut of kind === "stopped" ? [] : [false, true]) {
    yield { remedy: remedy("guard", writesOut), fault };
    if (rounds > 0 && rounds <= LIMITS.optionalRounds)
      yield { remedy: remedy("guard", writesOut), fault, unrolls: true };
  }
  if (kind === "stopped") yield { remedy: remedy("guard"), fault, dropsStop: true };
}
