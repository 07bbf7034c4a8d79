// Finds the token after which an attempt need not be given back. In `"(" Name ")" "=>" Body`, tried
// before `"(" Expr ")"`, that is the "=>": nothing else can read one there.

import type { Facts } from "../facts/facts.js";
import { termsIn, unwrap, type Term } from "../terms/ir.js";
import { beforeCut } from "../terms/properties.js";
import { itemsOf, spelledOut } from "./items.js";
import { isClear, Rivals } from "./rivals.js";
import type { Site } from "./sites.js";

export interface Commitment {
  /** What is tried in turn, and the index of the item whose first token commits; null if none does. */
  items: Term[];
  at: number | null;
  /** Every way through it comes to such a token, though not each at the same item. */
  isSettled: boolean;
  /** Only a longer token than its first can take its place, as a name can that of a keyword. */
  isOnlyOutgrown: boolean;
  /** The parts that may match and then be given back. */
  contested: Term[];
  /** Something that it would fall back on and that can begin like it. */
  rival: Term | null;
  isRetried: boolean;
  /** The terms around it whose end the ways to fall back on can reach. */
  ended: Set<Term>;
}

/** `rest` is the site's term without the conditions that it begins with. */
export function findCommitment(facts: Facts, site: Site, rest: Term[]): Commitment {
  const items = spelledOut(rest);
  const [only, ...others] = rest.map(unwrap);
  if (only?.kind !== "choice" || others.length > 0)
    return commitmentOf(facts, site, items, site.alternatives);
  const ways = only.alternatives.map((way, index) => {
    // An outer level of precedence tries the looser operators that this one has left out.
    const looser = only.alternatives.slice(index + 1).filter(dependsOnLevel);
    return commitmentOf(facts, site, spelledOut(itemsOf(way)), [...looser, ...site.alternatives]);
  });
  return {
    items,
    at: ways.every(({ at }) => at === 0) ? 0 : null,
    isOnlyOutgrown: false,
    isSettled: ways.every(({ isSettled }) => isSettled),
    contested: ways.flatMap(({ contested }) => contested),
    rival: ways.find(({ rival }) => rival)?.rival ?? null,
    isRetried: ways.some(({ isRetried }) => isRetried),
    ended: new Set(ways.flatMap(({ ended }) => [...ended])),
  };
}

/** The commitment of an attempt that may always have to be given back. */
export function uncommitted(commitment: Commitment): Commitment {
  return { ...commitment, at: null, isSettled: false, contested: beforeCut(commitment.items) };
}

function dependsOnLevel(way: Term): boolean {
  return itemsOf(way).some((item) => ["level", "operator"].includes(unwrap(item).kind));
}

function commitmentOf(facts: Facts, site: Site, items: Term[], alternatives: Term[]): Commitment {
  const { openings, canBeEmpty } = facts;
  const isRepeatable = termsIn(site.term).every(
    (term) => term.kind !== "predicate" && !openings.hasEffects(term),
  );
  const rivals = new Rivals(facts, isRepeatable ? site.key : null);
  let isOnlyOutgrown = false;
  const endingAt = (at: number | null): Commitment => ({
    items,
    at,
    isSettled: at !== null,
    isOnlyOutgrown,
    contested: at === null ? beforeCut(items) : items.slice(0, at),
    rival: rivals.example,
    isRetried: rivals.isRetried,
    ended: rivals.ended,
  });
  let level = rivals.atStart(alternatives, site.skipped) as ReturnType<Rivals["after"]>;
  for (const [index, item] of items.entries()) {
    const rest = items.slice(index);
    if (!level || item.kind === "cut" || rest.every(canBeEmpty)) break;
    const next = rivals.afterFirst(level, openings.firstOfAll(rest));
    if (next && isClear(next)) return endingAt(index);
    if (index === 0) isOnlyOutgrown = next?.matched.length === 0;
    level = rivals.after(level, item);
  }
  // After a ^ or at a %error, nothing falls back at all.
  const cut = beforeCut(items).length;
  return cut > 0 && cut < items.length ? { ...endingAt(cut), ended: new Set() } : endingAt(null);
}
