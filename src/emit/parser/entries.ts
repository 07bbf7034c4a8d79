// The condition under which a parser goes into an alternative, an option or a round of a loop.

import type { Start } from "../../analysis/facts/starts.js";
import type { Decision } from "../../analysis/plan/decisions.js";
import { itemsOf } from "../../analysis/plan/items.js";
import {
  childrenOf,
  codeOf,
  isGiven,
  termsIn,
  unwrap,
  written,
  type Term,
} from "../../analysis/terms/ir.js";
import { bindsKeptAsText, textKeyOf } from "../../analysis/values/echoes.js";
import { leading } from "../../analysis/terms/properties.js";
import { handedUp } from "../../analysis/values/labels.js";
import { camelCase, subjectOf } from "../../analysis/terms/words.js";
import type { CharSet } from "../../grammar/char-set.js";
import { js } from "../code/code.js";
import {
  all,
  ALWAYS,
  any,
  attempted,
  compare,
  constantOf,
  not,
  truthy,
  type Condition,
} from "../code/conditions.js";
import { constant, when, type Statement } from "../code/statements.js";
import { stringLiteral } from "../code/text.js";
import { labelRollback, userCodeAt } from "./labels.js";
import { nodesOf } from "./part-names.js";
import {
  branching,
  deliver,
  DISCARD,
  intoSlot,
  isWanted,
  variableFor,
  type Destination,
  type Scope,
  type Writer,
} from "./scope.js";
import { eating, isConstant, literalCall, terminalsOf } from "./terminals.js";
import { aheadCondition, charCondition, startCondition } from "./tests.js";

export interface Entry {
  /** What user code in the test needs to have run. */
  before: Statement[];
  test: Condition;
  /** The scope in which to write what the test lets in. */
  scope: Scope;
}

export interface EntryOptions {
  isWanted: boolean;
  /** A `case` has shown that it begins here. */
  isImplied?: boolean;
  /** The next character is test enough. */
  chars?: CharSet | undefined;
  /** The test is repeated, or comes after the body, so it must not consume. */
  onlyLooks?: boolean;
}

export function entryOf(
  writer: Writer,
  decision: Decision,
  outer: Scope,
  options: EntryOptions,
): Entry {
  const { site, conditions, way } = decision;
  const before: Statement[] = [];
  // The method for all uses of a rule cannot test a part of an argument.
  if (conditions.length > 0 && writer.parameterOf(unwrap(site.term)))
    writer.parameterOf(unwrap(site.term))?.guard();
  const tests = conditions.map((item) =>
    noted(writer, item, conditionOf(writer, item, { ...outer, sequenceStart: null }, before)),
  );
  const rest = itemsOf(site.term).slice(conditions.length);
  const eaten =
    way.kind === "test" && !options.chars ? edible(writer, site.term, rest, outer, options) : null;
  const isAssured = (way.kind === "test" || way.kind === "peek") && !options.chars;
  const described =
    isAssured && rest[0] && !writer.context.plan.canBeEmpty(rest[0]) ? [unwrap(rest[0])] : [];
  const done = new Set([
    ...outer.done,
    ...conditions,
    ...(eaten ? [eaten] : described.filter(({ kind }) => kind === "described")),
  ]);
  const begins = eaten
    ? eating(writer, terminalsOf(writer, eaten) ?? [])
    : wayCondition(writer, decision, rest, outer, options);
  const test = all(...tests, begins);
  return {
    before,
    test,
    scope: { ...outer, locals: constantOf(test) ? outer.locals : outer.locals.inner(), done },
  };
}

