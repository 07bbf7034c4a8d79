// Explains each place where the plan saves a position: what overlaps there, and what to edit.

import type { Analysis } from "../analysis/analyse.js";
import { matchKey, type Commitment } from "../analysis/commitment.js";
import {
  childrenOf,
  termsIn,
  unwrap,
  type Rule,
  type Term,
  type Terminal,
} from "../analysis/ir.js";
import type { FirstSet } from "../analysis/openings.js";
import * as sets from "../grammar/char-set.js";
import { quoteLiteral } from "../grammar/format.js";
import { describePlace } from "../grammar/source.js";
import { Examples } from "./examples.js";
import { quoted, quotedText, writtenText } from "./quoting.js";

interface Site {
  /** What may be given back. */
  attempt: Term;
  /** The alternatives after it; none where it is optional or repeated. */
  others: Term[];
  commitment: Commitment | null;
}

export class Backtracking {
  private readonly analysis: Analysis;
  private readonly examples: Examples;

  constructor(analysis: Analysis) {
    const { program, openings } = analysis;
    const skipsSpace = program.skips.some((term) => sets.has(openings.first(term).chars, 0x20));
    this.analysis = analysis;
    this.examples = new Examples(program.rules, skipsSpace ? " " : "");
  }

  /** Some lines for each place in a rule at which two ways of going on begin alike. */
  overlapsIn(rule: Rule): string[][] {
    return this.sitesIn(rule)
      .filter(isOwnDoing)
      .map((site) => this.describe(site, rule));
  }

  /** Whether the rule restores a position only so that it can fail softly for a caller. */
  servesCaller(rule: Rule): boolean {
    return this.sitesIn(rule).some((site) => !isOwnDoing(site));
  }

  private sitesIn(rule: Rule): Site[] {
    const { choices, attempts, lists } = this.analysis.plan;
    return termsIn(rule.body).flatMap((term): Site[] => {
      const list = lists.get(term);
      if (list && term.kind === "repeat") {
        if (list.isCommitted) return [];
        const isSeparator = list.commitment?.at !== 0 || list.itemMode !== "soft";
        if (isSeparator)
          return [{ attempt: term.separator ?? term, others: [], commitment: list.commitment }];
        // The plan keeps no commitment for a first item, which is soft of itself only in a hard rule.
        const isOwn = term.min === 0 && list.separatorMode !== "soft";
        return [{ attempt: term.body, others: [], commitment: isOwn ? null : list.commitment }];
      }
      const loops = term.kind === "climb" ? childrenOf(term).slice(1) : [term];
      const isLoop = ["climb", "optional", "repeat"].includes(term.kind);
      const tried = isLoop
        ? loops.flatMap((loop) => attempts.get(loop) ?? [])
        : (choices.get(term)?.attempts ?? []);
      return tried.flatMap(({ term: attempt, backtracks, commitment }, index) =>
        backtracks
          ? [{ attempt, others: tried.slice(index + 1).map((other) => other.term), commitment }]
          : [],
      );
    });
  }

  private describe({ attempt, others, commitment }: Site, rule: Rule): string[] {
    const { overlap, follow } = this.analysis;
    const first = this.firstOf(attempt);
    const own = `${quoted(attempt)} (${describePlace(attempt.at, rule.definition.at)})`;
    const overlaps = (term: Term): boolean => overlap.between(first, this.firstOf(term));
    const alternative = first.acts ? undefined : others.find(overlaps);
    const rival = alternative ?? commitment?.rival;
    if (!rival) {
      const reason = first.acts
        ? "may run code or fail for good before it reads anything"
        : "is tried where the next token cannot tell whether it is wanted";
      return [`${own} ${reason}`, `fix: ${cutAdvice(attempt)}`];
    }
    const owner = follow.ruleOf(rival) ?? rule;
    const other = `${quoted(rival)} (${describePlace(rival.at, rule.definition.at)})`;
    const pair = this.overlappingTerminals(first, this.firstOf(rival));
    const decider = commitment?.at ? itemsOf(attempt, true)[commitment.at] : undefined;
    return [
      `${own} overlaps ${other}${alternative ? "" : ", which may come in its place"}`,
      ...(pair ? [this.example(pair, rival, owner)] : []),
      ...(decider ? [`the choice is settled at ${quoted(decider)}`] : []),
      `fix: ${(alternative && sharingAdvice(attempt, alternative)) ?? reservingAdvice(pair) ?? cutAdvice(attempt)}`,
    ];
  }

