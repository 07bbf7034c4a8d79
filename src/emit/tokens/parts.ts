// The parts of a token that get a scanner of their own, and what those are called.

import { type Term } from "../../analysis/terms/ir.js";
import { pascalCase, subjectOf } from "../../analysis/terms/words.js";
import type { ModuleContext } from "../context.js";
import { partComment } from "../code/quoting.js";
import { labelledIn } from "../code/render.js";
import type { Statement, Target } from "../code/statements.js";
import { hasLabelsOrCode } from "./labels.js";

/** The parts of one scanner that would need a labelled jump if they were written in place. */
export class Outline {
  private readonly outlined = new Set<Term>();
  private readonly tried = new Map<Target, Term>();

  has(part: Term): boolean {
    return this.outlined.has(part);
  }

  /** Says which part a block or loop tries. */
  note(target: Target, part: Term): void {
    this.tried.set(target, part);
  }

  /** Adds parts that have a label in this draft of the scanner for `whole`, and tells if any has. */
  grow(draft: Statement[], whole: Term): boolean {
    const parts = labelledIn(draft)
      .flatMap((target) => this.tried.get(target) ?? [])
      // User code stays in its rule's method, by which an exception is traced to the grammar.
      .filter((part) => part !== whole && !this.has(part) && !hasLabelsOrCode(part));
    // Alternatives go first, since their choice may then need no label either.
    const others = parts.filter(({ kind }) => kind !== "choice");
    for (const part of others.length > 0 ? others : parts) this.outlined.add(part);
    return parts.length > 0;
  }
}

/** `role` is "part", or a word such as "lookahead". The scanner's constants are named after `hint`. */
export function describePart(
  { names, analysis }: ModuleContext,
  term: Term,
  owner: string,
  role: string,
): { name: string; comment: string; hint: string } {
  const isPart = role === "part";
  const subject = subjectOf(term) ?? "part";
  const hint = isPart ? owner : `${owner} ${role}`;
  const candidates = isPart
    ? [`${hint} ${subject}`, `${hint} part`, `${hint} other part`]
    : [hint, `${hint} ${subject}`];
  const lead = isPart ? `A part of ${owner}` : `The ${role} in ${owner}`;
  return {
    name: names.members.claim(...candidates.map((words) => `scan${pascalCase(words)}`)),
    comment: partComment(analysis.program.grammar, term, lead),
    hint,
  };
}