function wayCondition(
  writer: Writer,
  decision: Decision,
  rest: Term[],
  scope: Scope,
  { isImplied, chars }: EntryOptions,
): Condition {
  const { site, way } = decision;
  const { unwinding } = writer.context.plan;
  const operators = operatorsAskedFirst(writer, decision);
  const looking = { isWanted: false, onlyLooks: true };
  if (operators) return any(...operators.map((own) => entryOf(writer, own, scope, looking).test));
  if (way.kind === "until")
    return not(
      attempted(literalCall(writer, unwinding.terms.has(site.owner) ? "endsAt" : "at", way.closer)),
    );
  if (way.kind === "sure" || way.kind === "each" || !way.start) return ALWAYS;
  if (chars) return charCondition(writer, chars, subjectOf(site.term) ?? writer.hint);
  const begins = isImplied ? ALWAYS : beginning(writer, way.start, rest, nodesOf(site.term)[0]);
  if (way.kind !== "peek") return any(begins, resuming(writer, rest));
  const { head, tailStart, tail } = way;
  const goesOn = (own: Writer): Condition =>
    tailStart ? any(beginning(own, tailStart, tail), resuming(own, tail)) : ALWAYS;
  return any(all(begins, writer.peekOf(site.term, head, goesOn)), resuming(writer, rest));
}

/** The operators of a loop, if their own tests spare its attempt where none of them follows. */
export function operatorsAskedFirst(
  { context }: Writer,
  { site, way, last }: Decision,
): Decision[] | null {
  if (way.kind !== "attempt" || way.start || !last || site.owner.kind !== "climb") return null;
  const ways = childrenOf(site.term).map((own) => context.plan.decisions.get(own) ?? last);
  const isPlain = (own: Decision): boolean =>
    own.way.kind === "test" && own.conditions.every(({ kind }) => kind === "level");
  return ways.every(isPlain) ? ways : null;
}

function beginning(writer: Writer, start: Start, items: Term[], node?: string): Condition {
  const tried = leading(
    items.filter(({ kind }) => kind !== "depth"),
    writer.context.plan.canBeEmpty,
  );
  let first = tried.length === 1 ? tried[0] : undefined;
  while (first && !writer.parameterOf(first) && (first.kind === "bind" || first.kind === "recover"))
    first = first.body;
  const parameter = first && writer.parameterOf(first);
  if (parameter && !parameter.isLiteral) return attempted(js`${parameter.guard()}()`);
  return startCondition(writer, start, node ?? (first ? subjectOf(first) : null));
}

/** Where a marked item is missing or broken, recovery may lead the parser to it all the same. */
function resuming(writer: Writer, items: Term[]): Condition {
  const { plan, recoverySets } = writer.context;
  const marksIn = (term: Term): Term[] => {
    if (term.kind === "recover") return [term];
    if (term.kind === "lookahead" || term.kind === "optional") return [];
    const parts =
      term.kind === "choice" ? term.alternatives : leading(childrenOf(term), plan.canBeEmpty);
    return parts.flatMap(marksIn);
  };
  const [mark] = leading(items, plan.canBeEmpty).flatMap(marksIn);
  const set = mark && recoverySets.get(written(mark));
  return any(...(set ? [attempted(js`this.resumes(${set})`)] : []));
}

/** The terminal that the test can consume, as in `if (this.eat("else"))`. */
function edible(
  writer: Writer,
  term: Term,
  [item]: Term[],
  scope: Scope,
  options: EntryOptions,
): Term | null {
  if (!item || options.isImplied || options.onlyLooks) return null;
  if (handedUp(term).some(({ name }) => scope.slots.has(textKeyOf(name)))) return null;
  const owner = term.kind === "bind" ? term.body : term;
  const first = item.kind === "bind" ? item.body : item;
  if (!terminalsOf(writer, first) || writer.context.plan.canBeEmpty(first)) return null;
  if (owner === first)
    return isConstant(writer, first) || (term === first && !options.isWanted) ? first : null;
  if (owner.kind !== "sequence" || writer.isOutlined(owner) || writer.parameterOf(owner))
    return null;
  const { items, result, continues } = owner;
  const isPicked =
    item.kind === "bind" ||
    (result.kind === "items" && result.indexes.includes(items.indexOf(item)));
  const isHeld = termsIn(owner).some((own) => own.kind === "held" && own.source === first);
  if ((isPicked || isHeld) && !isConstant(writer, first)) return null;
  if (bindsKeptAsText(termsIn(owner)).length > 0) return null;
  const needsStart = (own: Term): boolean =>
    codeOf(own) !== null ||
    own.kind === "error" ||
    (own.kind === "noted" && own.endsSequence === true) ||
    own.opener === item ||
    (own.kind === "depth" && own.change > 0) ||
    own.continues === true;
  const isStartKnown = continues || scope.here !== null || items.some(isGiven);
  const isStartless =
    (result.kind === "none" || result.kind === "items") && !termsIn(owner).some(needsStart);
  return (isStartKnown && !termsIn(owner).some((own) => own.opener === item && continues)) ||
    isStartless
    ? first
    : null;
}

