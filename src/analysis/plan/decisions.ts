// Decides how each site is parsed. Most need only a test of the next token. Only one that overlaps
// what it would fall back on pays more: a look ahead if the overlap is short, or else an attempt.

import { termsUnder, type Facts } from "../facts/facts.js";
import type { Start, Starts } from "../facts/starts.js";
import { codeOf, isGiven, isTerminal, termsIn, unwrap } from "../terms/ir.js";
import { bareSequence, type Term, type TermOf } from "../terms/ir.js";
import { findCommitment, uncommitted, type Commitment } from "./commitment.js";
import { itemsOf } from "./items.js";
import type { Lexicon } from "./lexicon.js";
import type { Site } from "./sites.js";

export type Way =
  /** Once its conditions hold, it is what comes. */
  | { kind: "sure" }
  /** It is what comes if `start` says that it begins here. */
  | { kind: "test"; start: Start }
  /** It is what comes unless the literal after its list does. */
  | { kind: "until"; closer: TermOf<"literal"> }
  /** It is what comes if it begins here, `head` matches, and `tailStart` says that `tail` begins. */
  | { kind: "peek"; start: Start; head: Term[]; tail: Term[]; tailStart: Start | null }
  /** It is a choice, and comes if the test of one of its alternatives holds. */
  | { kind: "each" }
  /** It is tried, and given back if it fails. `start` only spares a try that cannot succeed. */
  | { kind: "attempt"; start: Start | null };

export interface Decision {
  site: Site;
  /** The lookaheads, predicates and checks of level with which it begins. They are tested first. */
  conditions: Term[];
  way: Way;
  /** Null if it can fail only before it consumes anything. */
  commitment: Commitment | null;
  /** For a choice, how to test its last alternative, which has no site of its own. */
  last?: Decision;
}

export interface Deciding extends Facts {
  starts: Starts;
  lexicon: Lexicon;
}

const MAX_ASKED = 3;

/** The decision for each site, under its key. */
export function decide(sites: Site[], facts: Deciding): Map<Term, Decision> {
  const split = new Map(sites.map((site) => [site, splitConditions(site.term, facts)]));
  const restOf = (site: Site): Term[] => split.get(site)?.rest ?? [];
  const closers = new Map(sites.map((site) => [site, closerOf(site, facts)]));
  const commitments = new Map<Site, Commitment>();
  for (const site of sites) {
    const rest = bareSequence(restOf(site), site.term.at);
    if (!closers.get(site) && facts.failsLate(rest))
      commitments.set(site, findCommitment(facts, site, rest.items));
  }
  // One that can fail only at its first token is still tried if no test can tell, as with user code.
  const isTried = (site: Site): boolean =>
    !closers.get(site) &&
    !commitments.has(site) &&
    wayOf(restOf(site), null, facts).kind === "attempt";
  withdrawUnsound(commitments, sites.filter(isTried), facts);
  const decisions = sites.map((site): [Term, Decision] => {
    const [closer, commitment = null] = [closers.get(site), commitments.get(site)];
    const way: Way = closer ? { kind: "until", closer } : wayOf(restOf(site), commitment, facts);
    const conditions = closer ? [] : (split.get(site)?.conditions ?? []);
    return [site.key, { site, conditions, way, commitment }];
  });
  const byKey = new Map(decisions);
  for (const decision of byKey.values()) openChoice(decision, byKey, facts);
  return byKey;
}

/** A loop over a choice can ask each alternative in turn, and end if none comes. */
function openChoice(decision: Decision, decisions: Map<Term, Decision>, facts: Deciding): void {
  const { site, way, commitment } = decision;
  const term = site.term.kind === "choice" && site.skipped ? site.term.alternatives.at(-1) : null;
  if (!term || site.term.kind !== "choice") return;
  const { conditions, rest } = splitConditions(term, facts);
  const lastWay = wayOf(rest, null, facts);
  decision.last = {
    site: { ...site, key: term, term, owner: site.term, skipped: null },
    conditions,
    way: lastWay.kind === "test" ? lastWay : { kind: "sure" },
    commitment: null,
  };
  const ways = site.term.alternatives.map((own) => decisions.get(own)?.way ?? lastWay);
  const isDecided =
    (commitment === null || commitment.at === 0) &&
    ways.every(({ kind }) => kind === "test" || kind === "peek");
  const isFew =
    ways.length <= MAX_ASKED && site.term.alternatives.every((own) => own.kind === "sequence");
  const isClearer =
    site.owner.kind === "climb" || way.kind === "attempt" || (way.kind === "test" && isFew);
  const isOpen = site.owner.kind !== "repeat" || (site.owner.min === 0 && !site.owner.separator);
  if (isDecided && isClearer && isOpen) decision.way = { kind: "each" };
}

