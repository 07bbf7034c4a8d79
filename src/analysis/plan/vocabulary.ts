// The texts with which recovery mends input, and by which it reads the input's shape.

import type { BracketPair } from "../facts/brackets.js";
import { Examples } from "../facts/examples.js";
import type { Facts } from "../facts/facts.js";
import { keywordsAroundBlock } from "../facts/keyword-pairs.js";
import { titleOf } from "../facts/terminals.js";
import { calleesOf, ordinary, termsIn, termsOf, unwrap } from "../terms/ir.js";
import type { Term, TermOf } from "../terms/ir.js";
import type { Recovery } from "./recovery.js";

export interface Vocabulary {
  /** The literals that a repair may insert, in two lists. A value such as `true` is in neither. */
  starters: string[];
  /** Those that begin no marked item, so that a line that begins with one goes on with something. */
  joiners: string[];
  /** What errors call a token or some operators, with a text for it. */
  standIns: [name: string, text: string][];
  /** Each opening bracket or keyword, with what must follow it, last first. */
  pairs: [opener: string, awaited: string[]][];
}

interface Known extends Facts {
  brackets: Map<Term, BracketPair>;
  recovery: Recovery;
}

export function findVocabulary(known: Known): Vocabulary {
  const { used, recovery, openings } = known;
  const terms = termsOf(ordinary(used));
  const literals = terms.filter((term) => term.kind === "literal").filter(({ silent }) => !silent);
  const pairs = findPairs(terms, known);
  const insertions = textsOf(literals.filter((literal) => !standsAlone(literal, known))).filter(
    (text) => !recovery.quotes.includes(text) && /\S/.test(text),
  );
  const firsts = textsOf(
    [...recovery.sites.keys()].flatMap((mark) => openings.first(mark).terminals),
  );
  return {
    starters: insertions.filter((text) => firsts.includes(text)),
    joiners: insertions.filter((text) => !firsts.includes(text)),
    standIns: findStandIns(terms, known),
    pairs,
  };
}

function textsOf(terms: Term[]): string[] {
  return [
    ...new Set(terms.flatMap((term) => (term.kind === "literal" ? term.text : []))),
  ].toSorted();
}

function findPairs(terms: Term[], { brackets, canBeEmpty }: Known): Vocabulary["pairs"] {
  const pairs = new Map<string, string[]>();
  for (const { opener, closer } of brackets.values())
    if (opener.text !== closer.text) pairs.set(opener.text, [closer.text]);
  // In `"function" Name Body`, the `end` is in the rule that is called last.
  const spelledOut = (items: Term[]): Term[] => {
    const last = items.length > 1 ? unwrap(items.at(-1) as Term) : null;
    const body = last?.kind === "call" && !last.rule.isToken ? last.rule.body : null;
    return body?.kind === "sequence" ? [...items.slice(0, -1), ...body.items] : items;
  };
  const runs = terms
    .flatMap((term) => (term.kind === "sequence" ? [spelledOut(term.items)] : []))
    .map((items) => keywordsAroundBlock(items, canBeEmpty).map(({ text }) => text));
  const openers = new Set(runs.map(([opener]) => opener));
  // `while … do … end` waits for its `do`, which would otherwise open a block of its own.
  for (const [opener, ...rest] of runs) {
    const awaited = rest.filter((text, index) => index === rest.length - 1 || openers.has(text));
    if (opener !== undefined) pairs.set(opener, awaited.toReversed());
  }
  return [...pairs].toSorted(([a], [b]) => (a < b ? -1 : 1));
}

function findStandIns(terms: Term[], { used, program, openings }: Known): Vocabulary["standIns"] {
  const examples = new Examples(
    used.filter(({ isToken }) => isToken),
    "",
  );
  const isSilent = (term: Term): boolean => term.kind === "call" && term.silent;
  const called = new Set(
    terms.filter((term) => term.kind === "call" && !isSilent(term)).flatMap(calleesOf),
  );
  const tokens = used
    .filter((rule) => rule.isToken && called.has(rule))
    .map((rule): [string, string] => [
      titleOf(rule),
      program.grammar.scanner ? "0" : (examples.startingWith("", rule.body, rule) ?? ""),
    ])
    .filter(([, text]) => /^\S/.test(text))
    // A name fits in most places.
    .toSorted(([, a], [, b]) => Number(/^[a-z]$/i.test(b)) - Number(/^[a-z]$/i.test(a)));
  const operators = terms.flatMap((term): [string, string][] => {
    if (term.kind !== "described" || termsIn(term).some(({ kind }) => kind === "call")) return [];
    const [text] = textsOf(openings.first(term).terminals);
    return text === undefined ? [] : [[term.description, text]];
  });
  return [...new Map([...tokens, ...operators])];
}

/** Whether a word is all that some rule matches, as `true` or `nil` is. */
function standsAlone(literal: TermOf<"literal">, { follow, canBeEmpty }: Known): boolean {
  let term: Term = literal;
  for (let parent = follow.parentOf(term); parent; parent = follow.parentOf(term)) {
    if (
      parent.kind === "sequence" &&
      parent.items.some((item) => item !== term && !canBeEmpty(item))
    )
      return false;
    term = parent;
  }
  return /^\w/.test(literal.text);
}
