// Where in a tolerant parse's values an error node can turn up.

import { childrenOf, codeOf, termsOf, valueParts, type Rule, type Term } from "../terms/ir.js";
import { handedUp, labelsOf, type Label } from "./labels.js";
import { solve, type Property } from "../terms/properties.js";
import type { Values } from "./values.js";

export interface LabelBreakage {
  /** The label's value may be an error node. */
  whole: boolean;
  /** It may be an array with error nodes among its items. */
  items: boolean;
  /** There may be one further in. */
  deep: boolean;
}

export interface Breakage {
  mayBeError: Property;
  mayListErrors: Property;
  /** It may be a tuple, plain object or nested array with an error node in it. */
  hidesErrors: Property;
  breakageOf: (label: Label) => LabelBreakage;
}

export function findBreakage(rules: Rule[], hasMarks: boolean, values: Values): Breakage {
  if (!hasMarks) {
    const breakageOf = (): LabelBreakage => ({ whole: false, items: false, deep: false });
    return {
      mayBeError: () => false,
      mayListErrors: () => false,
      hidesErrors: () => false,
      breakageOf,
    };
  }
  const marked = markedBinds(rules);
  const readBy = (term: Term): Label[] => {
    const code = codeOf(term);
    if (["predicate", "repeat", "same"].includes(term.kind)) return [];
    // A label that is written again further on, even around the code, would lead back to it.
    const isEarlier = ({ at }: Term): boolean => at.end <= (code?.at.start ?? 0);
    return values
      .labelsReadBy(term)
      .map((label) => ({ ...label, binds: label.binds.filter(isEarlier) }));
  };
  const isBroken = (label: Label, holds: Property): boolean =>
    label.binds.some((bind) => marked.has(bind) || holds(bind));

  const passedOn = (term: Term): Term[] =>
    term.kind === "call" || term.kind === "left" ? [term.rule.body] : valueParts(term);

  // What can be reached inside a value, leaving out what user code is never shown.
  const holdsError = solve(rules, (term, holds) => {
    if (term.kind === "recover") return true;
    if (term.kind === "call" || term.kind === "left") return holds(term.rule.body);
    return term.kind !== "lookahead" && term.kind !== "text" && childrenOf(term).some(holds);
  });
  const isShallow = (term: Term): boolean =>
    term.kind === "sequence" && term.result.kind === "action";
  const holdsDeep = solve(rules, (term, holds) => {
    if (!holdsError(term)) return false;
    if (term.kind === "call" || term.kind === "left") return holds(term.rule.body);
    if (term.kind !== "sequence")
      return childrenOf(term).some(holds) || (term.kind === "repeat" && containsList(term.body));
    if (isShallow(term)) return readBy(term).some(({ binds }) => binds.some(holds));
    return passedOn(term).length > 0 ? passedOn(term).some(holds) : term.result.kind !== "text";
  });
  function containsList(term: Term): boolean {
    return (
      holdsError(term) &&
      (term.kind === "repeat" || (term.kind !== "sequence" && childrenOf(term).some(containsList)))
    );
  }

  const mayBeError = solve(rules, (term, holds) => {
    if (term.kind === "recover" || passedOn(term).some(holds)) return true;
    if (
      term.kind === "sequence" &&
      (term.result.kind === "node" || term.result.kind === "record")
    ) {
      return labelsOf(term).some(
        ({ many, binds }) =>
          !many && binds.some(({ body }) => body.kind === "compute" && holds(body)),
      );
    }
    return (
      term.kind !== "update" &&
      readBy(term).some(
        (label) => (!label.many && isBroken(label, holds)) || label.binds.some(holdsDeep),
      )
    );
  });
  const mayListErrors = solve(rules, (term, holds) =>
    term.kind === "repeat" ? mayBeError(term.body) : passedOn(term).some(holds),
  );

  const hidesErrors = solve(rules, (term, holds) => {
    const shows = (part: Term): boolean => mayBeError(part) || mayListErrors(part) || holds(part);
    if (term.kind === "repeat") return holds(term.body) || mayListErrors(term.body);
    if (term.kind !== "sequence") return passedOn(term).some(holds);
    // A node further in answers for its own fields.
    const { result, items } = term;
    if (result.kind === "record")
      return labelsOf(term).some(({ binds }) =>
        binds.some((bind) => marked.has(bind) || shows(bind)),
      );
    if (result.kind === "items" && result.indexes.length > 1)
      return items.some((item, index) => result.indexes.includes(index) && shows(item));
    return passedOn(term).some(holds);
  });

  const breakageOf = (label: Label): LabelBreakage => {
    const deep = label.binds.some(holdsDeep);
    if (label.many)
      return {
        whole: false,
        items: isBroken(label, mayBeError),
        deep: deep || label.binds.some(mayListErrors),
      };
    return { whole: isBroken(label, mayBeError), items: label.binds.some(mayListErrors), deep };
  };
  return { mayBeError, mayListErrors, hidesErrors, breakageOf };
}

/** Labels that a %recover hands up, and that so take its error node. */
function markedBinds(rules: Rule[]): Set<Term> {
  const marks = termsOf(rules).filter(({ kind }) => kind === "recover");
  return new Set(marks.flatMap(handedUp).flatMap(({ binds }) => binds));
}
