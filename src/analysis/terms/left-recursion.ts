// Rewrites left-recursive rules as an operand and levels of operators. A cycle that has no such
// reading is marked to grow its result in place.

import type { SequenceExpression } from "../../grammar/model.js";
import { cycles, inverseOf, memoize, reachable } from "./graph.js";
import { addLayout, layoutOf } from "./hints.js";
import {
  bareSequence,
  calleesOf,
  callTo,
  childrenOf,
  choiceOf,
  type Operator,
  type Rule,
  type Term,
  type TermOf,
} from "./ir.js";
import { describedAs, type Lowering } from "./lower.js";
import { findEmptyMatches, leftCallees, type Property } from "./properties.js";
import { keepsLabels, soleElement } from "./shapes.js";

type LoweringOf = (rule: Rule) => Lowering;

interface Form {
  body: Term;
  grouping: Operator["grouping"];
  /** The rules that it came through, outermost first. */
  via: Rule[];
}

export function resolveLeftRecursion(rules: Rule[], loweringOf: LoweringOf): void {
  const canBeEmpty = findEmptyMatches(rules);
  // Finding the cycles asks about every rule, so the answers are from before any rewriting.
  const calledFirst = memoize((rule: Rule) => leftCallees(rule.body, canBeEmpty));
  const callersOf = inverseOf(rules, ({ body }) => calleesOf(body));

  for (const cycle of new Set(cycles(rules, calledFirst).values())) {
    const members = rules.filter((rule) => cycle.has(rule));
    const climbs = members.some((leader) => !leader.isToken && climb(leader, cycle));
    if (!climbs) for (const rule of members) rule.grows = true;
  }

  function climb(leader: Rule, cycle: Set<Rule>): boolean {
    const beyond = (rule: Rule): Rule[] => (rule === leader ? [] : calledFirst(rule));
    const loopsAlone = (rule: Rule): boolean => reachable(calledFirst(rule), beyond).has(rule);
    const levels = levelsOf(leader, [], loweringOf, loopsAlone);
    const forms = levels.flat();
    const inCycle = (term: Term): boolean =>
      leftCallees(term, canBeEmpty).some((rule) => cycle.has(rule));
    const isOperator = ({ body }: Form): boolean => opensWith(body, leader);
    const isSound = (form: Form): boolean => {
      const rest =
        isOperator(form) && form.body.kind === "sequence" ? form.body.items.slice(1) : [form.body];
      const body = bareSequence(rest, form.body.at);
      return !canBeEmpty(body) && (isOperator(form) || !inCycle(body));
    };
    if (!forms.every(isSound) || forms.every(isOperator)) return false;

    const absorbed = [...new Set(forms.flatMap(({ via }) => via))];
    const insiders = new Set([leader, ...absorbed]);
    const narrowed = new Map<Rule, string[]>();
    for (const rule of cycle) {
      if (rule === leader) continue;
      const types = forms
        .filter(({ via }) => via.includes(rule))
        .map(({ body }) => nodeTypeOf(body));
      const isCalled =
        forms.some(({ body }) => calleesOf(body).includes(rule)) ||
        callersOf(rule).some((caller) => !insiders.has(caller));
      if (!insiders.has(rule) || (isCalled && types.includes(null))) return false;
      if (!types.includes(null)) narrowed.set(rule, [...new Set(types as string[])]);
    }

    const { at } = leader.definition.body;
    for (const rule of cycle) {
      if (rule === leader) continue;
      // Its own alternatives could never match: the leader would have taken their ends already.
      const types = narrowed.get(rule);
      const call = callTo(leader, at);
      rule.body = describedAs(rule, types ? { kind: "narrow", body: call, types, at } : call);
    }
    leader.absorbed = absorbed;
    leader.body = describedAs(leader, climbOf(leader, levels));
    return true;
  }
}

/**
 * The alternatives of the last rule on `path` (or of the leader), tightest level first. A rule that
 * `loopsAlone` has levels of its own, and stays a call.
 */
