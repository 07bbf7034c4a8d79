// Statements that write text of which the tree keeps nothing: as little of it as will do.

import { reachable } from "../../analysis/terms/graph.js";
import {
  calleesOf,
  type Rule,
  type SkipMode,
  type Term,
  type TermOf,
} from "../../analysis/terms/ir.js";
import { skipModeName } from "../skipping.js";
import { stringLiteral } from "../code/text.js";
import type { PrinterFacts } from "./facts.js";
import { scannerPattern } from "./patterns.js";

export function closure(statements: string[], parameter = ""): string {
  const [only = "", ...others] = statements;
  const isExpression = others.length === 0 && only.startsWith("this.") && !only.includes("\n");
  return `(${parameter}) => ${isExpression ? only.slice(0, -1) : `{\n${statements.join("\n")}\n}`}`;
}

/** The argument that stands for these statements: a literal, a method or a closure. */
export function fillerArgument(statements: string[]): string {
  const [, literal, method] =
    /^this\.(?:write\(("(?:\\.|[^"\\])*")\)|(write\w+)\(\));$/.exec(statements.join("\n")) ?? [];
  return literal ?? (method ? `this.${method}` : closure(statements));
}

export function withSkipping(mode: SkipMode, statements: string[]): string[] {
  if (statements.length === 0) return [];
  return [`this.skipping(${stringLiteral(skipModeName(mode))}, ${closure(statements)});`];
}

/** The last argument of a verb that repeats, with its comma. */
export function roundsArgument({ min, max }: TermOf<"repeat">, separator: string[]): string {
  const options = [
    ...(separator.length > 0 ? [`separator: ${fillerArgument(separator)}`] : []),
    ...(min > 0 ? [`min: ${min}`] : []),
    ...(max < Infinity ? [`max: ${max}`] : []),
  ];
  return options.length > 0 ? `, { ${options.join(", ")} }` : "";
}

export function fill(facts: PrinterFacts, term: Term, owner: Rule): string[] {
  const inner = (part: Term | null): string[] => (part ? fill(facts, part, owner) : []);
  const verb = (name: string, body: string[], rest = ""): string[] =>
    body.length > 0 ? [`this.${name}(${fillerArgument(body)}${rest});`] : [];
  if (!facts.canMatch(term)) return [];
  switch (term.kind) {
    case "literal":
      if (!term.ignoreCase) return [`this.write(${stringLiteral(term.text)});`];
      return [`this.example(${stringLiteral(term.text)}, ${scannerPattern(term)});`];
    case "class":
      return [
        `this.example(${stringLiteral(facts.exampleOf(term, false))}, ${scannerPattern(term)});`,
      ];
    case "call":
    case "left":
      return isSilent(facts, term.rule) ? [] : [`this.${facts.fillerOf(term.rule)}();`];
    case "sequence":
      return term.items.flatMap(inner);
    case "choice": {
      const options = endingFirst(term.alternatives.filter(facts.canMatch), owner).map(inner);
      const filled = options.filter((option) => option.length > 0);
      const choice =
        filled.length > 1
          ? [`this.anyOf(${filled.map(fillerArgument).join(", ")});`]
          : filled.flat();
      if (filled.length === options.length) return choice;
      // An alternative that only looks ahead, such as `!.`, holds in few places.
      const isOptional = term.alternatives.some(({ kind }) => kind === "empty");
      if (isOptional || filled.length === 0) return verb("maybe", choice);
      return [`this.anyOf(${[...filled, []].map(fillerArgument).join(", ")});`];
    }
    case "optional":
      return verb("maybe", inner(term.body));
    case "repeat": {
      const [body, separator] = [inner(term.body), inner(term.separator)];
      const rounds = roundsArgument(term, separator);
      if (body.length === 0 && separator.length > 0) return [`this.several(() => {}${rounds});`];
      return verb("several", body, rounds);
    }
    case "climb": {
      const operators: Term = {
        ...term,
        kind: "choice",
        alternatives: term.operators.map(({ body }) =>
          body.kind === "sequence" ? { ...body, items: body.items.slice(1) } : body,
        ),
      };
      return [...inner(term.operand), ...verb("several", inner(operators))];
    }
    case "skipping":
      return term.body.kind === "call"
        ? inner(term.body)
        : withSkipping(term.mode, inner(term.body));
    case "lookahead":
      return [];
    default:
      return "body" in term ? inner(term.body) : [];
  }
}

/** The body of the method that writes a token rule's text. */
export function fillToken(facts: PrinterFacts, rule: Rule): string[] {
  const { body, name } = rule;
  if (body.kind === "literal") return fill(facts, body, rule);
  const isOptional = facts.context.analysis.canBeEmpty(body);
  const example = `this.example(${stringLiteral(facts.exampleOf(body, isOptional))}, ${stringLiteral(name)});`;
  return isOptional ? [`this.maybe(${closure([example])});`] : [example];
}

/** Whether a rule only looks ahead. */
function isSilent({ context }: PrinterFacts, rule: Rule): boolean {
  const { canBeEmpty, openings } = context.analysis;
  return canBeEmpty(rule.body) && openings.first(rule.body).chars.length === 0;
}

/** The first alternative is the one that is written, so it must not lead back to its rule. */
function endingFirst(alternatives: Term[], owner: Rule): Term[] {
  if (!reachable(alternatives.flatMap(calleesOf), ({ body }) => calleesOf(body)).has(owner)) {
    return alternatives;
  }
  const heights = new Map<Rule, number>();
  const heightOf = (term: Term): number => {
    switch (term.kind) {
      case "call":
      case "left":
        return term.rule.isToken ? 0 : (heights.get(term.rule) ?? Infinity) + 1;
      case "error":
        return Infinity;
      case "sequence":
        return Math.max(0, ...term.items.map(heightOf));
      case "choice":
        return Math.min(...term.alternatives.map(heightOf));
      case "climb":
        return heightOf(term.operand);
      case "repeat":
        return Math.max(
          0,
          ...[term.body, term.separator ?? term.body].slice(0, term.min).map(heightOf),
        );
      case "optional":
      case "lookahead":
        return 0;
      default:
        return "body" in term ? heightOf(term.body) : 0;
    }
  };
  const rules = [...reachable([owner], ({ body }) => calleesOf(body))];
  const isLower = (rule: Rule): boolean => heightOf(rule.body) < (heights.get(rule) ?? Infinity);
  for (let lower = rules.filter(isLower); lower.length > 0; lower = rules.filter(isLower)) {
    for (const rule of lower) heights.set(rule, heightOf(rule.body));
  }
  return alternatives.toSorted((a, b) => heightOf(a) - heightOf(b) || 0);
}
