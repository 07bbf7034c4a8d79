// Explains each place where the plan saves a position: what overlaps there, and what to edit.

import { matchKey } from "../analysis/facts/terminals.js";
import type { Commitment } from "../analysis/plan/commitment.js";
import type { Plan } from "../analysis/plan/plan.js";
import {
  isGiven,
  codeOf,
  unwrap,
  type Rule,
  type Term,
  type Terminal,
} from "../analysis/terms/ir.js";
import type { FirstSet } from "../analysis/facts/openings.js";
import * as sets from "../grammar/char-set.js";
import { quoteLiteral } from "../grammar/format.js";
import { describePlace } from "../grammar/source.js";
import { Examples } from "../analysis/facts/examples.js";
import { quoted, quotedText, writtenText } from "./quoting.js";

type Pair = [Terminal, Terminal];

interface Site {
  /** What may be given back. */
  attempt: Term;
  /** The alternatives after it; none where it is optional or repeated. */
  others: Term[];
  /** The option, repetition or chain of operators that may go on without it. */
  loop: Term | null;
  commitment: Commitment | null;
}

export class Backtracking {
  private readonly analysis: Plan;
  private readonly examples: Examples;

  constructor(analysis: Plan) {
    const { program, openings } = analysis;
    const skipsSpace = program.skips.some((term) => sets.has(openings.first(term).chars, 0x20));
    this.analysis = analysis;
    this.examples = new Examples(program.rules, skipsSpace ? " " : "");
  }

  /** Some lines for each place in a rule at which two ways of going on begin alike. */
  overlapsIn(rule: Rule): string[][] {
    return [...this.analysis.decisions.values()]
      .filter(
        ({ site, way, commitment }) =>
          site.rule.origin === rule && commitment && ["attempt", "peek"].includes(way.kind),
      )
      .map(({ site, commitment }) => {
        const attempt = site.term.origin ? site.term : site.key;
        return this.describe(
          { attempt, others: site.alternatives, loop: site.skipped, commitment },
          site.rule,
        );
      });
  }

  /** Whether a text is found with which both can begin. */
  beginAlike(attempt: Term, rival: Term, rule: Rule): boolean {
    return this.sharedBeginning(this.firstOf(attempt), rival, rule) !== null;
  }

  private describe(site: Site, rule: Rule): string[] {
    const { attempt, others, loop, commitment } = site;
    const { overlap, follow } = this.analysis;
    const first = this.firstOf(attempt);
    const overlaps = (term: Term): boolean => overlap.between(first, this.firstOf(term));
    const alternative = first.acts ? undefined : others.find(overlaps);
    const rival = alternative ?? commitment?.rival;
    if (!rival)
      return [
        `${placed(attempt, rule)} ${this.doubtAbout(site, rule)}`,
        `fix: ${this.cutAdvice(attempt)}`,
      ];
    const shared = this.sharedBeginning(first, rival, follow.ruleOf(rival) ?? rule);
    const decider = commitment?.at ? commitment.items[commitment.at] : undefined;
    const advice =
      (alternative && sharingAdvice(attempt, alternative)) ??
      (shared && reservingAdvice(shared.pair)) ??
      separatorAdvice(attempt, loop) ??
      // A ^ would shut the rival out.
      (shared
        ? "write the beginning that they share once, and choose after it"
        : this.cutAdvice(attempt));
    const role = alternative ? "" : ", which may come in its place";
    return [
      `${placed(attempt, rule)} overlaps ${placed(rival, rule)}${role}`,
      shared?.example ?? "no input was found that begins both, but none can be ruled out",
      ...(decider ? [`the choice is settled at ${quoted(decider)}`] : []),
      `fix: ${advice}`,
    ];
  }

  /** Why an attempt that overlaps nothing must still be able to fail softly. */
  private doubtAbout({ attempt, loop }: Site, rule: Rule): string {
    const { follow, openings } = this.analysis;
    if (this.firstOf(attempt).acts) return "may run code or fail for good before it reads anything";
    const acting = loop && follow.after(loop).ended.find((term) => openings.codeActs(term));
    if (!acting) return "is tried where the next token cannot tell whether it is wanted";
    const place = describePlace(codeOf(acting)?.at ?? acting.at, rule.definition.at);
    return `is given back if it fails, since the action at ${place} would then run, and may raise an error or have effects`;
  }

  private cutAdvice(attempt: Term): string {
    const items = leadingItems(attempt);
    const count = items.findIndex((item) => !this.analysis.canBeEmpty(item)) + 1;
    if (count === 0 || count === items.length)
      return "begin it with a token that nothing else here begins with";
    const lead = quotedText(itemsText(items.slice(0, count)));
    if (items[count]?.kind === "cut") return `make one token of ${lead}`;
    return `put ^ after ${lead}, if nothing else should be tried once that has matched`;
  }

