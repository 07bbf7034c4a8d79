// How a term can begin: its first set, and what the next character alone tells about it.

import { possibleMembers, unitWidth } from "../../grammar/char-class.js";
import * as sets from "../../grammar/char-set.js";
import type { CharSet } from "../../grammar/char-set.js";
import { components, memoize } from "../terms/graph.js";
import { asTerminal, childrenOf, codeOf, termsIn } from "../terms/ir.js";
import type { Program, Rule, Term, Terminal, TermOf } from "../terms/ir.js";
import { leading, leftCallees, solve, type Property } from "../terms/properties.js";
import { isOneUnit, keyOf, literalChars, nameOf } from "./terminals.js";
import { mentions } from "../code/user-code.js";

export interface FirstSet {
  terminals: Terminal[];
  /** The code units with which they begin. */
  chars: CharSet;
  /** It may do something that shows before it consumes anything: pass a `^`, raise, run effects. */
  acts: boolean;
}

/** What a term does when the next character is none of `chars`. */
export interface Elsewhere {
  chars: CharSet;
  outcome: "fails" | "empty";
  /** What it then adds to the expected set; null if nothing in it even fails. */
  expected: string[] | null;
  /** It adds at least as much whenever it fails without consuming, whatever the character. */
  isSteady: boolean;
}

/** A test that passes exactly when a term will consume something. */
export interface ExactTest {
  chars: CharSet;
  literals: TermOf<"literal">[];
}

const NOTHING: FirstSet = { terminals: [], chars: [], acts: false };
const ANYTHING: FirstSet = { terminals: [], chars: sets.ALL_UNITS, acts: true };
const END_OF_INPUT = "end of input";

export class Openings {
  readonly first = memoize((term: Term) => this.findFirst(term));
  readonly elsewhere = memoize((term: Term): Elsewhere | null => {
    const found = this.findElsewhere(term);
    // Where it matches nothing it adds nothing, and what follows may fail without consuming.
    const mayPassSilently = found?.outcome === "fails" && this.canBeEmpty(term);
    return mayPassSilently && found.expected?.length ? { ...found, isSteady: false } : found;
  });
  readonly exactTest = memoize((term: Term) => this.findExactTest(term));
  /** What a message calls the things with which a term can begin. */
  readonly names = memoize((term: Term) => this.findNames(term));
  private readonly canBeEmpty: Property;
  private readonly canFail: Property;
  private readonly hasSetup: boolean;
  private readonly reachesCode: Property;

  constructor({ rules, grammar }: Program, canBeEmpty: Property, canFail: Property) {
    this.canBeEmpty = canBeEmpty;
    this.canFail = canFail;
    this.hasSetup = grammar.setup.length > 0;
    this.reachesCode = solve(
      this.hasSetup ? rules : [],
      (term, holds) =>
        codeOf(term) !== null ||
        (term.kind === "call" ? holds(term.rule.body) : childrenOf(term).some(holds)),
    );
    // Callees first, so that a long chain of rules needs no deep recursion.
    const calledFirst = (rule: Rule): Rule[] => leftCallees(rule.body, canBeEmpty);
    for (const { body } of components(rules, calledFirst).flat()) {
      for (const question of [this.first, this.elsewhere, this.exactTest, this.names])
        question(body);
    }
  }

  /** Whether running a term's own code can show: by an error, or by effects under %setup. */
  codeActs(term: Term): boolean {
    const code = codeOf(term);
    return code !== null && (this.hasSetup || term.kind === "update" || mentions(code, "error"));
  }

  /** Whether matching a term a second time could show. */
  hasEffects(term: Term): boolean {
    return this.hasSetup && this.reachesCode(term);
  }

  firstOfAll(items: Term[]): FirstSet {
    return joined(leading(items, this.canBeEmpty).map(this.first));
  }

