// What a parser has still to read after a part of a rule.

import * as model from "../model.js";
import type { Expression, Reference, Rule } from "../model.js";
import { END_MASK, type Mask } from "./alphabet.js";
import type { Language, Root } from "./language.js";

export type Continuation =
  | { kind: "part"; part: Expression; rule: Rule; next: Continuation }
  /** Whatever follows the rule, in any of its callers. */
  | { kind: "return"; rule: Rule }
  | { kind: "end" }
  | { kind: "anything" };

export interface Call {
  site: Reference;
  caller: Rule;
}

/** It holds for the grammar as it was when this was made; a new order of alternatives does no harm. */
export class Continuations {
  private readonly parents = new Map<Expression, Expression>();
  private readonly roots = new Map<Expression, Root>();
  private readonly calls = new Map<Rule, Call[]>();
  private readonly follows = new Map<Rule, Mask>();
  private readonly enders = new Map<Rule, Set<Rule>>();
  private readonly language: Language;

  constructor(language: Language) {
    this.language = language;
    const { grammar, roots } = language;
    const waiting = new Set<Rule>();
    const index = (body: Expression, caller: Rule): void => {
      for (const part of model.partsIn(body, model.readChildrenOf)) {
        language.steps += 10;
        for (const child of model.readChildrenOf(part)) this.parents.set(child, part);
        if (part.kind !== "reference") continue;
        const [rule, call] = [grammar.target(part), { site: part, caller }];
        if (!this.calls.get(rule)?.push(call)) this.calls.set(rule, [call]);
        if (language.isOpen(rule)) waiting.add(rule);
      }
    };
    for (const root of roots) {
      this.roots.set(root.expression, root);
      index(root.expression, root.rule);
    }
    for (const rule of waiting) index(rule.body, rule);
  }

  callsOf(rule: Rule): Call[] {
    return this.calls.get(rule) ?? [];
  }

  /** The rule, and all that can end with it or try it where they could end. */
  endedBy(rule: Rule): Set<Rule> {
    let rules = this.enders.get(rule);
    if (rules) return rules;
    rules = new Set([rule]);
    for (const own of rules) {
      for (const { site, caller } of this.callsOf(own)) {
        this.language.steps += 20;
        if (this.isNearEnd(site)) rules.add(caller);
      }
    }
    this.enders.set(rule, rules);
    return rules;
  }

  /** Whether its rule can end right after the part, or right before it. */
  private isNearEnd(part: Expression): boolean {
    const isEmpty = (own: Expression): boolean => this.language.canBeEmpty(own);
    let [endsAfter, endsBefore, isFirst] = [true, false, true];
    for (let [own, parent] = [part, this.parents.get(part)]; parent;) {
      if (parent.kind === "sequence") {
        const index = parent.items.indexOf(own);
        if (!parent.items.slice(index + 1).every(isEmpty)) endsAfter = endsBefore = false;
        isFirst &&= parent.items.slice(0, index).every(isEmpty);
      } else if (parent.kind === "repeat" && parent.min < parent.max) endsBefore ||= isFirst;
      [own, parent] = [parent, this.parents.get(parent)];
    }
    return !this.roots.has(part) && (endsAfter || endsBefore);
  }

  /** `calls` are the callers that are known, innermost first. */
  after(part: Expression, rule: Rule, calls: Call[] = []): Continuation {
    const root = this.roots.get(part);
    if (root) return { kind: root.kind === "token" ? "anything" : "end" };
    const parent = this.parents.get(part);
    if (!parent) {
      const [call, ...outer] = calls;
      return call ? this.after(call.site, call.caller, outer) : { kind: "return", rule };
    }
    const next = this.after(parent, rule, calls);
    if (parent.kind === "sequence")
      return before(parent.items.slice(parent.items.indexOf(part) + 1), rule, next);
    if (parent.kind !== "repeat" || parent.max === 1) return next;
    // Which round this is cannot be known, so any number may follow.
    return before([model.repeat(part, 0, parent.max === 2 ? 1 : Infinity)], rule, next);
  }

  /** The symbols that can come first. */
  firstOf(continuation: Continuation): Mask {
    const { first, rule } = this.opening(continuation);
    return rule ? first | this.followOf(rule) : first;
  }

  private opening(continuation: Continuation): { first: Mask; rule: Rule | null } {
    const { language } = this;
    let [first, own] = [0n, continuation];
    for (; own.kind === "part"; own = own.next) {
      first |= language.firstOf(own.part);
      if (!language.canBeEmpty(own.part)) return { first, rule: null };
    }
    if (own.kind === "return") return { first, rule: own.rule };
    return { first: own.kind === "end" ? first | END_MASK : language.alphabet.all, rule: null };
  }

  followOf(rule: Rule): Mask {
    let follow = this.follows.get(rule);
    if (follow !== undefined) return follow;
    follow = 0n;
    const enclosing = new Set([rule]);
    for (const own of enclosing) {
      for (const { site, caller } of this.callsOf(own)) {
        this.language.steps += 20;
        const opening = this.opening(this.after(site, caller));
        follow |= opening.first;
        if (opening.rule) enclosing.add(opening.rule);
      }
    }
    this.follows.set(rule, follow);
    return follow;
  }
}

export function before(parts: Expression[], rule: Rule, last: Continuation): Continuation {
  return parts.reduceRight(
    (next: Continuation, part) => ({ kind: "part", part, rule, next }),
    last,
  );
}
