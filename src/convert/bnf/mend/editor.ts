// Changes to the grammar that keep its language as the source reads it, and that can be taken back.

import { reachable } from "../grammar.js";
import * as model from "../model.js";
import type { Expression, ExpressionOf, Rule } from "../model.js";
import { Continuations, type Call } from "./continuations.js";
import type { Language } from "./language.js";
import type { Matcher } from "./matcher.js";

export class Editor {
  private readonly language: Language;
  private readonly matcher: Matcher;
  private readonly undoers: (() => void)[] = [];
  private current: Continuations | null = null;

  constructor(language: Language, matcher: Matcher) {
    this.language = language;
    this.matcher = matcher;
  }

  get continuations(): Continuations {
    return (this.current ??= new Continuations(this.language));
  }

  /** Gives a function that takes back all later changes. */
  mark(): () => void {
    const { length } = this.undoers;
    return () => {
      while (this.undoers.length > length) this.undoers.pop()?.();
    };
  }

  /** Changes a part of `rule`. */
  set<Part extends Expression>(rule: Rule, part: Part, changes: Partial<Part>): void {
    const before = Object.fromEntries(
      Object.keys(changes).map((key) => [key, part[key as keyof Part]]),
    );
    const assign = (values: object): void => {
      Object.assign(part, values);
      this.matcher.forget(rule);
    };
    assign(changes);
    this.undoers.push(() => assign(before));
  }

  /** `x{1,3}` as `x (x x?)?`, so that each round can look ahead in its own way. */
  unroll(rule: Rule, loop: ExpressionOf<"repeat">): void {
    const { body, min, max } = loop;
    const round = (): Expression => ({ ...model.copyOf(body), guard: undefined });
    const optional = (count: number): Expression => ({
      ...loop,
      body: count > 1 ? model.joined(round(), optional(count - 1)) : round(),
      min: 0,
      max: 1,
      guard: undefined,
      stop: undefined,
    });
    const needed = min > 1 ? model.repeat(round(), min, min) : model.sequence(min ? [round()] : []);
    const items = model.itemsOf(model.joined(needed, optional(max - min)));
    this.reshape();
    this.set<Expression>(rule, loop, { kind: "sequence", items });
  }

  /**
   * Gives the outermost of these calls its own copies of the rules that they lead through. The
   * innermost gets `shared` in place of a new copy.
   */
  separate(calls: Call[], shared?: Rule): void {
    const { grammar } = this.language;
    const copies = new Map<Rule, Map<Expression, Expression>>();
    const names = new Map<Rule, string>();
    const bodies: Expression[] = [];
    const outer = calls.at(-1)?.caller as Rule;
    const place = (outer.isCopy ? outer.source : outer)?.name.replace("@", "");
    for (const { site, caller } of calls.toReversed()) {
      const rule = grammar.target(site);
      const [own, owner] = [
        copies.get(caller)?.get(site) ?? site,
        names.get(caller) ?? caller.name,
      ];
      if (shared && site === calls[0]?.site) names.set(rule, shared.name);
      if (!names.has(rule)) {
        const source = rule.isCopy ? (rule.source as Rule) : rule;
        const body = model.copyOf(rule.body);
        const twins = model.partsIn(body);
        const copy = grammar.add({
          ...rule,
          name: `${source.name}_in_${place}`,
          body,
          source,
          isCopy: true,
        });
        this.undoers.push(() => grammar.byName.delete(copy.name));
        copies.set(
          rule,
          new Map(
            model.partsIn(rule.body).map((part, index) => [part, twins[index] as Expression]),
          ),
        );
        names.set(rule, copy.name);
        bodies.push(body);
      }
      this.set<Expression>(grammar.byName.get(owner) ?? caller, own, {
        name: names.get(rule) as string,
      });
    }
    // `sum = term ("+" term)*` can end with either call of `term`, so both need the copy.
    for (const last of bodies.flatMap((body) => this.lastParts(body)))
      if (last.kind === "reference") last.name = names.get(grammar.target(last)) ?? last.name;
    this.reshape();
  }

  /** A lookahead at the very start of a rule must not come back to that rule. */
  isLeftRecursive(rule: Rule): boolean {
    const { grammar } = this.language;
    return reachable(grammar.leftCalls(rule.body), ({ body }) => grammar.leftCalls(body)).has(rule);
  }

  private lastParts(part: Expression): Expression[] {
    const children = model.readChildrenOf(part);
    const solid =
      part.kind === "sequence"
        ? children.findLastIndex((item) => !this.language.canBeEmpty(item))
        : 0;
    return [part, ...children.slice(Math.max(0, solid)).flatMap((child) => this.lastParts(child))];
  }

  private reshape(): void {
    const before = this.current;
    this.current = null;
    this.undoers.push(() => (this.current = before));
  }
}
