// The changes that can keep one decision from losing the texts that it has lost.

import * as model from "../model.js";
import type { Expression, ExpressionOf, Rule } from "../model.js";
import type { Fault, Spot } from "./blame.js";
import type { Call, Continuation } from "./continuations.js";
import type { Editor } from "./editor.js";
import type { Language } from "./language.js";
import { Lookaheads } from "./lookaheads.js";
import type { Matcher } from "./matcher.js";

/** A lookahead with more parts is past anyone's reading. */
const MAX_PARTS = 160;

/**
 * "order": the alternative that was needed goes first. "guard": an alternative or a round looks at
 * what follows it. "stop": a repetition ends as soon as what follows it is ahead. "none": calling
 * another copy of its rule is enough.
 */
export interface Remedy {
  kind: "order" | "guard" | "stop" | "none";
  writesOut: boolean;
}

export class Remedies {
  /** The places at which each lookahead was made to fail. */
  private readonly spots = new WeakMap<Expression, Spot[]>();
  private readonly language: Language;
  private readonly matcher: Matcher;
  private readonly editor: Editor;

  constructor(language: Language, matcher: Matcher, editor: Editor) {
    this.language = language;
    this.matcher = matcher;
    this.editor = editor;
  }

  /** The faults are all at one decision, and the first must be mended. False if that cannot be done. */
  apply({ kind, writesOut }: Remedy, faults: [Fault, ...Fault[]]): boolean {
    const [{ part, rule }] = faults;
    if (kind === "order") return part.kind === "choice" && this.reorder(part, faults);
    const isDone = kind === "stop" ? this.stop(faults, writesOut) : this.guard(faults, writesOut);
    return isDone && !this.editor.isLeftRecursive(rule);
  }

  /** Whether a guard could tell, if it knew that these calls led to the fault. */
  canGuard({ option, rule, spot }: Fault, calls: Call[]): boolean {
    const continuation = this.editor.continuations.after(option, rule, calls);
    return [false, true].some((writesOut) => this.lookahead([spot], continuation, writesOut));
  }

  /** Makes a rule's guards anew, after it has come to call other copies than they name. */
  renew(rule: Rule): void {
    for (const part of model.partsIn(rule.body)) {
      if (!part.guard || model.referencesIn(part.guard).length === 0) continue;
      const undo = this.editor.mark();
      const guard = this.widest([], part.guard, this.editor.continuations.after(part, rule), false);
      if (guard) this.editor.set(rule, part, { guard });
      if (this.editor.isLeftRecursive(rule)) undo();
    }
  }

  private reorder(part: ExpressionOf<"choice">, faults: Fault[]): boolean {
    const waiting = new Set(part.alternatives);
    const alternatives: Expression[] = [];
    // An alternative moves only as far up as it must.
    const place = (own: Expression, path: Expression[]): boolean => {
      if (!waiting.has(own)) return true;
      if (path.includes(own)) return false;
      const earlier = faults.flatMap(({ option, wanted }) =>
        option === own && wanted ? [wanted] : [],
      );
      const inOrder = part.alternatives.filter((other) => earlier.includes(other));
      if (!inOrder.every((other) => place(other, [...path, own]))) return false;
      waiting.delete(own);
      alternatives.push(own);
      return true;
    };
    if (!part.alternatives.every((own) => place(own, []))) return false;
    this.editor.set((faults[0] as Fault).rule, part, { alternatives });
    return true;
  }

  private guard(faults: [Fault, ...Fault[]], writesOut: boolean): boolean {
    const [first] = faults;
    for (const option of new Set(faults.map((fault) => fault.option))) {
      const spots = faults
        .filter((own) => own.option === option && own.kind === "took")
        .map(({ spot }) => spot);
      const continuation = this.editor.continuations.after(option, first.rule);
      const guard = this.widest(spots, option.guard, continuation, writesOut);
      if (guard) this.editor.set(first.rule, option, { guard });
      else if (option === first.option) return false;
    }
    return true;
  }

  private stop(faults: [Fault, ...Fault[]], writesOut: boolean): boolean {
    const [{ part, rule }] = faults;
    if (part.kind !== "repeat") return false;
    const spots = faults.filter(({ kind }) => kind === "stopped").map(({ spot }) => spot);
    const stop = this.widest(
      spots,
      part.stop,
      this.editor.continuations.after(part, rule),
      writesOut,
    );
    if (stop) this.editor.set(rule, part, { stop });
    return stop !== null;
  }

  /** One that fails where `old` did, and at as many of the new spots as can be. */
  private widest(
    spots: Spot[],
    old: Expression | undefined,
    continuation: Continuation,
    writesOut: boolean,
  ): Expression | null {
    let earlier = (old && this.spots.get(old)) ?? [];
    // The rule may have got new callers, for which the text at an earlier spot is right.
    if (spots.length === 0 && !this.lookahead(earlier, continuation, writesOut))
      earlier = earlier.filter((spot) => this.lookahead([spot], continuation, writesOut));
    const build = (some: Spot[]): Expression | null =>
      this.lookahead([...earlier, ...some], continuation, writesOut);
    const all = build(spots);
    if (all || spots.length <= 1) return all;
    const least = build(spots.slice(0, 1));
    if (!least) return null;
    return build(spots.filter((spot) => this.lookahead([spot], continuation, writesOut))) ?? least;
  }

  private lookahead(
    spots: Spot[],
    continuation: Continuation,
    writesOut: boolean,
  ): Expression | null {
    const { language, matcher, editor } = this;
    const found = new Lookaheads(language, matcher, editor.continuations, writesOut).failingAt(
      spots,
      continuation,
    );
    if (!found || sizeOf(found, MAX_PARTS) > MAX_PARTS) return null;
    this.spots.set(found, spots);
    return found;
  }
}

/** The number of parts that are written, counted no further than just past `limit`. */
export function sizeOf(part: Expression, limit = Infinity): number {
  let size = 1;
  for (const child of model.writtenChildrenOf(part))
    if (size <= limit) size += sizeOf(child, limit - size);
  return size;
}