  private firstOf(term: Term): FirstSet {
    return this.analysis.openings.firstOfAll(itemsOf(term));
  }

  private overlappingTerminals(a: FirstSet, b: FirstSet): [Terminal, Terminal] | undefined {
    const { openings, overlap } = this.analysis;
    for (const one of a.terminals) {
      const other = b.terminals.find((term) =>
        overlap.between(openings.first(one), openings.first(term)),
      );
      if (other) return [one, other];
    }
    return undefined;
  }

  private example([one, other]: [Terminal, Terminal], rival: Term, owner: Rule): string {
    const beginning = this.commonBeginning(one, other, owner);
    const whole = this.examples.startingWith(beginning, rival, owner) ?? beginning;
    const instance = whole === beginning ? "" : `, as in ${quotedText(whole)}`;
    return `both can begin with ${quotedText(beginning)}${instance}`;
  }

  private commonBeginning(one: Terminal, other: Terminal, owner: Rule): string {
    const { openings } = this.analysis;
    const shared = sets.intersect(openings.first(one).chars, openings.first(other).chars);
    const char = String.fromCharCode(shared[0]?.[0] ?? 0);
    const literalsFirst = [one, other].toSorted(
      (a, b) => Number(b.kind === "literal") - Number(a.kind === "literal"),
    );
    const candidates = literalsFirst.flatMap(
      (term) => this.examples.startingWith("", term, owner) || [],
    );
    const suitsBoth = (text: string): boolean =>
      [one, other].every((term) => this.examples.startingWith(text, term, owner) !== null);
    return candidates.find(suitsBoth) ?? char;
  }
}

/** With a commitment at its first token, only a caller's backtracking makes an attempt soft. */
function isOwnDoing({ commitment }: Site): boolean {
  return commitment?.at !== 0;
}

/** A term as a sequence, without the operand that an operator extends. */
function itemsOf(wrapped: Term, keepsOperand = false): Term[] {
  const term = unwrap(wrapped);
  const items = term.kind === "sequence" ? term.items : [term];
  return items.filter((item) => keepsOperand || unwrap(item).kind !== "left");
}

/** Looks into a rule that is all of an alternative. */
function leadingItems(term: Term, passed = new Set<Rule>()): Term[] {
  const items = itemsOf(term);
  const only = items.length === 1 ? unwrap(items[0] as Term) : null;
  if (only?.kind === "described" || only?.kind === "recover")
    return leadingItems(only.body, passed);
  if (only?.kind !== "call" || only.rule.isToken || passed.has(only.rule)) return items;
  const inner = leadingItems(only.rule.body, passed.add(only.rule));
  return inner.length > 1 ? inner : items;
}

function sharingAdvice(attempt: Term, alternative: Term): string | null {
  for (const split of [itemsOf, leadingItems]) {
    const [own, other] = [split(attempt), split(alternative)];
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

function reservingAdvice(pair: [Terminal, Terminal] | undefined): string | null {
  const word = pair?.find((term) => term.kind === "literal");
  const token = pair?.find((term) => term.kind === "call");
  if (!word?.isWord || !token) return null;
  const { text } = token.rule.definition.name;
  return `reserve the word, if it is never a ${text}: \`token ${text} = (…) - ${quoteLiteral(word.text)}\``;
}

function cutAdvice(attempt: Term): string {
  const [first, second] = leadingItems(attempt);
  return first && second
    ? `put ^ after ${quotedText(itemsText([first]))}, if nothing else should be tried once that has matched`
    : "begin it with a token that nothing else here begins with";
}

/** The place of a group leaves out its parentheses. */
function itemsText(items: Term[]): string {
  const isGroup = ({ kind }: Term): boolean => kind === "choice" || kind === "sequence";
  return items
    .map((item) => (isGroup(item) ? `(${writtenText(item)})` : writtenText(item)))
    .join(" ");
}
