// For each term, a test that tells whether it begins at the parser's place. With that a parser
// can choose a way without trying it, and still say in an error what the way would have expected.

import { memoize } from "../terms/graph.js";
import { asTerminal, childrenOf, codeOf, isTerminal, termsIn, unwrap } from "../terms/ir.js";
import type { Term, Terminal, TermOf } from "../terms/ir.js";
import { solve, type Property } from "../terms/properties.js";
import type { Facts } from "./facts.js";
import { END_OF_INPUT } from "./openings.js";
import { allOf, anyOf, leavesOf, negation, NO, YES, type Test } from "./tests.js";

/** In `!"end" name`, the name is expected only `when` no "end" is there. */
export interface Note {
  when: Test;
  names: string[];
}

export interface Start {
  /** Where it is false, the term consumes nothing and does nothing that shows. */
  test: Test;
  /** Where `test` is true, the term does consume a token. */
  isExact: boolean;
  /** Whether it matches where it consumes nothing; null if only running it can tell. */
  passes: Test | null;
  /** What it expects where `test` is false; null if only running it can tell. */
  notes: Note[] | null;
}

const EMPTY: Start = { test: NO, isExact: true, passes: YES, notes: [] };
/** A test with more cases than this would be harder to read than an attempt. */
const MAX_NOTES = 4;

export class Starts {
  /** Null if the term may do something that shows before it consumes anything. */
  readonly of = memoize((term: Term) => this.find(term));
  /** Whether a term can reach a rule that calls itself, and so may take any amount of work. */
  readonly isDeep: Property;
  private readonly facts: Facts;

  constructor(facts: Facts) {
    this.facts = facts;
    this.isDeep = solve(facts.used, (term, holds) =>
      term.kind === "call"
        ? !term.rule.isToken && (facts.recursion.has(term.rule) || holds(term.rule.body))
        : childrenOf(term).some(holds),
    );
    for (const { body, isToken } of facts.openings.calleesFirst) if (!isToken) this.of(body);
  }

  ofAll(items: Term[]): Start | null {
    return this.inTurn(items, (passes) => passes, allOf, YES);
  }

  private find(term: Term): Start | null {
    const { openings } = this.facts;
    const terminal = asTerminal(term);
    if (terminal) return this.ofTerminal(terminal);
    switch (term.kind) {
      case "call":
        return term.rule.grows ? null : this.of(term.rule.body);
      case "sequence": {
        const start = this.ofAll(term.items);
        return start?.passes !== NO && openings.codeActs(term) ? null : start;
      }
      case "choice":
        return this.inTurn(term.alternatives, negation, anyOf, NO);
      case "optional":
        return optional(this.of(term.body));
      case "repeat":
        return this.ofRepeat(term);
      case "climb":
        return this.of(term.operand);
      case "described":
        return this.ofDescribed(term);
      case "end":
        return {
          ...EMPTY,
          passes: AT_END,
          notes: [{ when: negation(AT_END), names: [END_OF_INPUT] }],
        };
      case "lookahead":
        return this.ofLookahead(term);
      case "operator":
        return { test: { kind: "operator", term }, isExact: true, passes: NO, notes: [] };
      case "except":
      case "narrow": {
        const start = openings.first(term).acts ? null : this.of(term.body);
        return start?.passes === NO ? { ...start, isExact: false } : null;
      }
      case "skipping": {
        // A look past several tokens would skip the wrong things outside this rule.
        const start = this.of(term.body);
        const tests = start
          ? [start.test, start.passes ?? NO, ...(start.notes ?? []).map(({ when }) => when)]
          : [];
        return tests.flatMap(leavesOf).some(looksFar) ? null : start;
      }
      case "cut":
      case "same":
      case "error":
        return null;
      case "predicate":
      case "level":
        return openings.codeActs(term) ? null : { ...EMPTY, passes: null };
      default:
        if ("body" in term) return this.of(term.body);
        return openings.codeActs(term) ? null : EMPTY;
    }
  }

