// Turns all left recursion into the plain kind, `A = A x | y`, and holds that as `y x*`.

import type { SourceFile } from "../../../grammar/source.js";
import { Unconvertible } from "../../output.js";
import { cycles, type Grammar } from "../grammar.js";
import * as model from "../model.js";
import type { Expression, ExpressionOf, Rule } from "../model.js";
import type { NonEmpty } from "./non-empty.js";

/** Writing rules out in each other can double a grammar at each step. */
const MAX_PARTS = 20_000;

/** The parts of a body that has `recursiveSlots`. */
export function growthOf({ body }: Rule): {
  bases: Expression[];
  loop: ExpressionOf<"repeat">;
  tails: Expression[];
} {
  const [first, loop] = model.itemsOf(body) as [Expression, ExpressionOf<"repeat">];
  return { bases: model.alternativesOf(first), loop, tails: model.alternativesOf(loop.body) };
}

/** It may add rules, and leave others without a caller. */
export function rewriteLeftRecursion(grammar: Grammar, nonEmpty: NonEmpty, file: SourceFile): void {
  let parts = 0;
  const refuse = ({ name, at }: Rule): never => {
    const message = `The left recursion of "${name}" is too tangled to convert; write it as a repetition`;
    throw new Unconvertible({ file, ...at }, message);
  };

  for (;;) {
    const found = new Set(cycles(grammar.rules, ({ body }) => grammar.leftCalls(body)).values());
    if (found.size === 0) return;
    for (const cycle of found) untangle(cycle);
    grammar.refresh();
  }

  function untangle(cycle: Set<Rule>): void {
    const size = grammar.byName.size;
    for (const rule of cycle) {
      const alternatives = model.alternativesOf(rule.body);
      delete rule.recursiveSlots;
      rule.body = {
        kind: "choice",
        alternatives: alternatives.flatMap((own) => withNotes(exposed(own, cycle, rule), own)),
      };
    }
    // New rules may have joined the cycle, which is then found anew.
    if (grammar.byName.size > size) return;
    const members = grammar.rules.filter((rule) => cycle.has(rule));
    const callsOf = (rule: Rule): number =>
      grammar.rules.flatMap(({ body }) => grammar.calledIn(body)).filter((own) => own === rule)
        .length;
    // The rule that is called least is written out in the others.
    const [leaving] =
      members.length > 1 ? members.toSorted((a, b) => callsOf(a) - callsOf(b)) : members;
    if (!leaving) return;
    if (grammar.leftCalls(leaving.body).includes(leaving)) roll(leaving);
    for (const rule of members) if (rule !== leaving) inline(leaving, rule);
  }

  /** The same texts, as alternatives that reach the cycle on the left only by their first item. */
  function exposed(part: Expression, cycle: Set<Rule>, rule: Rule): Expression[] {
    const reaches = (own: Expression): boolean => grammar.leftCalls(own).some((r) => cycle.has(r));
    if (!reaches(part)) return [part];
    const [first = part, ...rest] = model.itemsOf(part);
    parts += rest.length + 1;
    if (parts > MAX_PARTS) refuse(rule);
    const before = (heads: Expression[]): Expression[] =>
      heads.flatMap((head) => exposed(model.copyOf(model.joined(head, ...rest)), cycle, rule));
    const nothing = model.literal("");
    if (first.kind === "sequence" || first.kind === "choice")
      return before(model.alternativesOf(first));
    if (first.kind === "repeat" && reaches(first)) {
      const { body, min, max } = first;
      const more = model.repeat(body, Math.max(0, min - 1), max - 1);
      const heads = grammar.canBeEmpty(body) ? nonEmpty.of(body) : [body];
      const none = grammar.canBeEmpty(first) ? [nothing] : [];
      return before([...heads.map((head) => model.joined(head, more)), ...none]);
    }
    if (first.kind !== "reference" && reaches(first)) refuse(rule);
    if (!grammar.canBeEmpty(first) || !reaches(model.sequence(rest))) return [part];
    return before([...nonEmpty.of(first), nothing]);
  }

  function restAfter(rule: Rule, alternative: Expression): Expression | null {
    const [first, ...rest] = model.itemsOf(alternative);
    return first?.kind === "reference" && first.name === rule.name ? model.sequence(rest) : null;
  }

  function roll(rule: Rule): void {
    const [bases, tails, slots]: [Expression[], Expression[], boolean[]] = [[], [], []];
    for (const alternative of model.alternativesOf(rule.body)) {
      const rest = restAfter(rule, alternative);
      const own = rest ? withNotes(nonEmpty.of(rest), alternative) : [alternative];
      for (const part of own) {
        (rest ? tails : bases).push(alternative.node ? { ...part, node: alternative.node } : part);
        slots.push(rest !== null);
      }
    }
    rule.body = { kind: "choice", alternatives: bases };
    if (tails.length === 0) return;
    const loop = model.repeat({ kind: "choice", alternatives: tails }, 0, Infinity);
    rule.body = { kind: "sequence", items: [rule.body, loop] };
    rule.recursiveSlots = slots;
  }

  function inline(callee: Rule, caller: Rule): void {
    const alternatives = model.alternativesOf(caller.body).flatMap((alternative) => {
      const rest = restAfter(callee, alternative);
      if (!rest) return [alternative];
      const written = model.alternativesOf(callee.body).map((own) => {
        const node = model.isEmptyText(rest) ? (own.node ?? callee.name) : alternative.node;
        const part = model.copyOf(model.joined(own, rest));
        parts += model.partsIn(part).length;
        return { ...part, ...(node && { node }), ...(own.notes && { notes: own.notes }) };
      });
      return withNotes(written, alternative);
    });
    caller.body = { kind: "choice", alternatives };
  }
}

/** The parts that take the place of `original`, the first of them with its comments. */
function withNotes(parts: Expression[], { notes }: Expression): Expression[] {
  return parts.map((part, index) => (index === 0 && notes ? { ...part, notes } : part));
}
