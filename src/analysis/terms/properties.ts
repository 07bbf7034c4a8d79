// Yes-or-no questions about terms whose answers depend on the rules that they call.

import { components, memoize } from "./graph.js";
import { calleesOf, childrenOf, type Rule, type Term } from "./ir.js";
import { mentions } from "../code/user-code.js";

export type Property = (term: Term) => boolean;

/** The least solution of `decide`, which asks `holds` about parts and about called rules' bodies. */
export function solve(rules: Rule[], decide: (term: Term, holds: Property) => boolean): Property {
  const bodies = new Set(rules.map(({ body }) => body));
  const proven = new Set<Term>();
  const soFar: Property = (term) => (bodies.has(term) ? proven.has(term) : decide(term, soFar));
  for (const component of components(rules, ({ body }) => calleesOf(body))) {
    for (let known = -1; known < proven.size;) {
      known = proven.size;
      for (const { body } of component.toReversed()) {
        if (!proven.has(body) && decide(body, soFar)) proven.add(body);
      }
    }
  }
  const holds: Property = memoize((term) =>
    bodies.has(term) ? proven.has(term) : decide(term, holds),
  );
  return holds;
}

/** Whether a term can succeed without consuming text. */
export function findEmptyMatches(rules: Rule[]): Property {
  return solve(rules, (term, holds) => {
    if (term.kind === "literal" || term.kind === "class" || term.kind === "error") return false;
    if (term.kind === "scanned") return false;
    if (term.kind === "same") return term.source?.mayBeEmpty ?? true;
    const separator = term.kind === "repeat" && term.min > 1 ? term.separator : null;
    return (separator === null || holds(separator)) && canPass(term, holds);
  });
}

/** Whether some input lets a term come to an end, be it with a %error. */
export function findFinishing(rules: Rule[]): Property {
  return solve(rules, canPass);
}

/** Whether some input lets a term match, without a %error. */
export function findMatching(rules: Rule[]): Property {
  return solve(rules, (term, holds) => term.kind !== "error" && canPass(term, holds));
}

/** Whether there is a way through a term that takes only parts for which `holds`. */
function canPass(term: Term, holds: Property): boolean {
  switch (term.kind) {
    case "call":
      return holds(term.rule.body);
    case "sequence":
      return term.items.every(holds);
    case "choice":
      return term.alternatives.some(holds);
    case "repeat":
      return term.min === 0 || holds(term.body);
    case "climb":
      return holds(term.operand);
    case "optional":
    case "lookahead":
      return true;
    default:
      return "body" in term ? holds(term.body) : true;
  }
}

/** Whether a term can fail in a way that something may backtrack over. */
export function findFailures(rules: Rule[]): Property {
  return solve(rules, (term, holds) => {
    switch (term.kind) {
      case "empty":
      case "optional":
      case "compute":
      case "cut":
      case "error":
      case "update":
      case "left":
      case "held":
      case "depth":
      case "unchain":
        return false;
      case "call":
        return term.rule.grows || holds(term.rule.body);
      case "sequence":
        return beforeCut(term.items).some(holds);
      case "choice":
        return term.alternatives.every(holds);
      case "repeat":
        return term.code !== undefined || (term.min > 0 && holds(term.body));
      case "climb":
        return holds(term.operand);
      case "text":
      case "described":
      case "recover":
      case "bind":
      case "skipping":
      case "noted":
        return holds(term.body);
      default:
        return true;
    }
  });
}

/** Whether such a failure can leave the parser changed, so that going on needs a saved position. */
export function findLateFailures(rules: Rule[], canFail: Property): Property {
  return solve(rules, (term, holds) => {
    switch (term.kind) {
      case "call":
        return !term.rule.isToken && !term.rule.grows && holds(term.rule.body);
      case "sequence": {
        const items = beforeCut(term.items);
        const firstChange = items.findIndex(changesParser);
        return (
          items.some(holds) || (firstChange >= 0 && items.slice(firstChange + 1).some(canFail))
        );
      }
      case "choice":
        return canFail(term) && term.alternatives.some(holds);
      case "repeat":
        if (term.code) return canFail(term.body);
        return term.min > 0 && (holds(term.body) || (term.min > 1 && canFail(term.body)));
      case "climb":
        return holds(term.operand);
      case "optional":
      case "lookahead":
        return false;
      default:
        return "body" in term && holds(term.body);
    }
  });
}

/** Whether a term can end the parse with an error of its own. */
export function findRaising(rules: Rule[]): Property {
  return solve(rules, (term, holds) => {
    if (term.kind === "call") return holds(term.rule.body);
    if (term.kind === "predicate") return mentions(term.code, "error");
    if (term.kind === "repeat" && term.code && mentions(term.code, "error")) return true;
    return term.kind === "cut" || term.kind === "error" || childrenOf(term).some(holds);
  });
}

/** The items of a sequence whose failure is not yet an error. */
export function beforeCut(items: Term[]): Term[] {
  const cut = items.findIndex(({ kind }) => kind === "cut" || kind === "error");
  return cut < 0 ? items : items.slice(0, cut);
}

/** Whether a term that succeeds may have moved the parser or replaced its state. */
export function changesParser(term: Term): boolean {
  if (term.kind === "bind") return changesParser(term.body);
  return !STAYING.has(term.kind);
}

const STAYING = new Set<Term["kind"]>([
  "empty",
  "end",
  "lookahead",
  "predicate",
  "compute",
  "left",
  "cut",
  "held",
  "depth",
  "level",
] as const);

/** The items that can be tried before any of them has consumed. */
export function leading(items: Term[], canBeEmpty: Property): Term[] {
  const firstConsuming = items.findIndex((item) => !canBeEmpty(item));
  return firstConsuming < 0 ? items : items.slice(0, firstConsuming + 1);
}

/** The rules that a term can call before it has consumed anything. */
export function leftCallees(term: Term, canBeEmpty: Property): Rule[] {
  if (term.kind === "call") return [term.rule];
  const isInTurn = term.kind === "sequence" || term.kind === "repeat" || term.kind === "climb";
  const parts = isInTurn ? leading(childrenOf(term), canBeEmpty) : childrenOf(term);
  return parts.flatMap((part) => leftCallees(part, canBeEmpty));
}