  private ofTerminal(terminal: Terminal): Start | null {
    const { openings, canBeEmpty } = this.facts;
    if (canBeEmpty(terminal) || openings.first(terminal).acts) return null;
    const notes = [{ when: YES, names: openings.names(terminal) }];
    // A scan that has effects must not be repeated.
    if (!openings.hasEffects(terminal))
      return { test: { kind: "terminal", terminal }, isExact: true, passes: NO, notes };
    const { chars } = openings.first(terminal);
    return { test: { kind: "chars", chars }, isExact: false, passes: NO, notes };
  }

  private ofRepeat({ body, separator, min, max, code }: TermOf<"repeat">): Start | null {
    const { canBeEmpty } = this.facts;
    if (code) return null;
    if (max === 0) return EMPTY;
    if (canBeEmpty(body) && (!separator || canBeEmpty(separator) || min > 1)) return null;
    const tried =
      separator && canBeEmpty(body)
        ? [body, { kind: "optional", body: separator, at: body.at } as const]
        : [body];
    const start = this.ofAll(tried);
    return min === 0 ? optional(start) : start;
  }

  private ofDescribed({ body, description }: TermOf<"described">): Start | null {
    const start = this.of(body);
    if (!start) return null;
    // Any failure at its beginning is listed under the description.
    const isNoted = start.passes === NO || start.notes?.some(({ when }) => when === YES);
    return { ...start, notes: isNoted ? [{ when: YES, names: [description] }] : null };
  }

  private ofLookahead({ body, negated }: TermOf<"lookahead">): Start | null {
    if (this.facts.openings.hasEffects(body)) return null;
    // Its own code may read labels, which a test elsewhere does not have.
    if (this.isDeep(body) || termsIn(body).some(codeOf)) return { ...EMPTY, passes: null };
    const matches: Test = { kind: "ahead", body };
    return { ...EMPTY, passes: negated ? negation(matches) : matches };
  }

  /** Parts that are tried one after the other, each where `goesOn` holds of the one before. */
  private inTurn(
    parts: Term[],
    goesOn: (passes: Test) => Test,
    combine: (...tests: Test[]) => Test,
    neutral: Test,
  ): Start | null {
    const [tests, passes]: [Test[], (Test | null)[]] = [[], []];
    let notes: Note[] | null = [];
    let [reached, isKnown, isExact] = [YES, true, true];
    for (const part of parts) {
      const start = this.of(part);
      if (!start) return null;
      tests.push(allOf(reached, start.test));
      passes.push(start.passes);
      isExact &&= start.isExact && (isKnown || start.test === NO);
      if (start.notes === null || (!isKnown && start.notes.length > 0)) notes = null;
      for (const { when, names } of start.notes ?? [])
        notes?.push({ when: allOf(reached, when), names });
      if (start.passes === null) isKnown = false;
      else reached = allOf(reached, goesOn(start.passes));
      if (reached === NO) break;
    }
    const known = combine(neutral, ...passes.filter((test) => test !== null));
    const isSettled = isKnown || known === negation(neutral);
    return {
      test: anyOf(...tests),
      isExact,
      passes: isSettled ? known : null,
      notes: merged(notes),
    };
  }
}

const AT_END: Test = { kind: "end" };

function optional(start: Start | null): Start | null {
  return start && { ...start, passes: YES };
}

function looksFar(test: Test): boolean {
  if (test.kind !== "ahead") return false;
  const body = unwrap(test.body);
  return !(body.kind === "choice" ? body.alternatives : [body]).every(isTerminal);
}

function merged(notes: Note[] | null): Note[] | null {
  const byTest = new Map<Test, Set<string>>();
  for (const { when, names } of notes ?? []) {
    const known = byTest.get(when) ?? new Set();
    byTest.set(when, known);
    for (const name of names) known.add(name);
  }
  if (notes === null || byTest.size > MAX_NOTES) return null;
  return [...byTest].map(([when, names]) => ({ when, names: [...names] }));
}

/** What a term expects whenever it fails at its beginning; null if that varies. */
export function fixedNames({ notes }: Start): string[] | null {
  return notes?.every(({ when }) => when === YES) ? notes.flatMap(({ names }) => names) : null;
}
