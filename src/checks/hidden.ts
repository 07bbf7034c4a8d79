// A PEG takes the first match and never gives part of it back, so some text can never be reached.

import type { Analysis } from "../analysis/analyse.js";
import { isSureAtFirstChar } from "../analysis/facts/sureness.js";
import { matchKey } from "../analysis/facts/terminals.js";
import {
  isTerminal,
  termsIn,
  termsOf,
  unwrap,
  type Operator,
  type Term,
} from "../analysis/terms/ir.js";
import { takesAllOf } from "../analysis/facts/token-overlap.js";
import { kindOf } from "../analysis/terms/scanned.js";
import { beforeCut } from "../analysis/terms/properties.js";
import { classHas } from "../grammar/char-class.js";
import { isSubset } from "../grammar/char-set.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import { shortened } from "../grammar/format.js";
import { textAt } from "../grammar/source.js";

/** How many rules deep two alternatives are compared. */
const MAX_DEPTH = 3;

export function warnOfHiddenAlternatives(analysis: Analysis, diagnostics: Diagnostics): void {
  const { canFail, mayRaise } = analysis;
  for (const choice of termsOf(analysis.used)) {
    if (choice.kind !== "choice") continue;
    const steps = choice.alternatives.map((term) => stepsOf(term));
    // What an alternative needs in order to match; the rest of it cannot fail.
    const needs = choice.alternatives.map((term) => {
      const own = (term.kind === "sequence" ? beforeCut(term.items) : [term]).flatMap((part) =>
        stepsOf(part),
      );
      return own.slice(0, own.findLastIndex(canFail) + 1);
    });
    const isSure = choice.alternatives.map((term) => !canFail(term) && !mayRaise(term));
    for (const [index, later] of choice.alternatives.entries()) {
      const earlier = choice.alternatives.find(
        (_, before) =>
          before < index &&
          (isSure[before] || covers(needs[before] ?? [], steps[index] ?? [], analysis)),
      );
      if (!earlier) continue;
      diagnostics.warn(
        later.at,
        `This alternative can never match, since ${shown(earlier)} matches first`,
        "put it before that one",
      );
    }
  }
}

export function warnOfSwallowedText(analysis: Analysis, diagnostics: Diagnostics): void {
  for (const sequence of termsOf(analysis.used)) {
    if (sequence.kind !== "sequence") continue;
    const items = sequence.items.map(unwrap).filter(({ kind }) => kind !== "cut");
    for (const [index, repeat] of items.entries()) {
      const next = items[index + 1];
      if (
        repeat.kind !== "repeat" ||
        repeat.max < Infinity ||
        repeat.separator ||
        repeat.code ||
        !next ||
        analysis.canBeEmpty(next)
      )
        continue;
      const required = next.kind === "repeat" ? next.body : next;
      if (!covers(stepsOf(repeat.body), stepsOf(required), analysis)) continue;
      diagnostics.warn(
        repeat.at,
        `This repetition also takes the ${shown(next)} that must follow it`,
        shown(required) === shown(repeat.body)
          ? `write one repetition: ${shown(required)}${repeat.min > 0 ? `{${repeat.min + 1},}` : "+"}`
          : `stop it in time: (!${shown(required)} ${shown(repeat.body)})${repeat.min > 0 ? "+" : "*"}`,
      );
    }
  }
}

/** As in `E "between" E "and" E`, where `and` is an operator too. */
export function warnOfSwallowingOperands(analysis: Analysis, diagnostics: Diagnostics): void {
  for (const owner of analysis.used) {
    for (const sequence of termsIn(owner.body)) {
      if (sequence.kind !== "sequence") continue;
      for (const [index, item] of sequence.items.entries()) {
        const call = unwrap(item);
        if (call.kind !== "call" || call.rule.body.kind !== "climb") continue;
        if (call.rule.skipping !== owner.skipping) continue;
        const rest = sequence.items.slice(index + 1).flatMap((part) => stepsOf(part));
        const takesRest = ({ level, body }: Operator): boolean =>
          level >= call.minLevel && operatorCovers(body, rest, analysis);
        if (!rest[0] || !call.rule.body.operators.some(takesRest)) continue;
        diagnostics.warn(
          call.at,
          `This ${call.rule.display} also takes the ${shown(rest[0])} that must follow it, as an operator`,
          `move the operators that bind tighter than ${shown(rest[0])} to a rule of their own, and use that here`,
        );
      }
    }
  }
}