  private findFirst(term: Term): FirstSet {
    switch (term.kind) {
      case "literal":
        return { terminals: [term], chars: literalChars(term), acts: false };
      case "class":
        return {
          terminals: [term],
          chars: sets.leadingUnits(possibleMembers(term.chars)),
          acts: false,
        };
      case "call": {
        if (term.rule.grows) return ANYTHING;
        const first = this.first(term.rule.body);
        return term.rule.isToken ? { ...first, terminals: [term] } : first;
      }
      case "sequence": {
        const first = this.firstOfAll(term.items);
        return this.canBeEmpty(term) && this.codeActs(term) ? { ...first, acts: true } : first;
      }
      case "repeat":
        return this.firstOfAll(childrenOf(term));
      case "climb":
        return this.first(term.operand);
      case "lookahead":
        return { ...NOTHING, acts: this.hasEffects(term.body) };
      case "except": {
        const first = this.first(term.body);
        return term.excluded.some((part) => this.hasEffects(part))
          ? { ...first, acts: true }
          : first;
      }
      case "cut":
      case "error":
        return { ...NOTHING, acts: true };
      case "predicate":
      case "compute":
      case "update":
        return { ...NOTHING, acts: this.codeActs(term) };
      default:
        return joined(childrenOf(term).map(this.first));
    }
  }

  private findElsewhere(term: Term): Elsewhere | null {
    const terminal = asTerminal(term);
    if (terminal) return this.terminalElsewhere(terminal);
    switch (term.kind) {
      case "call":
        return term.rule.grows ? null : this.elsewhere(term.rule.body);
      case "sequence": {
        const found = this.inTurn(term.items, "fails");
        return found?.outcome === "empty" && this.codeActs(term) ? null : found;
      }
      case "choice":
        return this.inTurn(term.alternatives, "empty");
      case "optional":
      case "repeat": {
        const body = this.elsewhere(term.body);
        if (body?.outcome !== "fails" || (term.kind === "repeat" && term.max === 0)) return null;
        return term.kind === "repeat" && term.min > 0 ? body : { ...body, outcome: "empty" };
      }
      case "lookahead": {
        const body = this.elsewhere(term.body);
        if (body === null) return null;
        const passes = (body.outcome === "empty") !== term.negated;
        const outcome = passes ? "empty" : "fails";
        return { chars: body.chars, outcome, expected: passes ? null : [], isSteady: !passes };
      }
      case "described": {
        const body = this.elsewhere(term.body);
        if (!body?.expected) return body;
        return { ...body, expected: [term.description], isSteady: body.outcome === "fails" };
      }
      case "except":
      case "narrow": {
        const body = this.elsewhere(term.body);
        return body?.outcome === "fails" ? body : null;
      }
      case "climb":
        return this.elsewhere(term.operand);
      case "bind":
      case "text":
      case "skipping":
        return this.elsewhere(term.body);
      case "compute":
      case "empty":
      case "left":
        return this.codeActs(term)
          ? null
          : { chars: [], outcome: "empty", expected: null, isSteady: true };
      default:
        // Among these is %recover, which must be reached on any character.
        return null;
    }
  }

  private terminalElsewhere(terminal: Terminal): Elsewhere | null {
    const { chars, acts } = this.first(terminal);
    const expected = this.names(terminal);
    if (!acts && !this.canBeEmpty(terminal))
      return { chars, outcome: "fails", expected, isSteady: true };
    if (terminal.kind !== "call" || terminal.rule.grows) return null;
    const body = this.elsewhere(terminal.rule.body);
    return body && { ...body, expected: body.outcome === "fails" ? expected : null };
  }

  /** Tries `parts` in order, up to the first with the `deciding` outcome. */
  private inTurn(parts: Term[], deciding: Elsewhere["outcome"]): Elsewhere | null {
    const tried: Elsewhere[] = [];
    for (const part of parts) {
      const found = this.elsewhere(part);
      if (found === null) return null;
      tried.push(found);
      if (found.outcome === deciding) break;
    }
    const expected = tried.flatMap((part) => part.expected ?? []);
    return {
      chars: sets.union(...tried.map(({ chars }) => chars)),
      outcome: tried.at(-1)?.outcome ?? "empty",
      expected: tried.some((part) => part.expected !== null) ? [...new Set(expected)] : null,
      isSteady: expected.length === 0 || tried.every(({ isSteady }) => isSteady),
    };
  }

