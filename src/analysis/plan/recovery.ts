// What a tolerant parse needs to know: where skipping stops, and what a repair may insert.

import * as sets from "../../grammar/char-set.js";
import { isQuote } from "../facts/brackets.js";
import type { Follow } from "../facts/follow.js";
import { findBreakage, type Breakage } from "../values/breakage.js";
import { childrenOf, codeOf, ordinary, termsIn, termsOf, unwrap } from "../terms/ir.js";
import type { Program, Rule, Term, Terminal, TermOf } from "../terms/ir.js";
import type { Openings } from "../facts/openings.js";
import type { Property } from "../terms/properties.js";
import { keyOf } from "../facts/terminals.js";
import { mentions } from "../code/user-code.js";
import type { Values } from "../values/values.js";

/** A literal's text, or a token rule. */
export type Stop = string | Rule;

export interface RecoverySite {
  /** Skipping ends before these. */
  follow: Stop[];
  /** Skipping ends after these. */
  until: Stop[];
  /** Something that no stop stands for may follow, such as another item. */
  restarts: boolean;
  /** A literal that separates the items of its list. */
  separator: string | null;
  /** A search for repairs may jump over the finished items of its list. */
  isShortcut: boolean;
}

export interface Recovery extends Breakage {
  sites: Map<Term, RecoverySite>;
  /** The tokens that skipping keeps whole. */
  tokens: Rule[];
  /** Ordinary rules that skip nothing and begin with a quote, which skipping keeps whole too. */
  quotes: string[];
}

export interface RecoveryContext {
  program: Program;
  used: Rule[];
  follow: Follow;
  openings: Openings;
  canBeEmpty: Property;
  values: Values;
}

/** A class of up to this many characters stands for them as literals. */
const MAX_LISTED_CHARS = 8;
/** A token that can begin with more is free text, which would swallow every stop. */
const MAX_TOKEN_STARTS = 85;

export function findRecovery(context: RecoveryContext): Recovery {
  const { program, used } = context;
  const terms = termsOf(ordinary(used));
  const marks = terms.filter((term) => term.kind === "recover");
  // Inside a rule that skips nothing, such as a string, the tokens of its surroundings do not apply.
  const skipping = ordinary(used).filter((rule) => rule.skipping !== "nothing");
  const spaced = skipping.length > 0 ? termsOf(skipping) : terms;
  const untils = marks.flatMap(({ until }) => (until ? termsIn(until) : []));
  const called = new Set(
    [...spaced, ...untils].flatMap((term) =>
      term.kind === "call" && !term.silent ? [term.rule] : [],
    ),
  );
  const tokens = used.filter(
    (rule) => rule.isToken && called.has(rule) && isLexical(rule, context),
  );
  const texts = (list: { text: string }[]): string[] =>
    [...new Set(list.map(({ text }) => text))].toSorted();
  const unspaced =
    skipping.length > 0
      ? [...called].filter((rule) => !rule.isToken && rule.skipping === "nothing")
      : [];
  const openers = unspaced.flatMap((rule) => context.openings.first(rule.body).terminals);
  const quotes = texts(openers.filter((term) => term.kind === "literal")).filter(isQuote);
  return {
    ...findBreakage(program.rules, marks.length > 0, context.values),
    sites: new Map(marks.map((mark) => [mark, siteOf(mark, tokens, context)])),
    tokens,
    quotes,
  };
}

function isLexical(token: Rule, { openings, canBeEmpty, program }: RecoveryContext): boolean {
  if (program.grammar.scanner) return true;
  const starts = sets.intersect(openings.first(token.body).chars, [[0x21, 0x7e]]);
  return !canBeEmpty(token.body) && sets.sizeOf(starts) <= MAX_TOKEN_STARTS;
}