function operatorCovers(operator: Term, later: Term[], analysis: Analysis): boolean {
  const [, sign, ...others] = stepsOf(operator);
  if (!sign) return false;
  // Whether the last operand matches does not depend on its level.
  const [own, other] = [others.at(-1), later[others.length]];
  const isSameRule = own?.kind === "call" && other?.kind === "call" && own.rule === other.rule;
  const rest = isSameRule ? others.with(-1, other) : others;
  return covers([sign, ...rest], later, analysis);
}

/** The parts that a term matches one after another. */
function stepsOf(wrapped: Term, depth = 0): Term[] {
  const term = unwrap(wrapped);
  if (term.kind === "compute") return [];
  if (term.kind === "described") return stepsOf(term.body, depth);
  if (term.kind === "sequence") return term.items.flatMap((item) => stepsOf(item, depth));
  const isPlainCall =
    term.kind === "call" &&
    !term.rule.grows &&
    term.rule.body.kind !== "climb" &&
    depth < MAX_DEPTH;
  if (!isPlainCall || (term.rule.isToken && term.rule.body.kind !== "literal")) return [term];
  return stepsOf(term.rule.body, depth + 1);
}

/** Whether `earlier` matches wherever `later` does. */
function covers(earlier: Term[], later: Term[], analysis: Analysis): boolean {
  if (earlier.length === 0 || earlier.length > later.length) return false;
  return earlier.every((own, index) => {
    const other = later[index] as Term;
    if (index === earlier.length - 1 && isTerminal(own) && beginsEvery(own, other, analysis))
      return true;
    if (own.kind === "literal" && other.kind === "literal" && own.text !== other.text) return false;
    return (
      !analysis.openings.hasEffects(own) &&
      matchKey(own) !== null &&
      matchKey(own) === matchKey(other)
    );
  });
}

function beginsEvery(terminal: Term, other: Term, analysis: Analysis): boolean {
  const { openings, canBeEmpty, program } = analysis;
  if (program.grammar.scanner) return takesEveryToken(terminal, other);
  if (terminal.kind === "literal" && other.kind === "literal") {
    const text = terminal.ignoreCase ? other.text.toLowerCase() : other.text;
    if (
      (other.ignoreCase && !terminal.ignoreCase) ||
      !text.startsWith(terminal.ignoreCase ? terminal.text.toLowerCase() : terminal.text)
    )
      return false;
    const next = text.codePointAt(terminal.text.length);
    const { word } = program.grammar;
    return (
      !terminal.isWord ||
      (next === undefined ? other.isWord : word !== null && !classHas(word, next))
    );
  }
  const isSure = isSureAtFirstChar(terminal, analysis);
  const { chars, acts } = openings.first(other);
  return (
    isSure &&
    !acts &&
    !canBeEmpty(other) &&
    chars.length > 0 &&
    isSubset(chars, openings.first(terminal).chars)
  );
}

function takesEveryToken(terminal: Term, other: Term): boolean {
  if (terminal.kind === "literal") return other.kind === "literal" && takesAllOf(terminal, other);
  const kind = terminal.kind === "call" ? kindOf(terminal.rule) : null;
  return kind?.token.type === null && kind.excluded.length === 0 && isTerminal(other);
}

function shown({ at }: Term): string {
  return shortened(textAt(at).replace(/\s+/g, " "), 40);
}
