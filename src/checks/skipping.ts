// Mistakes that come from forgetting that an ordinary rule skips.

import type { Analysis } from "../analysis/analyse.js";
import { matchKey } from "../analysis/facts/terminals.js";
import {
  isTerminal,
  skippedBy,
  termsIn,
  unwrap,
  type Rule,
  type Term,
} from "../analysis/terms/ir.js";
import { beforeCut } from "../analysis/terms/properties.js";
import { charsOf, isSubset, type CharSet } from "../grammar/char-set.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import { textAt } from "../grammar/source.js";

export function warnOfSkippedText(analysis: Analysis, diagnostics: Diagnostics): void {
  const { program, openings, skipModes } = analysis;
  for (const rule of analysis.used) {
    if (rule.skipping === "nothing") continue;
    // Before its first token, a rule is subject to its caller's skipping.
    const leading = new Set<Term>(skipModes.length > 1 ? openings.first(rule.body).terminals : []);
    for (const term of termsUnder(rule)) {
      if (term.kind === "repeat" && term.max > 1 && !term.separator && isClass(term.body)) {
        diagnostics.warn(
          term.at,
          `Skipped text may stand between the characters of ${textAt(term.at)}`,
          "move it into a token rule, which never skips",
        );
      }
      if (!isTerminal(term) || leading.has(term)) continue;
      if (!skippedBy(program, rule.skipping).some((skipped) => swallows(skipped, term, analysis)))
        continue;
      diagnostics.warn(
        term.at,
        `${textAt(term.at)} can never match, since it is always skipped`,
        "skip less, or give this rule its own `skipping`",
      );
    }
  }
}

/** The terms that the rule's own skipping applies to. */
function termsUnder({ body }: Rule): Term[] {
  const all = termsIn(body);
  const foreign = new Set(all.flatMap((term) => (term.kind === "skipping" ? termsIn(term) : [])));
  return all.filter((term) => !foreign.has(term));
}

function isClass(term: Term): boolean {
  const inner = unwrap(term);
  if (inner.kind === "sequence") {
    const [only, ...others] = inner.items.filter(({ kind }) => kind !== "lookahead");
    return only !== undefined && others.length === 0 && isClass(only);
  }
  return inner.kind === "class" || (inner.kind === "choice" && inner.alternatives.every(isClass));
}

function swallows(skipped: Term, terminal: Term, analysis: Analysis): boolean {
  const [first, ...rest] = skipped.kind === "sequence" ? skipped.items : [skipped];
  if (!first || beforeCut(rest).some(analysis.canFail)) return false;
  if (analysis.program.grammar.scanner && isTerminal(first))
    return matchKey(first) === matchKey(terminal);
  switch (first.kind) {
    case "literal":
      return terminal.kind === "literal"
        ? !terminal.ignoreCase && terminal.text.startsWith(first.text)
        : first.text.length === 1 && beginsWithin(terminal, charsOf(first.text), analysis);
    case "class":
      return beginsWithin(terminal, first.chars.set, analysis);
    case "choice":
      return first.alternatives.some((part) => swallows(part, terminal, analysis));
    case "repeat":
    case "optional":
      return (
        (first.kind === "optional" || (first.min <= 1 && !first.code)) &&
        swallows(first.body, terminal, analysis)
      );
    case "call":
      return !first.rule.grows && swallows(first.rule.body, terminal, analysis);
    default:
      return false;
  }
}

function beginsWithin(terminal: Term, set: CharSet, { openings, canBeEmpty }: Analysis): boolean {
  const { chars, acts } = openings.first(terminal);
  return chars.length > 0 && !acts && !canBeEmpty(terminal) && isSubset(chars, set);
}