/** Whether a lookahead, predicate, `!.` or check of level holds. */
export function conditionOf(
  writer: Writer,
  term: Term,
  scope: Scope,
  before: Statement[],
): Condition {
  if (term.kind === "level")
    return all(
      compare(writer.variables.level ?? 0, "<=", term.level),
      term.chain ? truthy(js`this.mayChain(${stringLiteral(term.chain)})`) : ALWAYS,
    );
  if (term.kind === "lookahead") {
    const matches = aheadCondition(writer, term.body, scope);
    return term.negated ? not(matches) : matches;
  }
  if (term.kind !== "predicate") return attempted(js`this.atEnd()`);
  const holds = userCodeAt(writer, term, scope, before).condition(written(term), term.negated);
  return all(isLive(writer, term), holds);
}

/** False after a failure, when the rest of an attempt only runs to its end. */
export function isLive({ context }: Writer, term: Term): Condition {
  return context.plan.unwinding.terms.has(term) ? not(truthy(js`this.hasFailed()`)) : ALWAYS;
}

/** A failed lookahead counts as a place reached. Mostly, what is tried next notes that place anyway. */
function noted({ context: { plan } }: Writer, term: Term, holds: Condition): Condition {
  const isShown =
    term.kind !== "level" &&
    term.kind !== "end" &&
    (plan.notesEveryPlace || plan.refusable.has(term));
  return isShown ? any(holds, attempted(js`this.miss()`)) : holds;
}

/** Tries a term, and goes on with `matched` or, back where it began, with `failed`. */
export function writeAttempt(
  writer: Writer,
  term: Term,
  destination: Destination,
  scope: Scope,
  { matched = [], failed = [] }: { matched?: Statement[]; failed?: Statement[] },
): Statement[] {
  const mark = scope.locals.claim(
    "mark",
    "innerMark",
    camelCase(`${subjectOf(term) ?? "other"} mark`),
  );
  // The one label that a term fills gets its value only once that is sure.
  const [label, ...others] = handedUp(term).filter(({ name }) => scope.slots.has(name));
  const [bind] =
    label && others.length === 0 && !label.many && !label.optional && !isWanted(destination)
      ? label.binds
      : [];
  const slot =
    bind &&
    !termsIn(term).some((own) => codeOf(own) || (own.kind === "recover" && own !== bind.body))
      ? scope.slots.get(bind.name)
      : undefined;
  const pending = bind && slot ? variableFor(writer, bind.body, scope) : null;
  const inner =
    bind && pending
      ? {
          ...scope,
          slots: new Map([
            ...scope.slots,
            [bind.name, { variable: pending.name, many: false, optional: false }],
          ]),
        }
      : scope;
  const { save, restore } = labelRollback(term, inner);
  const preferred =
    destination.kind === "assign" && destination.name === writer.variables.left ? ["longer"] : [];
  const value = isWanted(destination) ? variableFor(writer, term, scope, ...preferred) : null;
  const kept = slot && pending ? deliver(intoSlot(slot), pending.name) : [];
  const success = [...kept, ...deliver(destination, value?.name ?? ""), ...matched];
  return [
    constant(mark, js`this.mark()`),
    ...save,
    ...(pending ? branching(pending)[0] : []),
    ...writer.write(term, value ?? DISCARD, inner),
    failed.length > 0
      ? when(attempted(js`this.backtracked(${mark})`), [...restore, ...failed], success)
      : when(not(attempted(js`this.backtracked(${mark})`)), success, restore),
  ];
}
