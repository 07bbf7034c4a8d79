// All that is decided about laying a grammar's text out: a role for each term that needs one.

import { has } from "../../grammar/char-set.js";
import type { Analysis } from "../analyse.js";
import { factsOf } from "../code/user-code.js";
import type { Notes } from "../plan/noting.js";
import { reachable } from "../terms/graph.js";
import { childrenOf, codeOf, skippedBy, type SkipMode, type Term } from "../terms/ir.js";
import { findReadTerms } from "../values/usage.js";
import type { Printing } from "./printing.js";
import { breakRepeat, breakSequence } from "./roles/breaks.js";
import { followHints } from "./roles/hints.js";
import { Pairs } from "./roles/pairs.js";
import { Repeats } from "./roles/repeats.js";
import { Roles, type Role, type Wish } from "./roles/role.js";
import { spaceSequence, spaceTokens, type Sight } from "./roles/spaces.js";
import { coreOf, isToken, Surroundings } from "./roles/surroundings.js";

export interface Formatting {
  /** For each term that the parser must log, the place of its role. */
  notes: Notes;
  roles: { role: Role; terms: Term[] }[];
  /** Whitespace between tokens can change how they are read, so the result must be parsed again. */
  needsCheck: boolean;
}

export function planFormatting(printing: Printing): Formatting {
  const around = new Surroundings(printing.analysis);
  const pairs = new Pairs(around);
  const sight = { around, pairs, repeats: new Repeats(around, pairs), roles: new Roles() };
  spaceTokens(sight);
  for (const term of around.terms) {
    if (term.kind === "repeat") breakRepeat(sight, term);
    if (term.kind !== "sequence") continue;
    spaceSequence(sight, term);
    breakSequence(sight, term);
  }
  for (const { body } of printing.analysis.program.starts)
    if (sight.repeats.isList(body)) sight.roles.shape(body, "IS_GROUP");
  followHints(sight);
  noteLimits(sight, printing);

  const ids = new Map<string, number>();
  const formatting: Formatting = { notes: new Map(), roles: [], needsCheck: needsCheck(printing) };
  const notes = new Map<Term, number>();
  for (const term of around.terms) {
    const given = sight.roles.byTerm.get(term);
    if (!given || term.kind === "left" || term.kind === "climb") continue;
    const sides = Object.entries(given).map(([side, names]) => [side, [...new Set(names)].sort()]);
    const role = Object.fromEntries(sides.sort()) as Role;
    const key = JSON.stringify([role, sight.roles.chains.get(term)]);
    if (!ids.has(key)) ids.set(key, formatting.roles.push({ role, terms: [] }) - 1);
    notes.set(term, ids.get(key) as number);
    formatting.roles[ids.get(key) as number]?.terms.push(term);
  }
  return { ...formatting, notes };
}

/** What a gap cannot hold, since the rule that it belongs to does not skip it. */
export function limitsOf(printing: Printing, mode: SkipMode): Wish[] {
  if (!printing.skips(mode, " ")) return ["KEPT"];
  return printing.skips(mode, "\n") ? [] : ["NO_BREAK"];
}

function noteLimits({ around, roles }: Sight, printing: Printing): void {
  const { analysis } = printing;
  const read = findReadTerms(analysis.used, analysis.valued);
  const readsText = (code: ReturnType<typeof codeOf>, isBlock = false): boolean =>
    code !== null &&
    factsOf(code, isBlock).uses.some(({ name }) => name === "text" || name === "input");
  const setupReads = analysis.program.grammar.setup.some((code) => readsText(code, true));
  const modes = new Map<Term, SkipMode>();
  for (const term of around.terms) {
    const parent = around.parentOf(term);
    const mode =
      parent?.kind === "skipping"
        ? parent.mode
        : (modes.get(parent as Term) ?? around.ruleOf(term).skipping);
    modes.set(term, mode);
    if (isToken(term)) {
      roles.shape(term, "IS_TOKEN", ...(term.kind === "literal" ? ["IS_LITERAL" as const] : []));
      // Nothing can be put after free text, and a gap on one side of it alone would look odd.
      const isFreeText = term.kind === "call" && printing.canEndInSpace(term);
      if (isFreeText) roles.wish(term, "last", "SAME_KIND");
      if (isFreeText && !printing.runsToLineEnd(term) && !around.isBlank(term))
        roles.wish(term, "first", "SAME_KIND");
    }
    const isJoining =
      term.kind === "repeat" || (term.kind === "sequence" && around.itemsOf(term).length > 1);
    if (isJoining) roles.wish(term, "inside", ...limitsOf(printing, mode));
    if (isJoining) roles.of(term);

    const isText =
      term.kind === "text" || (term.kind === "sequence" && term.result.kind === "text");
    if (isText && read.has(term) && around.canBeLong(term)) roles.shape(term, "IS_TEXT");
    const code = term.kind === "predicate" ? null : codeOf(term);
    if (code === null || !(setupReads || readsText(code))) continue;
    const [owner] = [
      ...reachable([term], (own) => (own.kind === "sequence" ? [] : [around.parentOf(own) ?? own])),
    ].slice(-1);
    if (owner && around.hasText(coreOf(owner))) roles.shape(owner, "IS_TEXT");
  }
}

/**
 * It is sure where no two tokens can merge, every gap may hold any whitespace, and the next token
 * settles each choice.
 */
function needsCheck(printing: Printing): boolean {
  const { analysis, modes, merging, doubts } = printing;
  const isRoomy = modes.every((mode) => [..." \t\r\n"].every((text) => printing.skips(mode, text)));
  return !isRoomy || merging.pairs.length > 0 || doubts.size > 0 || hasBlankInside(analysis);
}

/** Whether a comment could end otherwise beside other whitespace, or what is skipped be longer than it. */
function hasBlankInside({ program, openings }: Analysis): boolean {
  const skipped = skippedBy(program, "default");
  const inside = reachable(skipped, (term) =>
    term.kind === "call" ? [term.rule.body] : childrenOf(term),
  );
  return (
    [...inside].some((term) => term.kind === "predicate") ||
    program.comments.some((term) => has(openings.first(term).chars, 32))
  );
}
