// What can be tried next once a term has matched.

import { childrenOf, skippedBy, termsIn } from "../terms/ir.js";
import type { Program, Rule, Term, TermOf } from "../terms/ir.js";

export interface Followers {
  terms: Term[];
  /** The sequences, innermost first, that end on the way there. */
  ended: TermOf<"sequence">[];
  /** The way leads somewhere that tells nothing about the next text, such as a lookahead's end. */
  isOpen: boolean;
  /** The way leaves a rule that skips nothing, so this may be skipped before `terms` are tried. */
  skipped: Term[];
  changesSkipping: boolean;
}

export function noFollowers(): Followers {
  return { terms: [], ended: [], isOpen: false, skipped: [], changesSkipping: false };
}

export class Follow {
  private readonly program: Program;
  private readonly parents = new Map<Term, Term>();
  private readonly owners = new Map<Term, Rule>();
  private readonly calls = new Map<Rule, Term[]>();

  constructor(program: Program, rules: Rule[]) {
    this.program = program;
    for (const rule of rules) this.calls.set(rule, []);
    for (const rule of rules) {
      for (const term of termsIn(rule.body)) {
        this.owners.set(term, rule);
        for (const child of childrenOf(term)) this.parents.set(child, term);
        if (term.kind === "call") this.calls.get(term.rule)?.push(term);
      }
    }
  }

  parentOf(term: Term): Term | undefined {
    return this.parents.get(term);
  }

  ruleOf(term: Term): Rule | undefined {
    return this.owners.get(term);
  }

  callsOf(rule: Rule): Term[] {
    return this.calls.get(rule) ?? [];
  }

  /** `passed` holds terms whose followers the caller has already seen, and gains more. */
  after(term: Term, passed = new Set<Term>()): Followers {
    const found = noFollowers();
    const pending = [term];
    for (let current = pending.pop(); current; current = pending.pop()) {
      if (passed.has(current)) continue;
      passed.add(current);
      const parent = this.parents.get(current);
      const rule = this.owners.get(current);
      if (parent?.kind === "climb" && current !== parent.operand) {
        // The same operators follow each of its parts, so they are noted once.
        pending.push(parent.operand);
      } else if (parent) {
        if (this.leave(current, parent, found)) pending.push(parent);
      } else if (rule) {
        found.isOpen ||= rule.grows;
        pending.push(...this.callsOf(rule));
      }
    }
    return found;
  }

  /** Notes what follows `child` inside `parent`, and tells whether `parent` may end with it. */
  leave(child: Term, parent: Term, found: Followers): boolean {
    switch (parent.kind) {
      case "sequence": {
        const next = parent.items[parent.items.indexOf(child) + 1];
        if (next) found.terms.push(next);
        else found.ended.push(parent);
        return !next;
      }
      case "repeat":
        if (child === parent.separator) found.terms.push(parent.body);
        else if (parent.max > 1) found.terms.push(parent.separator ?? parent.body);
        return child === parent.body || parent.trailing === true;
      case "climb":
        found.terms.push(...parent.operators.map(({ body }) => body));
        return true;
      case "skipping":
        found.changesSkipping = true;
        if (parent.mode === "nothing") found.skipped.push(...skippedBy(this.program, parent.outer));
        else found.isOpen = true;
        return true;
      case "lookahead":
        found.isOpen = true;
        return false;
      case "except":
      case "narrow":
        found.isOpen = true;
        return child === parent.body;
      default:
        return true;
    }
  }
}
