// Which labels a sequence has, and which of them each piece of user code can see.

import { groupsOf, memoize } from "../terms/graph.js";
import { childrenOf, codeOf, type Sequence, type Term, type TermOf } from "../terms/ir.js";

export interface Label {
  name: string;
  /** Collects an array of everything that it matched. */
  many: boolean;
  /** May be left unbound. */
  optional: boolean;
  binds: TermOf<"bind">[];
}

/** A label as the user code inside `owner` sees it. */
export interface VisibleLabel extends Label {
  owner: Sequence;
}

/** The labels that a term offers to the sequence that holds it, in order of appearance. */
export function handedUp(term: Term): Label[] {
  switch (term.kind) {
    case "bind":
      return inTurn([
        [{ name: term.name, many: false, optional: false, binds: [term] }],
        handedUp(term.body),
      ]);
    case "sequence":
      return term.ownsLabels ? [] : inTurn(term.items.map(handedUp));
    case "choice":
      return eitherOf(term.alternatives.map(handedUp));
    case "optional":
      return handedUp(term.body).map((label) => ({ ...label, optional: true }));
    case "repeat":
      return inTurn(childrenOf(term).map(handedUp)).map((label) => ({ ...label, many: true }));
    case "described":
    case "recover":
    case "except":
    case "noted":
      return handedUp(term.body);
    default:
      return [];
  }
}

export function labelsOf(sequence: Sequence): Label[] {
  return inTurn(sequence.items.map(handedUp));
}

export function isComputed({ binds }: Label): boolean {
  return binds.every(({ body }) => body.kind === "compute");
}

/** For each term with user code inside `body`, the labels in scope there. */
export function findVisibleLabels(body: Term): Map<Term, Map<string, VisibleLabel>> {
  const found = new Map<Term, Map<string, VisibleLabel>>();
  const labelsIn = memoize(labelsOf);
  const visit = (term: Term, outer: Map<string, VisibleLabel>): void => {
    let visible = outer;
    for (const child of childrenOf(term)) {
      visit(child, visible);
      const names = term.kind === "sequence" ? handedUp(child).map(({ name }) => name) : [];
      if (term.kind !== "sequence" || names.length === 0) continue;
      const bound = labelsIn(term).filter(({ name }) => names.includes(name));
      visible = new Map([
        ...visible,
        ...bound.map((label) => [label.name, { ...label, owner: term }] as const),
      ]);
    }
    if (codeOf(term)) found.set(term, visible);
  };
  visit(body, new Map());
  return found;
}

function inTurn(parts: Label[][]): Label[] {
  return grouped(parts).map(([first, ...later]) => {
    if (later.length === 0) return first;
    return { ...first, many: true, binds: [first, ...later].flatMap(({ binds }) => binds) };
  });
}

function eitherOf(parts: Label[][]): Label[] {
  return grouped(parts).map((labels) => ({
    name: labels[0].name,
    many: labels.some(({ many }) => many),
    optional: labels.length < parts.length || labels.some(({ optional }) => optional),
    binds: labels.flatMap(({ binds }) => binds),
  }));
}

function grouped(parts: Label[][]): [Label, ...Label[]][] {
  return [...groupsOf(parts.flat().map((label) => [label.name, label])).values()];
}
