import type { SyntaxNode } from "../support/nodes.js";
import { messageOf } from "../support/run.js";
import type { Mutant } from "./mutants.js";
import type { Recovered, Recoverer } from "./parsers.js";

export interface Judgement {
  mutant: Mutant;
  outcome: "clean" | "lost nodes" | "extra errors" | "no error" | "threw";
  /** The first error is shown on the damaged line. */
  isOnLine: boolean;
  errors: string[];
  /** With the spans that they should have in the mutant. */
  lost: SyntaxNode[];
}

/** Leaves out the mutants of a file that the parser refuses as it is. */
export function judgeAll(parser: Recoverer, mutants: readonly Mutant[]): Judgement[] {
  return [...new Set(mutants.map(({ file }) => file))].flatMap((file) => {
    const original = parser.recover(file.text);
    const own = original.errors.length > 0 ? [] : mutants.filter((mutant) => mutant.file === file);
    return own.map((mutant) => judge(parser, mutant, original));
  });
}

/**
 * A mutant is clean when it gives exactly one error, and every node of the original that lies
 * wholly off the damaged line is in its tree with the same type and span, shifted by the edit.
 */
function judge(parser: Recoverer, mutant: Mutant, original: Recovered): Judgement {
  try {
    const { errors, nodes } = parser.recover(mutant.text);
    const kept = new Set(nodes.map(describeNode));
    const lost = undamaged(original.nodes, mutant).filter((node) => !kept.has(describeNode(node)));
    const line = lineAround(mutant.text, mutant.offset, mutant.inserted.length);
    const shownAt = errors[0]?.shownAt ?? -1;
    return {
      mutant,
      outcome: outcomeOf(errors.length, lost.length),
      isOnLine: shownAt >= line.start && shownAt <= line.end,
      errors: errors.map(({ text }) => text),
      lost,
    };
  } catch (error) {
    return { mutant, outcome: "threw", isOnLine: false, errors: [messageOf(error)], lost: [] };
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
  const line = lineAround(mutant.file.text, mutant.offset, mutant.removed.length);
  const shift = mutant.inserted.length - mutant.removed.length;
  return nodes.flatMap(({ type, start, end }) => {
    if (start < line.start && end <= line.start) return { type, start, end };
    return start > line.end ? { type, start: start + shift, end: end + shift } : [];
  });
}

function outcomeOf(errors: number, lost: number): Judgement["outcome"] {
  if (errors !== 1) return errors === 0 ? "no error" : "extra errors";
  return lost === 0 ? "clean" : "lost nodes";
}
