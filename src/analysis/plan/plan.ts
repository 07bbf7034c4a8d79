// How a grammar will be parsed. Each step answers one question, from the answers before it.

import { findFacts } from "../facts/facts.js";
import { Starts } from "../facts/starts.js";
import { ordinary, termsOf, type Rule, type Term } from "../terms/ir.js";
import { decide, type Deciding, type Decision } from "./decisions.js";
import { dispatchOf, type Dispatch } from "./dispatch.js";
import { Lexicon } from "./lexicon.js";
import { findRemembered, type Need } from "./memory.js";
import type { Variant } from "./noting.js";
import { rearrange, type Written } from "./rearrange.js";
import { findGaps, findOwnSkipping } from "./skipping.js";
import type { Property } from "../terms/properties.js";
import { sitesIn } from "./sites.js";
import { findUnwinding, type Unwinding } from "./unwinding.js";

/** Its facts are about the copy of the rules that is rearranged for parsing. */
export interface Plan extends Deciding {
  decisions: Map<Term, Decision>;
  dispatches: Map<Term, Dispatch>;
  remembered: Map<Rule, Need>;
  unwinding: Unwinding;
  hasGaps: Property;
  ownSkipping: Set<Rule>;
  /** Somewhere, text is consumed and given back. */
  backtracks: boolean;
  /** A failed lookahead can show in an error even though something else is tried in its place. */
  notesEveryPlace: boolean;
  isSilent: boolean;
}

export function planParser(
  asWritten: Written,
  lexicon = new Lexicon(asWritten),
  variant?: Variant,
): Plan {
  const rearranged = findFacts(rearrange(asWritten, lexicon, variant));
  const facts = { ...rearranged, lexicon, starts: new Starts(rearranged) };
  const rules = ordinary(facts.used);
  const decisions = decide(rules.flatMap(sitesIn), facts);
  const dispatches = new Map<Term, Dispatch>();
  for (const term of termsOf(rules)) {
    const dispatch = term.kind === "choice" && dispatchOf(term, decisions, facts);
    if (dispatch) dispatches.set(term, dispatch);
    if (dispatch && dispatch.triedWhole) dispatches.set(dispatch.triedWhole, dispatch);
  }
  const remembered = findRemembered([...decisions.values()], facts);
  const unwinding = findUnwinding(decisions, [...dispatches.values()], remembered, facts, variant);
  const terms = termsOf(rules);
  const backtracks =
    unwinding.terms.size + facts.refusable.size > 0 || terms.some(({ kind }) => kind === "narrow");
  const notesEveryPlace = terms.some(
    (term) => term.kind === "skipping" || (term.kind === "described" && facts.canBeEmpty(term)),
  );
  const hasGaps = findGaps(facts);
  const ownSkipping = findOwnSkipping(facts, hasGaps);
  return {
    ...facts,
    hasGaps,
    ownSkipping,
    decisions,
    dispatches,
    remembered,
    unwinding,
    backtracks,
    notesEveryPlace,
    isSilent: variant?.isSilent ?? false,
  };
}
