// Which values a term can be printed from, and what tells two ways of writing a node apart.

import type { Analysis } from "../analyse.js";
import { memoize } from "../terms/graph.js";
import { valueParts, type Sequence, type Term } from "../terms/ir.js";
import { isComputed, labelsOf } from "../values/labels.js";

/** What values that are no nodes are called. No node has a space in its name. */
export const [TEXT, LIST, OBJECT, NO_VALUE] = ["a text", "a list", "an object", "no value"];

/** A term that makes a value itself, as opposed to passing one on. */
export interface Maker {
  term: Term;
  /** The name of its node, or one of the four names above. */
  kind: string;
  /** Other text may stand before the value, as in `"do" @Block`. */
  isWrapped: boolean;
}

/** A test of one field that holds for all that a sequence makes. */
export type Guard =
  { field: string; texts: (string | null)[] } | { field: string; isFilled: boolean };

export class Kinds {
  /** Those that a term reaches without going round through brackets. */
  readonly direct = memoize((term: Term) => this.findMakers(term, false));
  readonly all = memoize((term: Term) => this.findMakers(term, true));
  private readonly guardsOf = memoize((sequence: Sequence) => this.findGuards(sequence));
  private readonly analysis: Analysis;
  private readonly detours: Set<Term>;

  constructor(analysis: Analysis, detours: Set<Term>) {
    this.analysis = analysis;
    this.detours = detours;
  }

  reachesDetour(term: Term): boolean {
    return this.all(term).hasDetour;
  }

  /** A test that `own` always passes and `other` never does; null if there is none. */
  guardBetween(own: Term, other: Term): Guard | null {
    if (!isNodeSequence(own) || !isNodeSequence(other)) return null;
    const excludes = (a: Guard, b: Guard): boolean =>
      "texts" in a
        ? "texts" in b && !a.texts.some((text) => b.texts.includes(text))
        : "isFilled" in b && a.isFilled !== b.isFilled;
    const others = this.guardsOf(other);
    const tells = (a: Guard): boolean => others.some((b) => a.field === b.field && excludes(a, b));
    return this.guardsOf(own).find(tells) ?? null;
  }

  private findMakers(root: Term, takesDetours: boolean): { makers: Maker[]; hasDetour: boolean } {
    const { canMatch } = this.analysis;
    const makers: Maker[] = [];
    let hasDetour = false;
    const seen = new Map<Term, boolean>();
    const pending = [{ term: root, isWrapped: false, types: null as string[] | null }];
    for (const { term, isWrapped, types } of pending) {
      const known = seen.get(term);
      if (known === true || known === isWrapped || !canMatch(term)) continue;
      seen.set(term, isWrapped);
      hasDetour ||= this.detours.has(term);
      if (this.detours.has(term) && !takesDetours) continue;
      const kind = kindMadeBy(term);
      if (kind !== null && (types?.includes(kind) ?? true)) makers.push({ term, kind, isWrapped });
      const isCall = (term.kind === "call" && !term.rule.isToken) || term.kind === "left";
      const parts = isCall ? [term.rule.body] : kind && kind !== NO_VALUE ? [] : valueParts(term);
      for (const part of parts) {
        pending.push({
          term: part,
          isWrapped: isWrapped || (term.kind === "sequence" && term.items[0] !== part),
          types: term.kind === "narrow" ? term.types : types,
        });
      }
    }
    return { makers, hasDetour };
  }

  private findGuards(sequence: Sequence): Guard[] {
    const { values } = this.analysis;
    const labels = labelsOf(sequence);
    const name = isNodeSequence(sequence) ? sequence.result.type : "";
    return (values.nodes.get(name)?.fields ?? []).flatMap(({ name: field, absent }): Guard[] => {
      const label = labels.find((own) => own.name === field);
      const empty = { field, isFilled: false };
      if (!label) return absent === "null" ? [empty, { field, texts: [null] }] : [empty];
      if (isComputed(label) || label.many) return [];
      const types = values.outermost(values.labelType(label));
      const texts = types.flatMap((type) =>
        type.kind === "literal" ? [type.text] : type.kind === "null" ? [null] : [],
      );
      const isFilled = types.every(({ kind }) => !["null", "array", "code"].includes(kind));
      return [
        ...(texts.length === types.length ? [{ field, texts: [...new Set(texts)] }] : []),
        ...(isFilled ? [{ field, isFilled }] : []),
      ];
    });
  }
}

export function isNodeSequence(term: Term): term is Sequence & { result: { kind: "node" } } {
  return term.kind === "sequence" && term.result.kind === "node";
}

/** Null for a term that only passes a value on. */
function kindMadeBy(term: Term): string | null {
  switch (term.kind) {
    case "sequence": {
      const { result } = term;
      if (result.kind === "node") return result.type;
      if (result.kind === "items") return result.indexes.length > 1 ? LIST : null;
      return result.kind === "record" ? OBJECT : TEXT;
    }
    case "repeat":
      return LIST;
    case "optional":
      return NO_VALUE;
    case "call":
      return term.rule.isToken ? TEXT : null;
    case "left":
      return null;
    default:
      return valueParts(term).length > 0 ? null : TEXT;
  }
}