  private firstOf(term: Term): FirstSet {
    return this.analysis.openings.firstOfAll(itemsOf(term));
  }

  /** Two tokens, one from each side, for which a text is found that begins both. */
  private sharedBeginning(
    own: FirstSet,
    rival: Term,
    owner: Rule,
  ): { pair: Pair; example: string } | null {
    const { openings, overlap } = this.analysis;
    const { terminals } = this.firstOf(rival);
    for (const one of own.terminals) {
      for (const other of terminals) {
        if (!overlap.between(openings.first(one), openings.first(other))) continue;
        const text = this.textOfBoth([one, other], owner);
        if (text === undefined) continue;
        const whole = this.examples.startingWith(text, rival, owner) ?? text;
        const instance = whole === text ? "" : `, as in ${quotedText(whole)}`;
        return {
          pair: [one, other],
          example: `both can begin with ${quotedText(text)}${instance}`,
        };
      }
    }
    return null;
  }

  private textOfBoth(pair: Pair, owner: Rule): string | undefined {
    const { openings } = this.analysis;
    const literals = pair.filter(({ kind }) => kind === "literal");
    const candidates = (literals.length > 0 ? literals : pair).flatMap(
      (term) => this.examples.startingWith("", term, owner) || [],
    );
    const suitsBoth = (text: string): boolean =>
      pair.every((term) => this.examples.startingWith(text, term, owner) !== null);
    const isWord = literals.some((term) => term.kind === "literal" && term.isWord);
    const shared = sets.intersect(openings.first(pair[0]).chars, openings.first(pair[1]).chars);
    return (
      candidates.find(suitsBoth) ?? (isWord ? undefined : String.fromCharCode(shared[0]?.[0] ?? 0))
    );
  }
}

function placed(term: Term, rule: Rule): string {
  return `${quoted(term)} (${describePlace(term.at, rule.definition.at)})`;
}

/** A term as a sequence, without the operand that an operator extends. */
function itemsOf(wrapped: Term): Term[] {
  const term = unwrap(wrapped);
  const items = term.kind === "sequence" ? term.items : [term];
  return items.filter((item) => !isGiven(item) && item.kind !== "depth" && item.kind !== "level");
}

/** Looks into a rule that is all of an alternative. */
function leadingItems(term: Term, passed = new Set<Rule>()): Term[] {
  const items = itemsOf(term);
  const only = items.length === 1 ? unwrap(items[0] as Term) : null;
  if (only?.kind === "described" || only?.kind === "recover")
    return leadingItems(only.body, passed);
  if (only?.kind !== "call" || only.rule.isToken || passed.has(only.rule)) return items;
  const inner = leadingItems(only.rule.body, passed.add(only.rule));
  return inner.length > 1 || inner.some((item) => unwrap(item).kind !== "choice") ? inner : items;
}

function sharingAdvice(attempt: Term, alternative: Term): string | null {
  const readings = (term: Term): Term[][] => [itemsOf(term), leadingItems(term)];
  const pairs = readings(attempt).flatMap((own) =>
    readings(alternative).map((other) => ({ own, other })),
  );
  for (const { own, other } of pairs) {
    const differs = own.findIndex((item, index) => {
      const key = matchKey(item);
      return key === null || other[index] === undefined || key !== matchKey(other[index]);
    });
    const shared = own.slice(0, differs < 0 ? undefined : differs);
    if (shared.length === 0) continue;
    const rest = shared.length === other.length ? "(…)?" : "(… | …)";
    return `write the shared beginning once: ${quotedText(`${itemsText(shared)} ${rest}`)}`;
  }
  return null;
}

function reservingAdvice(pair: Pair): string | null {
  const word = pair.find((term) => term.kind === "literal");
  const token = pair.find((term) => term.kind === "call");
  if (!word?.isWord || !token) return null;
  const { text } = token.rule.definition.name;
  return `reserve the word, if it is never a ${text}: \`token ${text} = (…) - ${quoteLiteral(word.text)}\``;
}

function separatorAdvice(attempt: Term, loop: Term | null): string | null {
  if (loop?.kind !== "repeat" || loop.separator !== attempt) return null;
  const ended = quotedText(`(… ${itemsText([attempt])})*`);
  return `only a separator after the last item is read twice; to avoid even that, end every item with one: ${ended}`;
}

/** The place of a group leaves out its parentheses. */
function itemsText(items: Term[]): string {
  const isGroup = ({ kind }: Term): boolean => kind === "choice" || kind === "sequence";
  return items
    .map((item) => (isGroup(item) ? `(${writtenText(item)})` : writtenText(item)))
    .join(" ");
}
