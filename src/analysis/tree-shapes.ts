// What walking and printing need to know of a tree's nodes and plain objects.

import type { Analysis } from "./analyse.js";
import { reachable } from "./terms/graph.js";
import {
  childrenOf,
  isDoomed,
  termsOf,
  type Sequence,
  type Term,
  type TermOf,
} from "./terms/ir.js";
import { handedUp, labelsOf } from "./values/labels.js";
import { partsOf, type Values, type ValueType } from "./values/values.js";

/** The sequences that give a plain object. */
export function recordsOf({ used }: Analysis): Sequence[] {
  return termsOf(used)
    .filter((term) => term.kind === "sequence")
    .filter((sequence) => sequence.result.kind === "record" && !isDoomed(sequence));
}

/** The types of node whose children may stand in another order than that of their fields. */
export function findInterleaved(analysis: Analysis): string[] {
  const { values } = analysis;
  const holdsNodes = (bind: TermOf<"bind">): boolean =>
    bind.body.kind !== "compute" &&
    typesWithin(values, values.typeOf(bind)).some(({ kind }) => kind === "node" || kind === "code");
  const isMixed = (sequence: Sequence, order: string[]): boolean => {
    const ranksIn = (term: Term): number[] =>
      handedUp(term)
        .filter(({ binds }) => binds.some(holdsNodes))
        .map(({ name }) => order.indexOf(name));
    const mixes = (term: Term): boolean => {
      if (term.kind === "sequence" && term.ownsLabels && term !== sequence) return false;
      if (term.kind === "repeat" && ranksIn(term).length > 1) return true;
      const ranks = term.kind === "sequence" ? term.items.map(ranksIn) : [];
      const goesBack = (own: number[], index: number): boolean =>
        Math.min(...own) < Math.max(...ranks.slice(0, index).flat());
      return ranks.some(goesBack) || childrenOf(term).some(mixes);
    };
    return mixes(sequence);
  };
  const mixedRecords = recordsOf(analysis)
    .filter((record) => isMixed(record, namesOf(labelsOf(record))))
    .map(values.typeOf);
  // An action may put its nodes in any order.
  const mayBeMixed = (type: ValueType): boolean =>
    typesWithin(values, type).some((own) => own.kind === "code" || mixedRecords.includes(own));
  return [...values.nodes.values()]
    .filter(
      ({ fields, sequences }) =>
        sequences.some((sequence) => isMixed(sequence, namesOf(fields))) ||
        fields.some((field) => !field.isComputed && mayBeMixed(field.type)),
    )
    .map(({ name }) => name);
}

export function namesOf(named: { name: string }[]): string[] {
  return named.map(({ name }) => name);
}

/** A type and all those inside it, short of the fields of nodes. */
function typesWithin(values: Values, type: ValueType): ValueType[] {
  const inner = (part: ValueType): ValueType[] =>
    part.kind === "rule" ? [values.typeOf(part.rule.body)] : partsOf(part);
  return [...reachable([type], inner)];
}
