// Makes a PEG accept what its source does. It is tried on texts of the source, and wherever it
// refuses one, the decision at fault is put in order or looks ahead. What is still lost comes back.

import * as sets from "../../../grammar/char-set.js";
import type { Grammar } from "../grammar.js";
import * as model from "../model.js";
import type { Expression, Rule } from "../model.js";
import type { Spacing } from "../shape/spacing.js";
import type { Fault } from "./blame.js";
import { restoreRootNames } from "./copies.js";
import { Corpus, type Trial } from "./corpus.js";
import { Language, type Root } from "./language.js";
import { Matcher } from "./matcher.js";
import { Mender, QUICK } from "./mender.js";

/** In the steps that `Language` counts, of which some 20 million take a second. */
const STEPS = {
  search: 16_000_000,
  random: 2_000_000,
  mending: 64_000_000,
  last: 6_000_000,
  perPart: 120_000,
  reporting: 4_000_000,
};
const MAX_CLEAN_PASSES = 8;
/** How many remedies one decision may have had, in each sweep over the lost texts. */
const PATIENCE = [4, 10, 40] as const;
const STAGES: Trial["kind"][][] = [["tame"], ["tame", "wild", "aimed"]];
const MAX_FAULTS = 8;

export interface Loss {
  /** As the source has it. */
  rule: Rule;
  text: string;
  root: Root;
  fault: Fault;
}

export function mend(grammar: Grammar, starts: Rule[], spacing: Spacing | null): Loss[] {
  let origins = 0;
  for (const part of grammar.rules.flatMap(({ body }) => model.partsIn(body))) {
    if (part.kind !== "choice" && part.kind !== "repeat") continue;
    part.origin = origins++;
    // What can match nothing always matches.
    if (part.kind === "choice") part.alternatives = emptyLast(part.alternatives, grammar);
  }
  if (!spacing) return mendLanguage(plainLanguage(grammar, starts));
  // Each token must take the longest text that it can, whatever follows it.
  const syntax = grammar.rules.filter(({ isToken }) => !isToken);
  const skipped = grammar.rules.filter(({ name }) => name === model.PASS || name === model.COMMENT);
  const called = [...syntax, ...skipped].flatMap(({ body }) => grammar.calledIn(body));
  const given = skipped.filter(({ at }) => at.start < at.end);
  const tokens = [...new Set([...called, ...starts, ...given])].filter(({ isToken }) => isToken);
  const inTokens = rootsOf(grammar, tokens, "token", [...grammar.reachedFrom(tokens)]);
  const losses = mendLanguage(new Language(grammar, inTokens, null));
  return [...losses, ...mendLanguage(spacedLanguage(grammar, starts, spacing))];
}

/** Whether the PEG, before any mending, accepts an everyday text with a change that it refuses without. */
export function rescuesTexts(
  grammar: Grammar,
  starts: Rule[],
  spacing: Spacing | null,
  change: () => () => void,
): boolean {
  const undo = change();
  const language = spacing
    ? spacedLanguage(grammar, starts, spacing)
    : plainLanguage(grammar, starts);
  const corpus = new Corpus(language, new Matcher(language));
  corpus.addRandom("tame", STEPS.random / 4);
  undo();
  const unchanged = new Matcher(language);
  return corpus.trials.some(({ isAccepted, sample }) => isAccepted && !unchanged.accepts(sample));
}

function plainLanguage(grammar: Grammar, starts: Rule[]): Language {
  return new Language(grammar, rootsOf(grammar, starts, "start", grammar.rules), null);
}

function spacedLanguage(grammar: Grammar, starts: Rule[], { word }: Spacing): Language {
  const pass = grammar.byName.get(model.PASS) as Rule;
  const blank = [..." \t\n"]
    .map(sets.charsOf)
    .find((own) => sets.overlaps(own, grammar.singleCharsOf(pass.body)));
  const syntax = grammar.rules.filter(({ isToken }) => !isToken);
  const roots = rootsOf(
    grammar,
    starts.filter(({ isToken }) => !isToken),
    "start",
    syntax,
  );
  return new Language(grammar, roots, { blank: blank ?? [], word: word ?? [] });
}