function splitConditions(term: Term, { openings }: Facts): { conditions: Term[]; rest: Term[] } {
  const items = itemsOf(term);
  const inner = unwrap(term);
  // User code may read the values that the sequence was given, which exist only inside it.
  const isGivenValues = inner.kind === "sequence" && (inner.continues || inner.items.some(isGiven));
  const isCondition = (item: Term): boolean =>
    ["lookahead", "predicate", "end", "level"].includes(item.kind) &&
    !(isGivenValues && termsIn(item).some(codeOf));
  // The place that %setup's functions see is set before the test, and a lookahead's code moves it.
  const movesPlace = (item: Term): boolean =>
    item.kind === "lookahead" && openings.hasEffects(item.body);
  const count = items.findIndex(
    (item, index) =>
      !isCondition(item) || (item.kind === "predicate" && items.slice(0, index).some(movesPlace)),
  );
  return {
    conditions: items.slice(0, count < 0 ? undefined : count),
    rest: count < 0 ? [] : items.slice(count),
  };
}

/** A list before a closing literal goes on until that comes. Then %recover also sees stray text. */
function closerOf({ term, key, owner, next }: Site, facts: Deciding): TermOf<"literal"> | null {
  const { openings, overlap, canBeEmpty, refusable, lexicon } = facts;
  if (!next || !lexicon.has(next) || next.silent || term !== key) return null;
  if (refusable.has(key) || canBeEmpty(term) || (owner.kind === "repeat" && owner.min > 1))
    return null;
  const [first] = itemsOf(term);
  if (first && isTerminal(unwrap(first))) return null;
  return overlap.between(openings.first(term), openings.first(next)) ? null : next;
}

/**
 * A site may fail instead of falling back only if both would end up at the same attempt. That is not
 * so if falling back would first finish an attempt around it: in `(A B?) | C`, a `B` that fails
 * midway must not lead to `C`.
 */
function withdrawUnsound(commitments: Map<Site, Commitment>, tried: Site[], facts: Facts): void {
  const speculative = facts.used.flatMap(({ body, grows, isToken }) =>
    isToken ? [] : grows ? [body] : termsIn(body).flatMap(speculatedBy),
  );
  for (let isChanged = true; isChanged;) {
    const open = [...commitments].flatMap(([site, { isSettled }]) => (isSettled ? [] : site));
    const ends = new Set(
      [...open, ...tried].map(({ owner, key }) =>
        owner.kind === "repeat" && !owner.trailing ? owner.body : key,
      ),
    );
    const contested = termsUnder([
      ...speculative,
      ...[...commitments.values()].flatMap((own) => own.contested),
    ]);
    // Falling back would leave a `^` behind, so that an attempt further out could catch what fails next.
    for (const term of contested)
      if (term.kind === "sequence" && term.items.some(({ kind }) => kind === "cut")) ends.add(term);
    isChanged = false;
    for (const [site, commitment] of commitments) {
      if (!commitment.isSettled || !hasAny(commitment.ended, ends)) continue;
      commitments.set(site, uncommitted(commitment));
      isChanged = true;
    }
  }
}

/** The parts of a term that are matched only to be given back. */
export function speculatedBy(term: Term): Term[] {
  if (term.kind === "except") return term.excluded;
  return term.kind === "lookahead" ? [term.body] : [];
}

function hasAny(one: Set<Term>, other: Set<Term>): boolean {
  const [smaller, larger] = one.size < other.size ? [one, other] : [other, one];
  for (const term of smaller) if (larger.has(term)) return true;
  return false;
}

function wayOf(rest: Term[], commitment: Commitment | null, facts: Deciding): Way {
  const { canFail, canBeEmpty, starts } = facts;
  const [first] = rest;
  if (!first || !canFail(bareSequence(rest, first.at))) return { kind: "sure" };
  const found = rest.every(canBeEmpty) ? null : starts.ofAll(rest);
  const start = found?.notes ? found : null;
  if (start?.isExact && (commitment === null || commitment.at === 0))
    return { kind: "test", start };
  const ahead =
    start?.isExact && commitment && !commitment.isOnlyOutgrown ? peekOf(commitment, facts) : null;
  return start && ahead ? { kind: "peek", start, ...ahead } : { kind: "attempt", start };
}

function peekOf(
  { items, at }: Commitment,
  facts: Deciding,
): { head: Term[]; tail: Term[]; tailStart: Start | null } | null {
  const { starts, openings, refusable } = facts;
  if (at === null) return null;
  const [head, tail] = [items.slice(0, at), items.slice(at)];
  const isShort = (item: Term): boolean =>
    !starts.isDeep(item) &&
    !openings.hasEffects(item) &&
    !refusable.has(item) &&
    termsIn(item).every(
      (term) => !codeOf(term) && term.kind !== "operator" && term.kind !== "level",
    );
  if (!head.every(isShort)) return null;
  if (tail[0]?.kind === "cut" || tail[0]?.kind === "error") return { head, tail, tailStart: null };
  // If one token is all that is left, trying it costs no more than looking at it.
  if (tail.length === 1 && isTerminal(unwrap(tail[0] as Term))) return null;
  const tailStart = starts.ofAll(tail);
  return tailStart?.isExact && tailStart.notes ? { head, tail, tailStart } : null;
}