function levelsOf(
  leader: Rule,
  path: Rule[],
  loweringOf: LoweringOf,
  loopsAlone: (rule: Rule) => boolean,
): Form[][] {
  const rule = path.at(-1) ?? leader;
  return rule.definition.body.alternatives.flatMap((alternative) =>
    levelsOfAlternative(alternative),
  );

  function levelsOfAlternative(alternative: SequenceExpression, isGrouped = false): Form[][] {
    const body = loweringOf(rule).alternative(alternative, isGrouped);
    const whole = [[{ body, grouping: groupingOf(alternative), via: path }]];
    const isRecursive = (form: Form): boolean =>
      opensWith(form.body, leader) || closingCall(form.body, leader) !== null;
    const isReference = body.kind === "call" && soleElement(alternative)?.kind === "reference";
    const hinted = (forms: Form[]): Form[] => {
      for (const form of forms) addLayout(form.body, layoutOf(alternative.elements[0]?.hints));
      return forms;
    };
    if (isReference && !body.rule.isToken && body.rule !== leader && !loopsAlone(body.rule)) {
      const levels = levelsOf(leader, [...path, body.rule], loweringOf, loopsAlone);
      return levels.flat().some(isRecursive) ? levels.map(hinted) : whole;
    }
    const level = groupedAlternatives(alternative)
      .flatMap((inner) => levelsOfAlternative(inner, true))
      .flat();
    return level.some(isRecursive) ? [hinted(level)] : whole;
  }
}

/** The alternatives of a parenthesised choice, each with what is written after the parentheses. */
function groupedAlternatives(outer: SequenceExpression): SequenceExpression[] {
  const [group, ...others] = outer.elements;
  if (group?.kind !== "group" || others.length > 0) return [];
  const { alternatives } = group.body;
  if (keepsLabels(outer) && alternatives.some(keepsLabels)) return [];
  return alternatives.map((inner) => ({
    ...inner,
    right: inner.right || (outer.right && !inner.nonassoc),
    nonassoc: inner.nonassoc || (outer.nonassoc && !inner.right),
    action: inner.action ?? outer.action,
    node: inner.node ?? outer.node,
  }));
}

function groupingOf({ right, nonassoc }: SequenceExpression): Operator["grouping"] {
  return right ? "right" : nonassoc ? "none" : "left";
}

function climbOf(leader: Rule, levels: Form[][]): Term {
  const { at } = leader.definition.body;
  const ranked = levels.filter((forms) =>
    forms.some(({ body }) => opensWith(body, leader) || closingCall(body, leader)),
  );
  const operands: Term[] = [];
  const operators: Operator[] = [];
  for (const forms of levels) {
    const level = ranked.length - ranked.indexOf(forms);
    for (const { body, grouping, via } of forms) {
      const closing = closingCall(body, leader);
      if (closing) closing.minLevel = grouping === "right" ? level : level + 1;
      if (body.kind === "sequence" && opensWith(body, leader)) {
        const first = body.items[0] as Term;
        const call = asCallTo(first, leader) as TermOf<"call">;
        const { minLevel: _level, silent: _silent, ...notes } = call;
        const left: Term = { ...notes, kind: "left", at: first.at };
        body.items[0] = first.kind === "bind" ? { ...first, body: left } : left;
        operators.push({ level, grouping, body });
      } else {
        operands.push(via.reduceRight((inner, rule) => describedAs(rule, inner), body));
      }
    }
  }
  return { kind: "climb", operand: choiceOf(operands, at), operators, at };
}

/**
 * A token's body as it must be tried while it grows. An alternative that extends the token goes
 * first, wherever it is written, since one that does not would match again in its place.
 */
export function extensionsFirst(token: Rule, canBeEmpty: Property): Term {
  const { body } = token;
  if (body.kind !== "choice") return body;
  const isExtension = (form: Term): boolean =>
    opensWith(form, token) && !childrenOf(form).slice(1).every(canBeEmpty);
  const isSeed = (form: Term): boolean =>
    !canBeEmpty(form) && !leftCallees(form, canBeEmpty).some(({ grows }) => grows);
  const extensions = body.alternatives.filter(isExtension);
  const others = body.alternatives.filter((form) => !isExtension(form));
  const isPlain = extensions.length > 0 && others.every(isSeed);
  return isPlain ? { ...body, alternatives: [...extensions, ...others] } : body;
}

function opensWith(form: Term, leader: Rule): boolean {
  return form.kind === "sequence" && asCallTo(form.items[0], leader) !== null;
}

function closingCall(form: Term, leader: Rule): TermOf<"call"> | null {
  if (form.kind !== "sequence") return null;
  const isCode = (item: Term): boolean =>
    item.kind === "bind"
      ? item.body.kind === "compute"
      : item.kind === "predicate" || item.kind === "update";
  const last = form.items.findLastIndex((item) => !isCode(item));
  return last > 0 ? asCallTo(form.items[last], leader) : null;
}

function asCallTo(item: Term | undefined, rule: Rule): TermOf<"call"> | null {
  const term = item?.kind === "bind" ? item.body : item;
  return term?.kind === "call" && term.rule === rule ? term : null;
}

function nodeTypeOf(form: Term): string | null {
  const body = form.kind === "call" ? form.rule.body : form;
  return body.kind === "sequence" && body.result.kind === "node" ? body.result.type : null;
}
