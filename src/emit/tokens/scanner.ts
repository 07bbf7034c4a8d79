// What the writers of one scanner share. A scanner goes from an offset to the offset after its
// token, or NO_MATCH. It works on character codes alone and allocates nothing.

import { singleChar } from "../../analysis/facts/runs.js";
import type { Term } from "../../analysis/terms/ir.js";
import { unitWidth, type CharClass } from "../../grammar/char-class.js";
import { joined, js, soleName, type Code } from "../code/code.js";
import { any, truthy, type Condition } from "../code/conditions.js";
import { assign, increase, stop, type Statement, type Target } from "../code/statements.js";
import { stringLiteral } from "../code/text.js";
import type { ModuleContext } from "../context.js";
import type { NameSet } from "../names/names.js";
import type { KeptLabel } from "./labels.js";

export interface ScanScope {
  locals: NameSet;
  /** What a failure does before any `^`. It leaves `pos` to whoever goes on. */
  fail: Statement[];
  /** Past a `^`, a failure is an error, reported under this description if there is one. */
  hard: { description: string | null; unclosed: Code | null } | null;
  /** A variable that holds the code at `pos`. */
  code: string | null;
  /** A variable that holds `pos`. */
  here: string | null;
  /** A variable that holds where the enclosing sequence began. */
  start: string | null;
  /** The token ends with this term, so a match may return. */
  isLast: boolean;
  /** Outermost first. */
  labels: KeptLabel[];
}

export interface Scanner {
  readonly context: ModuleContext;
  /** What its constants are named after, and what errors call its token. */
  readonly hint: string;
  readonly title: string;
  readonly body: Term;
  write(term: Term, scope: ScanScope): Statement[];
  /** Tries a part inside the block or loop `target`, which it leaves if it does not match. */
  tryWithin(target: Target, part: Term, scope: ScanScope): Statement[];
  /** Says which part a block tries, in case the block needs a label. */
  note(target: Target, part: Term): void;
  /** Moves on by a call that gives an offset or NO_MATCH. */
  scanned(call: Code, term: Term, scope: ScanScope): Statement[];
  /** The terms that a repetition is written with. Each draft of the scanner must get the same ones. */
  roundOf(body: Term): { run: Term | null; rest: Term };
  nextItemOf(list: Term): Term;
  /** Where a term would end, without moving there. */
  ahead(term: Term, role: string, scope: ScanScope, from?: string): Code;
}

/** What happens where `term` does not match. */
export function failure(
  { context, hint }: Scanner,
  term: Term,
  { hard, fail, here, labels }: ScanScope,
): Statement[] {
  const [first] = fail;
  const isBackAlready = first?.kind === "assign" && soleName(first.value) === here;
  if (!hard) return isBackAlready ? fail.slice(1) : fail;
  const description =
    (term.kind === "call" && term.rule.definition.description) || hard.description;
  const names = description === null ? context.analysis.openings.names(term) : [description];
  const same =
    term.kind === "same" &&
    description === null &&
    labels.findLast(({ name }) => name === term.label);
  const expected = same
    ? js`quote(${same.variable}${same.optional ? ' ?? ""' : ""})`
    : context.constants.expected(names, `${hint} part`) || "[]";
  return [stop(js`this.failAt(${joined(["pos", expected, hard.unclosed])})`)];
}

/** The class that a term can be scanned as. Past a `^`, each item of `!"a" .` has its own error. */
export function charIn(term: Term, { hard }: ScanScope): CharClass | null {
  return hard && term.kind === "sequence" ? null : singleChar(term);
}

/** Whether a term matches `offset` characters further on, if one condition can tell. */
export function sees(
  scanner: Scanner,
  term: Term,
  code: string | null,
  offset = 0,
): Condition | null {
  const chars = singleChar(term);
  if (chars) return charTest(scanner, chars, term, code, offset);
  if (term.kind === "literal" && !term.ignoreCase)
    return truthy(js`this.hasText(${offsetBy(offset)}, ${stringLiteral(term.text)})`);
  const parts =
    term.kind === "choice"
      ? term.alternatives.map((part) => sees(scanner, part, code, offset))
      : [null];
  return parts.every((part) => part !== null) ? any(...parts) : null;
}

export function charTest(
  scanner: Scanner,
  chars: CharClass,
  term: Term,
  code: string | null,
  offset = 0,
): Condition {
  const pos = offsetBy(offset);
  const unit = code ?? js`this.codeAt(${pos})`;
  return scanner.context.constants.classTest(chars, unit, pos, hintsFor(scanner, term));
}

/** What the test for a character of a token may be called. */
export function hintsFor({ hint, body }: Scanner, term: Term): string[] {
  if (term.kind === "call") return [term.rule.name, `${term.rule.name} char`];
  const isFirst = body.kind === "sequence" && body.items[0] === term;
  return isFirst ? [`${hint} start`] : [`${hint} char`, `${hint} part`];
}

export function stepOver(chars: CharClass): Statement {
  return unitWidth(chars) === "one" ? increase("pos") : assign("pos", js`this.afterChar(pos)`);
}

function offsetBy(offset: number): Code {
  return offset > 0 ? js`pos + ${offset}` : js`pos`;
}
