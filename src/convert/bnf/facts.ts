// What holds for the expressions of a context-free grammar.

import { components, cycles, memoize, reachable } from "../../analysis/terms/graph.js";
import * as sets from "../../grammar/char-set.js";
import type { CharSet } from "../../grammar/char-set.js";
import {
  childrenOf,
  itemsOf,
  partsIn,
  spellingOf,
  type Expression,
  type ExpressionOf,
  type Rule,
} from "./model.js";

export class Facts {
  readonly rules: Rule[];
  /** The rules that a parse may start from, the default first. */
  readonly starts: Rule[];
  readonly tokens = new Set<Rule>();
  readonly recursion: Map<Rule, Set<Rule>>;
  readonly leftRecursion: Map<Rule, Set<Rule>>;
  private readonly byName: Map<string, Rule>;
  private readonly emptyRules = new Set<Rule>();
  private readonly charRules = new Map<Rule, CharSet | null>();
  /** Rules for one character, or for a character or an escape. */
  private readonly letters = new Set<Rule>();

  constructor(byName: Map<string, Rule>) {
    this.byName = byName;
    this.rules = [...byName.values()];
    const callees = (rule: Rule): Rule[] => this.calledIn(rule.body);
    this.recursion = cycles(this.rules, callees);
    for (const component of components(this.rules, callees)) {
      for (let known = -1; known !== this.emptyRules.size;) {
        known = this.emptyRules.size;
        for (const rule of component) if (this.canBeEmpty(rule.body)) this.emptyRules.add(rule);
      }
      for (const rule of component.filter((own) => !this.recursion.has(own))) {
        this.charRules.set(rule, this.charsOf(rule.body));
        if (!this.spells(rule.body)) continue;
        this.tokens.add(rule);
        if (this.isLetter(rule.body)) this.letters.add(rule);
      }
    }
    this.leftRecursion = cycles(this.rules, (rule) => this.leftCalls(rule.body));
    this.starts = this.findStarts();
  }

  target({ name }: ExpressionOf<"reference">): Rule {
    return this.byName.get(name) as Rule;
  }

  calledIn(expression: Expression): Rule[] {
    return partsIn(expression).flatMap((part) =>
      part.kind === "reference" ? [this.target(part)] : [],
    );
  }

  canBeEmpty(expression: Expression): boolean {
    switch (expression.kind) {
      case "literal":
        return expression.text === "";
      case "reference":
        return this.emptyRules.has(this.target(expression));
      case "sequence":
        return expression.items.every((item) => this.canBeEmpty(item));
      case "repeat":
        return expression.min === 0 || this.canBeEmpty(expression.body);
      case "except":
        return this.canBeEmpty(expression.body);
      default:
        return childrenOf(expression).some((child) => this.canBeEmpty(child));
    }
  }

  /** The rules that it may call before it has consumed anything. */
  leftCalls(expression: Expression): Rule[] {
    if (expression.kind === "reference") return [this.target(expression)];
    const children = childrenOf(expression);
    const last =
      expression.kind === "sequence" ? children.findIndex((item) => !this.canBeEmpty(item)) : -1;
    return (last < 0 ? children : children.slice(0, last + 1)).flatMap((child) =>
      this.leftCalls(child),
    );
  }

  /** Null unless it always matches exactly one character. */
  charsOf(expression: Expression): CharSet | null {
    if (expression.kind === "chars") return expression.set;
    if (expression.kind === "reference") return this.charRules.get(this.target(expression)) ?? null;
    if (expression.kind === "literal") {
      const [only = null, ...others] = spellingOf(expression);
      return others.length === 0 ? only : null;
    }
    if (expression.kind !== "choice" && expression.kind !== "except") return null;
    const parts = childrenOf(expression).map((child) => this.charsOf(child));
    if (!parts.every((part) => part !== null)) return null;
    const [first = [], second = []] = parts;
    return expression.kind === "choice" ? sets.union(parts.flat()) : sets.subtract(first, second);
  }

  /** The characters of the literal that it begins with, if it plainly does. */
  prefixOf(expression: Expression): CharSet[] {
    const [first] = itemsOf(expression);
    const [only, ...others] =
      first?.kind === "reference" ? this.target(first).body.alternatives : [first];
    return only?.kind === "literal" && others.length === 0 ? spellingOf(only) : [];
  }

  /** The first rule, and as few others as reach all the rest. */
  private findStarts(): Rule[] {
    const callees = memoize((rule: Rule) => this.calledIn(rule.body));
    const groups = components(this.rules, callees).map((group) => new Set(group));
    const called = new Set(
      groups.flatMap((group) => [...group].flatMap(callees).filter((rule) => !group.has(rule))),
    );
    const position = new Map(this.rules.map((rule, index) => [rule, index]));
    const inOrder = (rules: Rule[]): Rule[] =>
      rules.toSorted((a, b) => (position.get(a) ?? 0) - (position.get(b) ?? 0));
    const roots = inOrder(
      groups
        .map((group) => inOrder([...group]))
        .filter((group) => !group.some((rule) => called.has(rule)))
        .flatMap((group) => group.slice(0, 1)),
    );
    const [first] = this.rules;
    if (!first) return [];
    // A grammar that opens with a token which others use is written from the bottom up.
    const isBottomUp = this.tokens.has(first) && called.has(first);
    const size = memoize((rule: Rule) => reachable([rule], callees).size);
    const main = isBottomUp ? roots.reduce((a, b) => (size(b) > size(a) ? b : a)) : first;
    return [...new Set([main, first, ...roots])];
  }

  /** A rule made of other words has a structure worth a node. */
  private spells(expression: Expression): boolean {
    if (expression.kind === "reference") return this.letters.has(this.target(expression));
    const isToken = (part: Expression): boolean =>
      this.calledIn(part).every((rule) => this.tokens.has(rule));
    if (expression.kind === "except")
      return this.spells(expression.body) && isToken(expression.excluded);
    if (expression.kind === "choice" && this.isLetter(expression) && isToken(expression))
      return true;
    return childrenOf(expression).every((child) => this.spells(child));
  }

  private isLetter(expression: Expression): boolean {
    if (this.charsOf(expression)) return true;
    if (expression.kind === "reference") return this.letters.has(this.target(expression));
    const isClass = (part: Expression): boolean => this.isLetter(part) && part.kind !== "literal";
    return expression.kind === "choice" && expression.alternatives.some(isClass);
  }
}