  private findExactTest(term: Term): ExactTest | null {
    const byChar: ExactTest = { chars: this.first(term).chars, literals: [] };
    switch (term.kind) {
      case "literal":
        return isOneUnit(term) ? byChar : { chars: [], literals: [term] };
      case "class":
        return unitWidth(term.chars) === "undecided" ? null : byChar;
      case "call":
        if (term.rule.grows) return null;
        if (!term.rule.isToken) return this.exactTest(term.rule.body);
        return this.isSure(term.rule.body) ? byChar : null;
      case "sequence":
      case "choice": {
        const items = childrenOf(term).filter((item) =>
          termsIn(item).every(({ kind }) => kind !== "left"),
        );
        // An alternative that matches nothing hides those after it.
        const last = term.kind === "choice" ? items.findIndex(this.canBeEmpty) : -1;
        const parts =
          term.kind === "choice"
            ? items.slice(0, last < 0 ? undefined : last + 1)
            : leading(items, this.canBeEmpty);
        const tests = parts.flatMap((part) => this.exactTest(part) ?? []);
        if (tests.length < parts.length) return null;
        const chars = sets.union(...tests.map((test) => test.chars));
        const literals = distinct(tests.flatMap((test) => test.literals));
        return {
          chars,
          literals: literals.filter((own) => !sets.isSubset(literalChars(own), chars)),
        };
      }
      case "repeat":
        return this.canBeEmpty(term.body) || term.max === 0 ? null : this.exactTest(term.body);
      case "climb":
        return this.exactTest(term.operand);
      case "optional":
      case "bind":
      case "text":
      case "described":
      case "skipping":
        return this.exactTest(term.body);
      default:
        return null;
    }
  }

  /** Whether part of a token, once its first character fits, matches or else raises an error. */
  private isSure(term: Term): boolean {
    if (this.canBeEmpty(term)) return false;
    switch (term.kind) {
      case "sequence": {
        const [first, ...rest] = term.items;
        return first !== undefined && this.isSure(first) && !this.canFail({ ...term, items: rest });
      }
      case "choice":
        return term.alternatives.every((part) => this.isSure(part));
      case "repeat":
        return term.min === 1 && this.isSure(term.body);
      case "described":
      case "text":
        return this.isSure(term.body);
      default:
        return asTerminal(term) !== null && this.exactTest(term)?.literals.length === 0;
    }
  }

  private findNames(term: Term): string[] {
    const terminal = asTerminal(term);
    if (terminal) return terminal.silent ? [] : [nameOf(terminal)];
    const namesOf = (parts: Term[]): string[] => [...new Set(parts.flatMap(this.names))];
    switch (term.kind) {
      case "call":
        return term.rule.grows ? [] : this.names(term.rule.body);
      case "described":
        return [term.description];
      case "end":
        return [END_OF_INPUT];
      case "lookahead":
        return [];
      case "except":
        return this.names(term.body);
      case "choice":
        return namesOf(term.alternatives);
      default:
        return namesOf(leading(childrenOf(term), this.canBeEmpty));
    }
  }
}

function distinct<T extends Terminal>(terminals: T[]): T[] {
  return [...new Map(terminals.map((terminal) => [keyOf(terminal), terminal])).values()];
}

function joined(parts: FirstSet[]): FirstSet {
  if (parts.length <= 1) return parts[0] ?? NOTHING;
  return {
    terminals: distinct(parts.flatMap(({ terminals }) => terminals)),
    chars: sets.union(...parts.map(({ chars }) => chars)),
    acts: parts.some(({ acts }) => acts),
  };
}
