// Choices: a `switch` on the next literal where that can tell, and then a test for each other way.

import type { Decision } from "../../analysis/plan/decisions.js";
import type { Dispatch } from "../../analysis/plan/dispatch.js";
import type { Term, TermOf } from "../../analysis/terms/ir.js";
import { js, verbatim } from "../code/code.js";
import { block, leave, run, when, type Statement } from "../code/statements.js";
import { stringLiteral } from "../code/text.js";
import { entryOf, operatorsAskedFirst, writeAttempt, type EntryOptions } from "./entries.js";
import { branching, deliverCall, endsMethod, isWanted, nestedScope } from "./scope.js";
import type { Destination, Scope, Writer } from "./scope.js";

type Choice = TermOf<"choice">;

export function writeChoice(
  writer: Writer,
  choice: Choice,
  outer: Destination,
  scope: Scope,
): Statement[] {
  const { decisions, dispatches } = writer.context.plan;
  const whole = dispatches.get(choice);
  if (whole?.triedWhole === choice) return writeTriedCases(writer, whole, outer, scope);
  const [declaration, destination] = branching(outer);
  const dispatch = endsMethod(destination) ? dispatches.get(choice) : undefined;
  const cased = new Set(dispatch?.cases.flatMap(({ alternatives }) => alternatives));
  const last = choice.alternatives.at(-1) as Term;
  // An operator's level is checked before its method is called, so the last one needs a test too,
  // unless the loop has already found that one of them comes.
  const loop =
    decisions.get(choice)?.site.owner.kind === "climb" ? decisions.get(choice) : undefined;
  const isLastSure = loop !== undefined && operatorsAskedFirst(writer, loop) !== null;
  const lastOperator = isLastSure ? undefined : loop?.last;
  const failure = deliverCall(destination, js`this.fail()`);

  const chosen = block("choice", (chosenWay) => {
    const way = (
      term: Term,
      options: Omit<EntryOptions, "isWanted">,
      inner = scope,
    ): Statement[] => {
      const decision = decisions.get(term) ?? (options.isImplied ? undefined : lastOperator);
      const known = isLastSure && term === last ? (loop.last?.conditions ?? []) : [];
      const done = new Set([...inner.done, ...known]);
      if (!decision || decision.site.owner !== choice)
        return writer.write(term, destination, { ...nestedScope(inner), done });
      return writeWay(writer, decision, destination, inner, options, [leave(chosenWay)]);
    };
    const switching = (): Statement[] => {
      if (dispatch?.triedWhole)
        return writeAttempt(writer, dispatch.triedWhole, destination, scope, {
          matched: [leave(chosenWay)],
        });
      return dispatch
        ? writeCases(dispatch, (term, inner) => way(term, { isImplied: true }, inner), scope)
        : [];
    };
    const others = choice.alternatives.filter((term) => !cased.has(term));
    return [
      ...switching(),
      ...others.flatMap((term) => way(term, { chars: dispatch?.byChar.get(term) })),
      ...(cased.has(last) || lastOperator ? failure : []),
    ];
  });
  const names = writer.context.plan.isSilent ? null : dispatch?.expected;
  const expected = names && (writer.context.constants.expected(names, writer.hint) || "[]");
  return [...declaration, ...(expected ? [run(js`this.expecting(${expected})`)] : []), chosen];
}

function writeCases(
  { cases }: Dispatch,
  write: (term: Term, scope: Scope) => Statement[],
  outer: Scope,
): Statement[] {
  const written = cases.map(({ texts, alternatives }) => {
    const scope = nestedScope(outer);
    return {
      values: texts.map((text) => verbatim(stringLiteral(text))),
      body: alternatives.flatMap((term) => write(term, scope)),
    };
  });
  return written.length > 0 ? [{ kind: "switch", subject: js`this.peek()`, cases: written }] : [];
}

/** The `switch` of a choice, inside the one attempt that serves for the last alternative of each case. */
export function writeTriedCases(
  writer: Writer,
  dispatch: Dispatch,
  destination: Destination,
  scope: Scope,
): Statement[] {
  const lasts = new Set(dispatch.cases.map(({ alternatives }) => alternatives.at(-1)));
  const write = (term: Term, inner: Scope): Statement[] => {
    const decision = writer.context.plan.decisions.get(term);
    if (!decision || lasts.has(term)) return writer.write(term, destination, inner);
    return writeWay(writer, decision, destination, inner, { isImplied: true }, []);
  };
  return [...writeCases(dispatch, write, scope), ...deliverCall(destination, js`this.fail()`)];
}

/** Goes into one alternative if it is the one that comes, and then on with `matched`. */
export function writeWay(
  writer: Writer,
  decision: Decision,
  destination: Destination,
  outer: Scope,
  options: Omit<EntryOptions, "isWanted">,
  matched: Statement[],
): Statement[] {
  const { before, test, scope } = entryOf(writer, decision, outer, {
    ...options,
    isWanted: isWanted(destination),
  });
  const { term } = decision.site;
  const body =
    decision.way.kind === "attempt"
      ? writeAttempt(writer, term, destination, scope, { matched })
      : [...writer.write(term, destination, scope), ...matched];
  return [...before, when(test, body)];
}

/** The choice of a loop or option, which goes on with `otherwise` if no alternative comes. */
export function writeOpenChoice(
  writer: Writer,
  { site, last }: Decision,
  destination: Destination,
  scope: Scope,
  otherwise: Statement[],
): Statement {
  const { decisions } = writer.context.plan;
  const ways = (site.term as Choice).alternatives.flatMap(
    (term) => decisions.get(term) ?? last ?? [],
  );
  return block("choice", (done) => [
    ...ways.flatMap((way) => writeWay(writer, way, destination, scope, {}, [leave(done)])),
    ...otherwise,
  ]);
}
