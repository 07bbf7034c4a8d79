// The rules of a grammar, and what holds for their expressions.

import { components, cycles, groupsOf, memoize, reachable } from "../../analysis/terms/graph.js";
import { SPACES } from "../../grammar/char-class.js";
import * as sets from "../../grammar/char-set.js";
import type { CharSet } from "../../grammar/char-set.js";
import {
  childrenOf,
  partsIn,
  readChildrenOf,
  referencesIn,
  spellingOf,
  writtenChildrenOf,
  type Expression,
  type Reference,
  type Rule,
} from "./model.js";

export { cycles, groupsOf, reachable };

const SPACE_NAME = /(^|[-_])([cf]{0,2}wsp?|[orb]ws|whsp|white[-_]?space)\d?($|[-_](?!char))|^s$/i;

/** Rules may be changed in place as long as their languages stay; after that, call `refresh`. */
export class Grammar {
  readonly byName: Map<string, Rule>;
  /** Each rule comes after those that it calls, as far as recursion allows. */
  bottomUp: Rule[] = [];
  recursion = new Map<Rule, Set<Rule>>();
  private emptyRules = new Set<Rule>();
  private charRules = new Map<Rule, CharSet | null>();
  private readonly singles = new Map<Rule, CharSet>();
  private alphabets = new Map<Rule, CharSet>();

  constructor(rules: Rule[]) {
    this.byName = new Map(rules.map((rule) => [rule.name, rule]));
    this.refresh();
  }

  get rules(): Rule[] {
    return [...this.byName.values()];
  }

  refresh(): void {
    const callees = memoize((rule: Rule) => this.calledIn(rule.body));
    const groups = components(this.rules, callees);
    this.bottomUp = groups.flat();
    this.recursion = cycles(this.rules, callees);
    [this.emptyRules, this.charRules, this.alphabets] = [new Set(), new Map(), new Map()];
    this.singles.clear();
    for (const group of groups) {
      for (let known = -1; known !== this.emptyRules.size;) {
        known = this.emptyRules.size;
        for (const rule of group) if (this.canBeEmpty(rule.body)) this.emptyRules.add(rule);
      }
      const alphabet = unionOf(group.map(({ body }) => this.alphabetOf(body)));
      for (const rule of group) {
        this.alphabets.set(rule, alphabet);
        if (!this.recursion.has(rule)) this.charRules.set(rule, this.charsOf(rule.body));
      }
    }
  }

  /** Adds a rule, under the first free name like its own. */
  add(rule: Rule): Rule {
    const wanted = rule.name;
    for (let suffix = 2; this.byName.has(rule.name); suffix++) rule.name = `${wanted}_${suffix}`;
    this.byName.set(rule.name, rule);
    if (rule.isCopy && rule.source && this.emptyRules.has(rule.source)) this.emptyRules.add(rule);
    return rule;
  }

  target({ name }: Reference): Rule {
    return this.byName.get(name) as Rule;
  }

  calledIn(expression: Expression, within = childrenOf): Rule[] {
    return referencesIn(expression, within).map((part) => this.target(part));
  }

  /** These rules and all that they call, in lookaheads too. */
  reachedFrom(rules: Rule[]): Set<Rule> {
    return reachable(rules, ({ body }) => this.calledIn(body, writtenChildrenOf));
  }

  /** As few rules as reach all the others, in the grammar's order. */
  roots(): Rule[] {
    const called = new Set(
      this.rules.flatMap((rule) =>
        this.calledIn(rule.body).filter((callee) => !this.recursion.get(rule)?.has(callee)),
      ),
    );
    return this.rules.filter((rule) => {
      const cycle = [...(this.recursion.get(rule) ?? [rule])];
      if (cycle.some((member) => called.has(member))) return false;
      called.add(rule);
      return true;
    });
  }

