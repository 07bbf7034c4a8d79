// What the writers of print methods ask about a grammar, and the names of those methods.

import { findDetours } from "../../analysis/layout/detours.js";
import { Examples } from "../../analysis/facts/examples.js";
import { memoize } from "../../analysis/terms/graph.js";
import {
  ordinary,
  termsIn,
  termsOf,
  type Rule,
  type Sequence,
  type SkipMode,
  type Term,
} from "../../analysis/terms/ir.js";
import { labelsOf } from "../../analysis/values/labels.js";
import { solve, type Property } from "../../analysis/terms/properties.js";
import { camelCase, pascalCase, wordsFor } from "../../analysis/terms/words.js";
import { constantName } from "../constants.js";
import type { ModuleContext } from "../context.js";
import { NameSet } from "../names/names.js";
import { skipModesOf } from "../skipping.js";

/** The operators of a left-recursive rule, tightest first, and the constant that lists them. */
export interface Levels {
  constant: string;
  levels: { level: number; name: string }[];
}

export class PrinterFacts {
  readonly context: ModuleContext;
  readonly detours: Set<Term>;
  /** Whether a term can match, rather than only end in a %error. */
  readonly canMatch: Property;
  /** Whether what follows a token, or the caller's code, may decide if it matches. */
  readonly needsContext: Property;
  readonly mainSkipping: SkipMode;
  /** The rules that are called from one that skips otherwise. */
  readonly switched = new Set<Rule>();
  readonly levelsOf = memoize((rule: Rule) => this.findLevels(rule));
  readonly printerOf = memoize((rule: Rule) => this.claim("print", rule));
  readonly fillerOf = memoize((rule: Rule) => this.claim("write", rule));
  private readonly examples: Examples;
  private readonly members: NameSet;
  private readonly nodeMethods = new Map<Sequence, string>();

  constructor(context: ModuleContext, supportMembers: string[]) {
    const { used, program, canBeEmpty } = context.analysis;
    this.context = context;
    this.members = new NameSet(supportMembers);
    this.detours = findDetours(ordinary(used), canBeEmpty);
    this.canMatch = context.analysis.canMatch;
    this.needsContext = findContextual(program.rules);
    this.examples = new Examples(
      program.rules.filter((rule) => rule.isToken),
      "",
    );
    const modes = skipModesOf(context);
    this.mainSkipping = modes.includes("default") ? "default" : (modes[0] ?? "nothing");
    for (const term of termsOf(ordinary(used))) {
      if (term.kind === "skipping" && term.body.kind === "call") this.switched.add(term.body.rule);
    }
    for (const rule of [...ordinary(used), ...used]) this.printerOf(rule);
  }

  /** Null unless the rule's whole body makes one node. */
  nodeOf(rule: Rule): Sequence | null {
    const body = rule.body.kind === "described" ? rule.body.body : rule.body;
    return isNodeSequence(body) ? body : null;
  }

  /** Named after its node, and where its rule has several of those, after what sets this one apart. */
  methodOf(sequence: Sequence, rule: Rule): string {
    if (this.nodeOf(rule) === sequence) return this.printerOf(rule);
    const known = this.nodeMethods.get(sequence);
    if (known) return known;
    const type = sequence.result.kind === "node" ? sequence.result.type : "";
    const others = termsIn(rule.body)
      .filter(isNodeSequence)
      .filter((other) => other !== sequence && other.result.type === type);
    const taken = new Set(others.flatMap(marksOf));
    const marks = marksOf(sequence).toSorted((a, b) => Number(taken.has(a)) - Number(taken.has(b)));
    const plain = `print${pascalCase(type)}`;
    const name = this.members.claim(
      ...(others.length === 0 ? [plain] : marks.map((mark) => plain + pascalCase(mark))),
      ...(type === rule.name ? [`${plain}Node`] : []),
      `${plain}In${pascalCase(rule.name)}`,
    );
    this.nodeMethods.set(sequence, name);
    return name;
  }

  /** A short text that a term of a token matches; if `isFilled`, not an empty one. */
  exampleOf(term: Term, isFilled: boolean): string {
    const { openings, program } = this.context.analysis;
    const owner = { ...(program.rules[0] as Rule), isToken: true };
    const firsts = openings.first(term).chars.map(([first]) => String.fromCharCode(first));
    const texts = (isFilled ? [" ", "\t", "\n", ...firsts] : ["", "-", "."]).flatMap(
      (beginning) => this.examples.startingWith(beginning, term, owner) ?? [],
    );
    // Whitespace might be skipped.
    return texts.find((text) => isFilled || text.trim() !== "") ?? texts[0] ?? "";
  }

  private claim(verb: string, { name }: Rule): string {
    const own = verb + (pascalCase(name) || name);
    return this.members.claim(own, /^[a-z]/.test(name) ? `${own}Token` : `${own}Rule`);
  }

  private findLevels(rule: Rule): Levels {
    const operators = rule.body.kind === "climb" ? rule.body.operators : [];
    const names = new NameSet([]);
    const levels = [...new Set(operators.map(({ level }) => level))].map((level) => {
      const { body } = operators.find((own) => own.level === level) ?? rule;
      const texts = termsIn(body).flatMap((term) => (term.kind === "literal" ? term.text : []));
      const type = body.kind === "sequence" && body.result.kind === "node" && body.result.type;
      return { level, name: names.claim(...texts, camelCase(type || "operator")) };
    });
    const hint = constantName(`${rule.name} levels`);
    return { constant: this.context.names.values.claim(hint), levels };
  }
}

export function isNodeSequence(term: Term): term is Sequence & { result: { kind: "node" } } {
  return term.kind === "sequence" && term.result.kind === "node";
}

/** Words that may tell one alternative from another. */
function marksOf(sequence: Sequence): string[] {
  const literals = termsIn(sequence).flatMap((term) => (term.kind === "literal" ? term.text : []));
  return [
    ...literals.map((text) => wordsFor(text).slice(0, 30)),
    ...labelsOf(sequence).map(({ name }) => `with ${name}`),
  ];
}

function findContextual(rules: Rule[]): Property {
  return solve(rules, (term, holds) =>
    termsIn(term).some((part) => {
      if (part.kind === "call") return holds(part.rule.body);
      if (part.kind !== "lookahead") return part.kind === "predicate";
      const looksAhead = ({ kind }: Term): boolean => kind === "lookahead" || kind === "end";
      return !part.negated || termsIn(part.body).some(looksAhead);
    }),
  );
}
