// Lookaheads, predicates and `-` inside a token.

import { isComparable, type Term, type TermOf } from "../../analysis/terms/ir.js";
import { overlaps } from "../../grammar/char-set.js";
import { js } from "../code/code.js";
import { all, ALWAYS, any, compare, not, truthy, type Condition } from "../code/conditions.js";
import { assign, constant, unless, when, type Statement } from "../code/statements.js";
import { isAmongLiterals } from "./calls.js";
import { userCodeIn } from "./labels.js";
import { failure, sees, type Scanner, type ScanScope } from "./scanner.js";

export function scanAssertion(
  scanner: Scanner,
  term: TermOf<"end" | "lookahead" | "predicate">,
  scope: ScanScope,
): Statement[] {
  const failing = failure(scanner, term, scope);
  if (term.kind === "end") return [when(compare("pos", "!==", js`this.source.length`), failing)];
  if (term.kind === "lookahead") {
    const matches =
      sees(scanner, term.body, scope.code) ??
      compare(scanner.ahead(term.body, "lookahead", scope), "!==", js`NO_MATCH`);
    return [when(term.negated ? matches : not(matches), failing)];
  }
  const before: Statement[] = [];
  const holds = userCodeIn(scanner, scope, before).condition(term, term.negated);
  return [...before, unless(holds, failing)];
}

export function scanExcept(
  scanner: Scanner,
  term: TermOf<"except">,
  scope: ScanScope,
): Statement[] {
  const { context, hint } = scanner;
  const { openings, canBeEmpty } = context.analysis;
  const start = scope.here ?? scope.locals.claim("textStart");
  const alwaysRuns = (part: Term): boolean => canBeEmpty(part) || openings.hasEffects(part);
  const mayApply = (part: Term): boolean =>
    alwaysRuns(part) || overlaps(openings.first(part).chars, openings.first(term.body).chars);
  const others = term.excluded.filter((part) => !isComparable(part) && mayApply(part));
  const opens = (part: Term): Condition =>
    alwaysRuns(part)
      ? ALWAYS
      : context.constants.unitTest(openings.first(part).chars, js`this.codeAt(${start})`, [
          `${hint} exception start`,
        ]);
  const end = others.length > 0 ? scope.locals.claim("end", "textEnd") : "pos";
  const covers = (part: Term): Condition =>
    all(
      opens(part),
      truthy(
        js`this.within(${end}, () => ${scanner.ahead(part, "exception", scope, start)} === ${end})`,
      ),
    );
  const isExcluded = any(
    isAmongLiterals(context, term.excluded, [start, "pos"], hint),
    ...others.map(covers),
  );
  const failing = failure(scanner, term, scope);
  const restoring = failing[0]?.kind === "return" ? failing : [assign("pos", start), ...failing];
  return [
    ...(scope.here ? [] : [constant(start, "pos")]),
    ...scanner.write(term.body, {
      ...scope,
      here: start,
      hard: null,
      fail: restoring,
      isLast: false,
    }),
    ...(end === "pos" ? [] : [constant(end, "pos")]),
    when(isExcluded, restoring),
  ];
}
