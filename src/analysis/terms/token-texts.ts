// A literal matches a token of any type, so in `"(" Sum ")" | number` the "(" might be a `number`.
// If the plan allowed for that everywhere, no choice would ever be final. So a type is taken to
// have a literal's text only where the rules suggest it, or where allowing for it costs little.

import { cycles, reachable } from "./graph.js";
import { calleesOf, childrenOf, isGiven, isTerminal, ordinary, termsOf, unwrap } from "./ir.js";
import type { Rule, Term } from "./ir.js";
import { findEmptyMatches, leading, solve } from "./properties.js";
import { kindOf } from "./scanned.js";

/** Brackets and separators, which end lists. */
const STRUCTURE = /[()[\]{},;]/;

function isSign(text: string): boolean {
  return /^[\p{P}\p{S}]+$/u.test(text) && !text.includes("_");
}

/** Gives each type of token the literals, in lower case, that its tokens may be. */
export function findTokenTexts(rules: Rule[]): void {
  const recursion = cycles(rules, ({ body }) => calleesOf(body));
  // Without recursion backtracking costs little, and each type may have any text.
  if (recursion.size === 0) return;
  const terms = termsOf(ordinary(rules));
  const canBeEmpty = findEmptyMatches(rules);
  const isDeep = solve(rules, (term, holds) =>
    term.kind === "call"
      ? recursion.has(term.rule) || holds(term.rule.body)
      : childrenOf(term).some(holds),
  );
  const firstOf = (term: Term): Term[] => [...reachable([term], firstParts)].filter(isTerminal);
  const typesIn = (parts: Term[]): string[] =>
    parts.flatMap((part) => (part.kind === "call" && kindOf(part.rule)?.token.type) || []);
  const textsIn = (parts: Term[]): string[] =>
    parts.flatMap((part) => (part.kind === "literal" ? part.text.toLowerCase() : []));

  const allowed = new Map(typesIn(terms).map((type) => [type, new Set<string>()]));
  const allow = (types: string[], texts: string[]): void => {
    for (const type of types) for (const text of texts) allowed.get(type)?.add(text);
  };
  const literals = textsIn(terms);
  const dropped = new Set(terms.flatMap(droppedParts));
  const kept = typesIn(terms.filter((term) => !dropped.has(term)));
  allow(terms.flatMap(operatorTypes), literals);
  // A type whose text no rule keeps, such as `dedent`, is no keyword.
  allow(
    kept,
    literals.filter((text) => !isSign(text)),
  );
  allow(
    typesIn(terms),
    literals.filter((text) => text.trim() === ""),
  );
  const operands = new Set(typesIn(terms.flatMap(soleParts)));
  const prefixes = new Set(kept.filter((type) => !operands.has(type)));
  for (const term of terms) {
    const [rivals, isChoice] = [rivalsIn(term), term.kind === "choice"];
    const firsts = rivals.map(firstOf);
    for (const [index, own] of rivals.entries()) {
      const types = typesIn(firsts.toSpliced(index, 1).flat());
      const texts = textsIn(firsts[index] ?? []);
      if (isChoice)
        allow(
          types.filter((type) => prefixes.has(type)),
          texts,
        );
      if (!isDeep(own))
        allow(
          types,
          texts.filter((text) => isSign(text) && !STRUCTURE.test(text)),
        );
    }
  }
  for (const token of rules.flatMap((rule) => kindOf(rule)?.token ?? []))
    token.texts = allowed.get(token.type ?? "") ?? new Set();

  function firstParts(term: Term): Term[] {
    if (term.kind === "call") return term.rule.isToken ? [] : [term.rule.body];
    if (term.kind === "choice") return term.alternatives;
    return leading(childrenOf(term), canBeEmpty);
  }

  /** The parts of a term that may be tried at one place. */
  function rivalsIn(term: Term): Term[] {
    if (term.kind === "choice") return term.alternatives;
    if (term.kind !== "sequence") return [];
    const isOpen = (item?: Term): boolean =>
      item !== undefined && (canBeEmpty(item) || unwrap(item).kind === "repeat");
    return term.items.filter((item, index) => isOpen(item) || isOpen(term.items[index - 1]));
  }

  /** The types that stand as an operator, or from which punctuation is subtracted. */
  function operatorTypes(term: Term): string[] {
    if (term.kind === "climb") {
      const afterOperand = ({ body }: { body: Term }): Term[] =>
        childrenOf(body)
          .filter((item) => !isGiven(item))
          .slice(0, 1);
      return typesIn(term.operators.flatMap(afterOperand).flatMap(firstOf));
    }
    const excluded = term.kind === "call" ? (kindOf(term.rule)?.excluded ?? []) : [];
    return textsIn(excluded).some(isSign) ? typesIn([term]) : [];
  }

  /** The tokens that are all that an alternative matches, as `number` is in `Term = number | …`. */
  function soleParts(choice: Term): Term[] {
    const wholes = choice.kind === "choice" ? choice.alternatives : [];
    const inside = (term: Term): Term[] => {
      const parts =
        term.kind === "choice" ? [] : firstParts(term).filter((own) => !canBeEmpty(own));
      const isSole =
        term.kind === "call" || childrenOf(term).filter((own) => !canBeEmpty(own)).length === 1;
      return isSole ? parts : [];
    };
    return [...reachable(wholes, inside)].filter(isTerminal);
  }
}

/** The terms directly in this one whose value is not used. */
function droppedParts(term: Term): Term[] {
  const within = (part: Term): Term[] =>
    ["bind", "text", "sequence"].includes(part.kind)
      ? []
      : [part, ...childrenOf(part).flatMap(within)];
  if (term.kind === "repeat") return term.separator ? within(term.separator) : [];
  if (term.kind !== "sequence" || term.result.kind === "text") return [];
  const picked = term.result.kind === "items" ? term.result.indexes : [];
  return term.items.filter((_, index) => !picked.includes(index)).flatMap(within);
}
