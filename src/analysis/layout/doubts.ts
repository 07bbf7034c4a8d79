// The places where analysis cannot be sure that printed text is read back as it was meant. A tree
// that uses one is parsed again after printing; any other is not.

import * as sets from "../../grammar/char-set.js";
import type { Analysis } from "../analyse.js";
import type { FirstSet } from "../facts/openings.js";
import { reachable } from "../terms/graph.js";
import { childrenOf, isDoomed, type Term, type TermOf } from "../terms/ir.js";
import type { Merging } from "./merging.js";
import { firstAfter, writtenTerms } from "./written.js";

/** For each such term, why: words that follow its text, as in `"else" … could take what follows`. */
export function findDoubts(
  analysis: Analysis,
  merging: Merging,
  hasSpaces: boolean,
  takesByteOrderMark: (terminal: Term) => boolean,
): Map<Term, string> {
  const { program, openings, overlap, canBeEmpty, canMatch } = analysis;
  const after = (term: Term): FirstSet => firstAfter(term, analysis);
  const takes = (tried: Term, meant: FirstSet): boolean =>
    canBeEmpty(tried) || overlap.between(triedFirst(tried), { ...meant, acts: false });

  /** `&"]" %error "…"` does nothing unless a `]` comes. */
  const triedFirst = (term: Term): FirstSet => {
    const [first] = term.kind === "sequence" && isDoomed(term) ? term.items : [];
    const isGuarded = first?.kind === "lookahead" && !first.negated && !canBeEmpty(first.body);
    return openings.first(isGuarded ? first.body : term);
  };

  const hides = (alternatives: Term[], whole: Term): boolean =>
    alternatives.some((meant, index) => {
      if (index === 0 || !canMatch(meant)) return false;
      const firsts = [openings.first(meant), ...(canBeEmpty(meant) ? [after(whole)] : [])];
      return alternatives.slice(0, index).some((tried) => firsts.some((own) => takes(tried, own)));
    });

  const ofToken = (token: Term): string | null => {
    const extenders = merging.extenders(token);
    if (canBeEmpty(token) || needsContext(token)) return "depends on the text around it";
    if (sets.overlaps(openings.first(token).chars, merging.gapChars)) return "begins as a gap does";
    const mayGoOn =
      sets.overlaps(extenders, merging.gapChars) ||
      (!hasSpaces && sets.overlaps(extenders, after(token).chars));
    return mayGoOn ? "could take what follows" : null;
  };

  const ofCall = (call: TermOf<"call">): string | null => {
    const { body, grows, isToken } = call.rule;
    if (grows) return "is left recursive without levels";
    if (isToken) return ofToken(call);
    if (body.kind !== "climb" || call.minLevel > 0) return null;
    const next = after(call);
    return body.operators.some((own) => takes(own.body, next)) ? "could take what follows" : null;
  };

  const reasonFor = (term: Term): string | null => {
    switch (term.kind) {
      case "literal":
      case "class":
        return ofToken(term);
      case "call":
        return ofCall(term);
      case "choice":
        return hides(term.alternatives, term) ? "has alternatives that begin alike" : null;
      case "climb": {
        if (term.operators.some(({ grouping }) => grouping === "none"))
          return "has operators that must not follow each other";
        const operators = term.operators.map(({ body }) => body);
        return hides(operators, term) ? "has operators that begin alike" : null;
      }
      case "optional":
      case "repeat": {
        if (term.kind === "repeat" && term.code) return "is counted by code";
        const next = after(term);
        const goesOn = childrenOf(term).some((part) => takes(part, next));
        return goesOn ? "could take what follows" : null;
      }
      case "text":
        return "keeps text that only the parser can judge";
      case "sequence":
        return term.result.kind === "text" ? "keeps text that only the parser can judge" : null;
      case "compute":
        return openings.codeActs(term) ? "runs code that may refuse the text" : null;
      case "skipping":
        return "skips other text than the rule around it";
      case "empty":
      case "cut":
      case "left":
      case "bind":
      case "described":
      case "recover":
        return null;
      default:
        return "tests the text";
    }
  };

  const doubts = new Map<Term, string>();
  for (const term of writtenTerms(analysis)) {
    const reason = reasonFor(term);
    if (reason !== null) doubts.set(term, reason);
  }
  for (const { body, isToken } of program.starts) {
    if (isToken || openings.first(body).terminals.some(takesByteOrderMark))
      doubts.set(body, "could begin with text that the parser passes over");
  }
  return doubts;
}

/** Whether a token may fail on its own text alone, though it matches where it stands. */
export function needsContext(token: Term): boolean {
  const inside = (root: Term): Term[] => [
    ...reachable([root], (term) => (term.kind === "call" ? [term.rule.body] : childrenOf(term))),
  ];
  const looksAhead = ({ kind }: Term): boolean => kind === "lookahead" || kind === "end";
  const mayMatch = (term: Term): Term[] =>
    term.kind === "call"
      ? [term.rule.body]
      : term.kind === "sequence" && isDoomed(term)
        ? []
        : childrenOf(term);
  return [...reachable([token], mayMatch)].some((term) =>
    term.kind === "lookahead"
      ? !term.negated || inside(term.body).some(looksAhead)
      : term.kind === "predicate",
  );
}
