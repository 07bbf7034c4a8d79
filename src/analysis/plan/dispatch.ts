// Lets a choice find its way without asking each alternative: by a `switch` on the next literal,
// or by the next character alone.

import * as sets from "../../grammar/char-set.js";
import { fixedNames } from "../facts/starts.js";
import { optionsOf, type Test } from "../facts/tests.js";
import { groupsOf } from "../terms/graph.js";
import { written, type Term, type TermOf } from "../terms/ir.js";
import type { Deciding, Decision } from "./decisions.js";

export interface Dispatch {
  /** What errors list if it fails at its start, since its tests note nothing; null if it has a description. */
  expected: string[] | null;
  /** Each has the alternatives that can begin with one of its literals, and with nothing else. */
  cases: { texts: string[]; alternatives: Term[] }[];
  /** If several cases may have to be given back, the choice of all cases, for one attempt to try. */
  triedWhole: Term | null;
  /** Alternatives that need only their first character tested, since no later one has it. */
  byChar: Map<Term, sets.CharSet>;
}

const MIN_CASES = 3;
/** An alternative that can begin with more literals than this is tested by a method. */
const MAX_TEXTS = 4;

/** Null if each alternative must be asked in turn. */
export function dispatchOf(
  choice: TermOf<"choice">,
  decisions: Map<Term, Decision>,
  facts: Deciding,
): Dispatch | null {
  const { follow, starts, canBeEmpty, refusable } = facts;
  if (canBeEmpty(choice) || refusable.has(choice)) return null;
  const parent = follow.parentOf(choice);
  const start = starts.of(choice);
  const isPlain = start?.isExact && !optionsOf(start.test).some(({ kind }) => kind === "operator");
  const expected = parent?.kind !== "described" && isPlain ? fixedNames(start) : null;
  if (!expected && parent?.kind !== "described") return null;
  const cases = casesOf(choice.alternatives, decisions, facts);
  const wayOf = (own: Term[]): string | undefined => decisions.get(own.at(-1) as Term)?.way.kind;
  const isTriedWhole =
    cases.filter(({ alternatives }) => wayOf(alternatives) === "attempt").length > 1;
  const cased = new Set(cases.flatMap(({ alternatives }) => alternatives));
  const origin: Term = { kind: "choice", alternatives: [...cased].map(written), at: choice.at };
  const triedWhole: Term | null = isTriedWhole
    ? { ...origin, alternatives: [...cased], origin }
    : null;
  const byChar = byCharOf(
    choice.alternatives.filter((term) => !cased.has(term)),
    decisions,
    facts,
  );
  return cases.length + byChar.size > 0 ? { expected, cases, triedWhole, byChar } : null;
}

function casesOf(
  alternatives: Term[],
  decisions: Map<Term, Decision>,
  facts: Deciding,
): Dispatch["cases"] {
  const { openings, overlap, starts } = facts;
  const others: Term[] = [];
  const keyByText = new Map<string, string>();
  const keyed: [string, Term][] = [];
  for (const term of alternatives) {
    const start = decisions.get(term)?.conditions.length ? null : starts.of(term);
    const texts = start?.isExact ? textsOf(start.test, facts) : null;
    const key = JSON.stringify(texts);
    const isFree = (text: string): boolean => (keyByText.get(text) ?? key) === key;
    const isShadowed = (): boolean =>
      others.some((other) => overlap.between(openings.first(other), openings.first(term)));
    // The last alternative needs no test, unless it shares a case with one before it.
    const isNeeded = decisions.has(term) || texts?.some((text) => keyByText.has(text));
    if (!texts || !isNeeded || !texts.every(isFree) || isShadowed()) others.push(term);
    else {
      for (const text of texts) keyByText.set(text, key);
      keyed.push([key, term]);
    }
  }
  const cases = [...groupsOf(keyed)].map(([key, own]) => ({
    texts: JSON.parse(key) as string[],
    alternatives: own,
  }));
  return cases.length >= MIN_CASES ? cases : [];
}

/** The values of the next literal for which a test holds, if it asks about nothing else. */
function textsOf(test: Test, { lexicon }: Deciding): string[] | null {
  const literals = optionsOf(test).map((own) =>
    own.kind === "terminal" && lexicon.has(own.terminal) ? own.terminal : null,
  );
  if (literals.length === 0 || !literals.every((own) => own !== null)) return null;
  const texts = new Set(literals.flatMap(({ text }) => [text, ...lexicon.longerThan(text)]));
  return texts.size <= MAX_TEXTS ? [...texts] : null;
}

function byCharOf(
  alternatives: Term[],
  decisions: Map<Term, Decision>,
  facts: Deciding,
): Dispatch["byChar"] {
  const { openings } = facts;
  const byChar: Dispatch["byChar"] = new Map();
  if (facts.program.grammar.scanner) return byChar;
  let later: sets.CharSet = [];
  for (const term of alternatives.toReversed()) {
    const { chars, acts } = openings.first(term);
    const { way, conditions = [] } = decisions.get(term) ?? {};
    const needsScan = (test: Test): boolean =>
      test.kind !== "terminal" || test.terminal.kind === "call";
    const isSlow =
      way?.kind === "test" && conditions.length === 0 && optionsOf(way.start.test).some(needsScan);
    if (isSlow && !sets.overlaps(chars, later)) byChar.set(term, chars);
    if (acts) break;
    later = sets.union(later, chars);
  }
  return byChar;
}