function rootsOf(grammar: Grammar, starts: Rule[], kind: Root["kind"], rules: Rule[]): Root[] {
  const isPlain = (part: Expression): boolean =>
    grammar.charsOf(part) !== null ||
    model.alternativesOf(part).every((own) => own.kind === "literal");
  const excluded = rules.flatMap((rule) =>
    model
      .partsIn(rule.body)
      .flatMap((part): Root[] =>
        part.kind === "except" && !isPlain(part.excluded)
          ? [{ kind: "excluded", expression: part.excluded, rule }]
          : [],
      ),
  );
  return [
    ...starts.map((rule) => ({ kind, expression: model.reference(rule), rule })),
    ...excluded,
  ];
}

function emptyLast(alternatives: Expression[], grammar: Grammar): Expression[] {
  return alternatives.toSorted(
    (a, b) => Number(grammar.canBeEmpty(a)) - Number(grammar.canBeEmpty(b)),
  );
}

function mendLanguage(language: Language): Loss[] {
  const matcher = new Matcher(language);
  const corpus = new Corpus(language, matcher);
  const mender = new Mender(language, matcher, corpus);
  const parts = language.grammar.rules.flatMap(({ body }) => model.partsIn(body)).length;
  let limit = Math.min(STEPS.mending, parts * STEPS.perPart);
  corpus.addForAll(Math.min(STEPS.search, limit / 4));
  const hasTime = (): boolean => language.steps < limit;
  const sweep = (kinds: Trial["kind"][], patience: number, isThorough: boolean): boolean => {
    let hasChanged = false;
    for (const trial of corpus.lost(kinds, isThorough))
      // A text may be lost at several places, one after another.
      for (let count = 0; count < MAX_FAULTS && hasTime() && mender.mend(trial, patience); count++)
        hasChanged = true;
    return hasChanged;
  };
  const draw = (kinds: Trial["kind"][]): void => {
    for (const kind of kinds)
      if (kind !== "aimed") corpus.addRandom(kind, Math.min(STEPS.random, limit / 8));
  };
  // Steps may run out. So quick remedies come first, then everyday texts, and odd ones last.
  for (const kinds of STAGES) {
    draw(kinds);
    sweep(kinds, QUICK, false);
  }
  for (const kinds of STAGES) {
    if (kinds.includes("aimed")) mender.recheckQuick(language.steps + (limit - language.steps) / 3);
    // New texts are drawn until they need no change: the more often they did, the longer.
    for (let wanted = 1, clean = 0; clean < Math.min(wanted, MAX_CLEAN_PASSES) && hasTime();) {
      draw(kinds);
      const isLast = clean + 1 === Math.min(wanted, MAX_CLEAN_PASSES);
      const changes = PATIENCE.map((patience, index) =>
        sweep(kinds, patience, isLast && index === 0),
      );
      [wanted, clean] = changes.includes(true)
        ? [wanted + kinds.length - 1, 0]
        : [wanted, clean + 1];
    }
  }
  // Hard decisions may have used up the steps, which must not keep the easy ones from being mended.
  if (!hasTime()) {
    draw(["tame", "wild"]);
    corpus.lost(["tame", "wild", "aimed"], true);
    limit = language.steps + Math.min(STEPS.last, limit / 4);
    for (const kinds of STAGES) sweep(kinds, QUICK, false);
    sweep(["tame"], PATIENCE[0], false);
  }
  const faults = mender.remainingFaults(STEPS.reporting);
  const remaining = mender.prune(faults) ? mender.remainingFaults(STEPS.reporting) : faults;
  restoreRootNames(language);
  return lossesOf(remaining, language);
}

/** For each rule a short text, and if possible one for the default start rule. */
function lossesOf(faults: Fault[], { alphabet, roots }: Language): Loss[] {
  const losses = new Map<Rule, Loss>();
  for (const fault of faults) {
    let { rule } = fault;
    while (rule.source) rule = rule.source;
    const { root, text } = fault.sample;
    const known = losses.get(rule);
    if (!known || (known.root !== roots[0] && root === roots[0]))
      losses.set(rule, { rule, text: alphabet.spell(text), root, fault });
  }
  return [...losses.values()];
}
