import type { SyntaxNode } from "../support/nodes.js";
import { messageOf } from "../support/run.js";
import type { Mutant } from "./mutants.js";
import type { Recoverer } from "./parsers.js";

export const OUTCOMES = [
  "clean",
  "lost nodes",
  "extra errors",
  "extra errors, lost nodes",
  "no error",
  "threw",
  "refused the original",
] as const;
export type Outcome = (typeof OUTCOMES)[number];

export interface Judgement {
  mutant: Mutant;
  outcome: Outcome;
  errors: string[];
  /** With the spans that they should have in the mutant. */
  lost: SyntaxNode[];
}

/**
 * A mutant is clean when it gives exactly one error, and every node of the original that lies
 * wholly off the damaged line is in its tree with the same type and span, shifted by the edit.
 */
export function judge(parser: Recoverer, mutant: Mutant): Judgement {
  try {
    const before = parser.recover(mutant.original);
    if (before.errors.length > 0) {
      return { mutant, outcome: "refused the original", errors: before.errors, lost: [] };
    }
    const { errors, nodes } = parser.recover(mutant.text);
    const kept = new Set(nodes.map(describeNode));
    const lost = undamaged(before.nodes, mutant).filter((node) => !kept.has(describeNode(node)));
    return { mutant, outcome: outcomeOf(errors.length, lost.length), errors, lost };
  } catch (error) {
    return { mutant, outcome: "threw", errors: [messageOf(error)], lost: [] };
  }
}

export function describeNode({ type, start, end }: SyntaxNode): string {
  return `${type} ${start}-${end}`;
}

/** The line or lines that an edit of `length` characters touches, without the last line break. */
export function lineAround(
  text: string,
  offset: number,
  length: number,
): { start: number; end: number } {
  const lineBreak = text.indexOf("\n", offset + length);
  return {
    start: text.slice(0, offset).lastIndexOf("\n") + 1,
    end: lineBreak < 0 ? text.length : lineBreak,
  };
}

function undamaged(nodes: readonly SyntaxNode[], mutant: Mutant): SyntaxNode[] {
  const line = lineAround(mutant.original, mutant.offset, mutant.removed.length);
  const shift = mutant.inserted.length - mutant.removed.length;
  return nodes.flatMap(({ type, start, end }) => {
    if (start < line.start && end <= line.start) return { type, start, end };
    return start > line.end ? { type, start: start + shift, end: end + shift } : [];
  });
}

function outcomeOf(errors: number, lost: number): Outcome {
  if (errors === 0) return "no error";
  if (errors === 1) return lost === 0 ? "clean" : "lost nodes";
  return lost === 0 ? "extra errors" : "extra errors, lost nodes";
}
