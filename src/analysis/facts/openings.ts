// How a term can begin: with which tokens and characters, and what a message calls them.

import { possibleMembers } from "../../grammar/char-class.js";
import * as sets from "../../grammar/char-set.js";
import type { CharSet } from "../../grammar/char-set.js";
import { mentions } from "../code/user-code.js";
import { components, memoize } from "../terms/graph.js";
import { asTerminal, childrenOf, codeOf, hasUserCode } from "../terms/ir.js";
import type { Program, Rule, Term, Terminal } from "../terms/ir.js";
import { leading, leftCallees, solve, type Property } from "../terms/properties.js";
import { keyOf, literalChars, nameOf } from "./terminals.js";

export interface FirstSet {
  terminals: Terminal[];
  /** The code units with which they begin. */
  chars: CharSet;
  /** It may do something that shows before it consumes anything: pass a `^`, raise, run effects. */
  acts: boolean;
}

const NOTHING: FirstSet = { terminals: [], chars: [], acts: false };
const ANYTHING: FirstSet = { terminals: [], chars: sets.ALL_UNITS, acts: true };
export const END_OF_INPUT = "end of input";

export class Openings {
  readonly first = memoize((term: Term) => this.findFirst(term));
  /** What a message calls the things with which a term can begin. */
  readonly names = memoize((term: Term) => this.findNames(term));
  /** Each rule after those that it can begin with. Asking in this order needs no deep recursion. */
  readonly calleesFirst: Rule[];
  private readonly canBeEmpty: Property;
  private readonly hasSetup: boolean;
  private readonly reachesCode: Property;

  constructor({ rules, grammar }: Program, canBeEmpty: Property) {
    this.canBeEmpty = canBeEmpty;
    this.hasSetup = grammar.setup.length > 0;
    this.reachesCode = solve(
      this.hasSetup ? rules : [],
      (term, holds) =>
        hasUserCode(term) ||
        (term.kind === "call" ? holds(term.rule.body) : childrenOf(term).some(holds)),
    );
    this.calleesFirst = components(rules, ({ body }) => leftCallees(body, canBeEmpty)).flat();
    for (const { body } of this.calleesFirst) {
      this.first(body);
      this.names(body);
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
      case "repeat": {
        const first = this.firstOfAll(childrenOf(term));
        return this.codeActs(term) ? { ...first, acts: true } : first;
      }
      case "same":
        return ANYTHING;
      case "scanned":
        return { ...ANYTHING, acts: false };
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

  /**
   * The characters at which a token can do anything but fail or match nothing; null if the next
   * character does not tell. For `&[a-z] %error "…"` they are a to z.
   */
  triggers(term: Term): CharSet | null {
    const { chars, acts } = this.first(term);
    if (!acts) return chars;
    if (term.kind === "call") return term.rule.grows ? null : this.triggers(term.rule.body);
    const [first] = term.kind === "sequence" ? term.items : [];
    if (first?.kind === "lookahead" && !first.negated && !this.canBeEmpty(first.body))
      return this.triggers(first.body);
    if (first) return this.canBeEmpty(first) ? null : this.triggers(first);
    const parts =
      term.kind === "choice" ? term.alternatives.map((part) => this.triggers(part)) : [null];
    return parts.every((part) => part !== null) ? sets.union(...parts) : null;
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
      default: {
        const mayPass = (part: Term): boolean => part.kind !== "same" && this.canBeEmpty(part);
        return namesOf(leading(childrenOf(term), mayPass));
      }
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