  /** Whether every rule matches some text. One that can never finish is the generator's to report. */
  isProductive(): boolean {
    const finishing = new Set<Rule>();
    const finishes = (part: Expression): boolean => {
      if (part.kind === "reference") return finishing.has(this.target(part));
      if (part.kind === "choice") return part.alternatives.some(finishes);
      return (part.kind === "repeat" && part.min === 0) || readChildrenOf(part).every(finishes);
    };
    for (let known = -1; known !== finishing.size;) {
      known = finishing.size;
      for (const rule of this.bottomUp) if (finishes(rule.body)) finishing.add(rule);
    }
    return finishing.size === this.byName.size;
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
      case "lookahead":
        return true;
      default:
        return readChildrenOf(expression).some((child) => this.canBeEmpty(child));
    }
  }

  /** The rules that the PEG may call before it has consumed anything. */
  leftCalls(expression: Expression): Rule[] {
    const { guard } = expression;
    const after = guard && this.canBeEmpty(expression) ? this.leftCalls(guard) : [];
    if (expression.kind === "reference") return [this.target(expression), ...after];
    const children = writtenChildrenOf(expression).filter((child) => child !== guard);
    const last =
      expression.kind === "sequence" ? children.findIndex((item) => !this.canBeEmpty(item)) : -1;
    const leading = last < 0 ? children : children.slice(0, last + 1);
    return [...leading.flatMap((child) => this.leftCalls(child)), ...after];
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

  /** The characters that it plainly matches one at a time, whatever else it matches. */
  singleCharsOf(expression: Expression): CharSet {
    const exact = this.charsOf(expression);
    if (exact) return exact;
    switch (expression.kind) {
      case "reference": {
        const rule = this.target(expression);
        // A rule that comes back to itself adds nothing there.
        if (!this.singles.has(rule))
          this.singles.set(rule, []).set(rule, this.singleCharsOf(rule.body));
        return this.singles.get(rule) ?? [];
      }
      case "choice":
        return sets.union(expression.alternatives.flatMap((part) => this.singleCharsOf(part)));
      case "except":
        return sets.subtract(
          this.singleCharsOf(expression.body),
          this.singleCharsOf(expression.excluded),
        );
      case "repeat":
        return expression.min <= 1 ? this.singleCharsOf(expression.body) : [];
      case "sequence": {
        const [only, ...others] = expression.items.filter((item) => !this.canBeEmpty(item));
        return only && others.length === 0 ? this.singleCharsOf(only) : [];
      }
      default:
        return [];
    }
  }

  /** Null unless it plainly matches just one text, give or take case. */
  onlyTextOf(expression: Expression): string | null {
    if (expression.kind === "literal") return expression.text;
    if (expression.kind === "reference") {
      const rule = this.target(expression);
      return this.recursion.has(rule.source ?? rule) ? null : this.onlyTextOf(rule.body);
    }
    const count =
      expression.kind === "repeat" && expression.min === expression.max ? expression.min : 1;
    const isOne =
      expression.kind === "sequence" ||
      count > 1 ||
      (expression.kind === "choice" && expression.alternatives.length === 1);
    const texts = isOne ? childrenOf(expression).map((child) => this.onlyTextOf(child)) : [null];
    return texts.includes(null) || count > 100 ? null : texts.join("").repeat(count);
  }

  /** Every character that can stand in a match. */
  alphabetOf(expression: Expression): CharSet {
    return unionOf(
      partsIn(expression, readChildrenOf).flatMap((part): CharSet[] => {
        if (part.kind === "reference") return [this.alphabets.get(this.target(part)) ?? []];
        if (part.kind === "literal") return spellingOf(part);
        return part.kind === "chars" ? [part.set] : [];
      }),
    );
  }

  /** Whether the rule is for whitespace, which may hold comments, as `CFWS` does. */
  isSpace({ name, body, source }: Rule): boolean {
    return (
      this.isBlank(body) ||
      (SPACE_NAME.test(source?.name ?? name) && sets.has(this.alphabetOf(body), 0x20))
    );
  }

  /** Whether it matches whitespace and nothing else. */
  isBlank(expression: Expression): boolean {
    const alphabet = this.alphabetOf(expression);
    return alphabet.length > 0 && sets.isSubset(alphabet, SPACES);
  }
}

/** Most parts of a large grammar have the very same large set, which is then kept as it is. */
function unionOf(all: CharSet[]): CharSet {
  const [largest = [], ...others] = [...new Set(all)].toSorted((a, b) => b.length - a.length);
  const rest = sets.union(others.flat());
  return rest.length < 20 && sets.isSubset(rest, largest) ? largest : sets.union(largest, rest);
}
