// Sequences and choices inside a token.

import { runOf, singleChar } from "../../analysis/facts/runs.js";
import { codeOf, termsIn, type Sequence, type Term, type TermOf } from "../../analysis/terms/ir.js";
import { unitWidth } from "../../grammar/char-class.js";
import { js, verbatim } from "../code/code.js";
import { all, type Condition } from "../code/conditions.js";
import {
  assign,
  block,
  ifNeeded,
  increase,
  leave,
  returns,
  unless,
  type Statement,
} from "../code/statements.js";
import { stringLiteral } from "../code/text.js";
import { declareLabels } from "./labels.js";
import { failure, sees, type Scanner, type ScanScope } from "./scanner.js";

/** From this many literals on, a choice of them is a table. */
const MIN_TABLE = 4;
const MAX_UNGUARDED = 5;

export function scanSequence(scanner: Scanner, sequence: Sequence, outer: ScanScope): Statement[] {
  const { items } = sequence;
  const start = outer.here ?? outer.locals.claim("partStart", "innerStart");
  const statements: Statement[] = outer.here ? [] : [ifNeeded(start, "pos")];
  let scope: ScanScope = { ...outer, here: start, start };
  for (const [index, item] of items.entries()) {
    const isLast = index === items.length - 1;
    scope = declareLabels(scanner, sequence, item, scope, statements);
    if (item.kind === "cut")
      scope = { ...scope, hard: scope.hard ?? { description: null, unclosed: null } };
    // The last quote of `'"' ^ [^"]* '"'`: if it is missing, the error says where the first one was.
    const closes =
      isLast &&
      (item.kind === "repeat" ? item.body : item).kind === "literal" &&
      items.slice(0, -1).some(({ kind }) => kind === "repeat") &&
      items[0]?.kind === "literal";
    const key = verbatim(start === "start" ? "" : "start: ");
    const unclosed = closes ? js`{ ${key}${start}, name: ${stringLiteral(scanner.title)} }` : null;
    const hard = scope.hard && { ...scope.hard, unclosed };
    statements.push(...scanner.write(item, { ...scope, hard, isLast: outer.isLast && isLast }));
    scope = { ...scope, code: null, here: null };
  }
  return statements;
}

export function scanChoice(
  scanner: Scanner,
  choice: TermOf<"choice">,
  outer: ScanScope,
): Statement[] {
  const { alternatives } = choice;
  const texts = alternatives.flatMap((part) =>
    part.kind === "literal" && !part.ignoreCase ? [part.text] : [],
  );
  if (texts.length === alternatives.length && texts.length >= MIN_TABLE) {
    const list = scanner.context.constants.list(texts, [`${scanner.hint} texts`]);
    return scanner.scanned(js`this.matchOneOf(pos, ${list})`, choice, outer);
  }
  const leadsWithChar = (term: Term): boolean =>
    singleChar(term.kind === "sequence" ? (term.items[0] ?? term) : term) !== null;
  // A long choice mostly fails, which its first character can tell at once.
  const { openings, canBeEmpty } = scanner.context.analysis;
  const isLong = alternatives.length > MAX_UNGUARDED && !canBeEmpty(choice);
  const starts = isLong ? openings.triggers(choice) : null;
  const isReadOnce =
    outer.code === null && (starts !== null || alternatives.filter(leadsWithChar).length > 1);
  const code = isReadOnce ? outer.locals.claim("code", "nextCode") : outer.code;
  const scope = { ...outer, code, start: null };
  const attempts = block("choice", (done) => {
    scanner.note(done, choice);
    const matched = outer.isLast ? returns("pos") : leave(done);
    const tried = outer.hard ? alternatives : alternatives.slice(0, -1);
    return [
      ...tried.map((part) =>
        block("alternative", (failed) => [...scanner.tryWithin(failed, part, scope), matched]),
      ),
      ...(outer.hard
        ? failure(scanner, choice, outer)
        : scanner.write(alternatives.at(-1) as Term, { ...scope, locals: scope.locals.inner() })),
    ];
  });
  const mayBegin =
    starts && code && scanner.context.constants.unitTest(starts, code, [`${scanner.hint} start`]);
  return [
    ...(isReadOnce && code ? [ifNeeded(code, js`this.codeAt(pos)`)] : []),
    ...(mayBegin ? [unless(mayBegin, failure(scanner, choice, outer))] : []),
    attempts,
  ];
}

/** Tries a term that can fail midway, and then goes on with `scope.fail` from where it began. */
export function scanAttempt(scanner: Scanner, term: Term, scope: ScanScope): Statement[] {
  const decided = decidedAhead(scanner, term, scope);
  if (decided) return decided;
  const here = scope.here ?? scope.locals.claim("before", "beforePart");
  const saving = scope.here ? [] : [ifNeeded(here, "pos")];
  const statements = scanner.write(term, {
    ...scope,
    here,
    fail: [assign("pos", here), ...scope.fail],
  });
  const [first] = term.kind === "sequence" ? term.items : [];
  const head = first && (runOf(first) ?? first);
  const opens =
    head && (singleChar(head) || head.kind === "literal") && sees(scanner, head, scope.code);
  // Until the first character fits, there is nothing to save or restore.
  return opens
    ? [unless(opens, scope.fail), ...saving, ...statements.slice(1)]
    : [...saving, ...statements];
}

/** A sequence that its first few characters decide, as `"." \d+` is, tests them all before it moves. */
function decidedAhead(scanner: Scanner, term: Term, scope: ScanScope): Statement[] | null {
  const { canFail, mayRaise } = scanner.context.analysis;
  if (term.kind !== "sequence" || mayRaise(term)) return null;
  const { items } = term;
  const length = items.findLastIndex(canFail) + 1;
  const last = items[length - 1] as Term;
  const run = runOf(last);
  if (items.slice(length).some((item) => termsIn(item).some(codeOf))) return null;
  const tests: Condition[] = [];
  let [offset, isWide] = [0, false];
  for (const head of [...items.slice(0, length - 1), run ?? last]) {
    const test = isWide ? null : sees(scanner, head, offset === 0 ? scope.code : null, offset);
    const chars = singleChar(head);
    if (!test || (!chars && head.kind !== "literal")) return null;
    tests.push(test);
    isWide = chars !== null && unitWidth(chars) !== "one";
    if (!isWide) offset += head.kind === "literal" ? head.text.length : 1;
  }
  const rest = [...(run ? [{ ...last, min: 0 }] : []), ...items.slice(length)];
  return [
    unless(all(...tests), scope.fail),
    isWide ? assign("pos", js`this.afterChar(pos + ${offset})`) : increase("pos", offset),
    ...scanSequence(scanner, { ...term, items: rest }, { ...scope, code: null, here: null }),
  ];
}