function siteOf(mark: TermOf<"recover">, tokens: Rule[], context: RecoveryContext): RecoverySite {
  const { follow, openings, program } = context;
  const own = new Set(
    openings
      .first(mark)
      .terminals.filter(({ silent }) => !silent)
      .map(keyOf),
  );
  const followers = followingTerminals(mark, context);
  const stopsOf = (terminal: Terminal): Stop[] => stopsFor(terminal, tokens);
  const isStop = (terminal: Terminal): boolean =>
    !own.has(keyOf(terminal)) && stopsOf(terminal).length > 0;
  const until = mark.until && unwrap(mark.until);
  const ahead = until ? termsIn(until).filter((term) => term.kind === "lookahead") : [];
  const firstStops = (term: Term): Stop[] => openings.first(term).terminals.flatMap(stopsOf);
  const stops = [
    ...followers.filter(isStop).flatMap(stopsOf),
    ...ahead.flatMap(({ body }) => firstStops(body)),
  ];

  const ancestors: Term[] = [];
  for (let term = follow.parentOf(mark); term; term = follow.parentOf(term)) ancestors.push(term);
  const list = ancestors.find((term) => term.kind === "repeat");
  const separators = list?.separator ? separatorStops(list.separator, context, tokens) : [];
  return {
    follow: sorted(stops),
    until: sorted(until ? firstStops(until) : []),
    restarts:
      !followers.every(isStop) ||
      (list !== undefined && (!list.separator || context.canBeEmpty(list.separator))),
    separator: separators.find((stop) => typeof stop === "string") ?? null,
    isShortcut:
      list?.max === Infinity &&
      !list.code &&
      program.grammar.setup.length === 0 &&
      !isInspected(mark, context),
  };
}

function followingTerminals(
  mark: Term,
  { follow, openings, canBeEmpty }: RecoveryContext,
): Terminal[] {
  const passed = new Set<Term>();
  const followers = new Set(follow.after(mark, passed).terms);
  for (const term of followers) {
    if (canBeEmpty(term)) for (const next of follow.after(term, passed).terms) followers.add(next);
  }
  return [...followers]
    .flatMap((term) => openings.first(term).terminals)
    .filter(({ silent }) => !silent);
}

/** The stops that a separator can be all by themselves, visible ones first. */
function separatorStops(separator: Term, { openings }: RecoveryContext, tokens: Rule[]): Stop[] {
  const stops = openings
    .first(separator)
    .terminals.flatMap((terminal) => stopsFor(terminal, tokens));
  return stops.toSorted((a, b) => Number(/^\s/.test(String(a))) - Number(/^\s/.test(String(b))));
}

function stopsFor(terminal: Terminal, tokens: Rule[]): Stop[] {
  if (terminal.kind === "literal") return [terminal.text];
  if (terminal.kind === "call") return tokens.includes(terminal.rule) ? [terminal.rule] : [];
  const { set, pattern } = terminal.chars;
  if (pattern || sets.sizeOf(set) > MAX_LISTED_CHARS) return [];
  return sets.codesOf(set).map((code) => String.fromCodePoint(code));
}

/** Whether user code could refuse a list for the items that a shortcut leaves out. */
function isInspected(mark: Term, { follow }: RecoveryContext): boolean {
  const mayRefuse = (term: Term): boolean => {
    const code = codeOf(term);
    return code !== null && (term.kind === "predicate" || mentions(code, "error"));
  };
  const rule = follow.ruleOf(mark);
  const callers = rule ? follow.callsOf(rule).flatMap((call) => follow.parentOf(call) ?? []) : [];
  const bound = callers
    .filter(({ kind }) => kind === "bind")
    .flatMap((bind) => follow.parentOf(bind) ?? []);
  const inspectors = [
    ...(rule ? termsIn(rule.body) : []),
    ...bound.flatMap((term) => [term, ...childrenOf(term).map(unwrap)]),
  ];
  return inspectors.some(mayRefuse);
}

function sorted(stops: Stop[]): Stop[] {
  const nameOf = (stop: Stop): string => (typeof stop === "string" ? stop : `\uFFFF${stop.name}`);
  return [...new Set(stops)].toSorted((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1));
}
