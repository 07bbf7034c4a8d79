// Chooses the alternative that prints a value. Its kind, a field or the operators around it nearly
// always decide; where they do not, the alternatives are tried in turn.

import { isNodeSequence, type Guard, type Kinds, type Maker } from "../../analysis/layout/kinds.js";
import { groupsOf } from "../../analysis/terms/graph.js";
import type { Term } from "../../analysis/terms/ir.js";
import { isSameCode, js, print, type Code } from "../code/code.js";
import {
  all,
  ALWAYS,
  any,
  compare,
  conditionCode,
  constantOf,
  not,
  truthy,
} from "../code/conditions.js";
import { isSameCondition, type Condition } from "../code/conditions.js";
import { render } from "../code/render.js";
import { constant, returns, when, type Statement } from "../code/statements.js";
import type { NameSet } from "../names/names.js";
import { arrayOf, calling, functionFor, OUT, quoted, soleCall } from "./functions.js";

/** Where a value is written, and the code that gives it. */
export interface Target {
  out: Code;
  value: Code;
  /** Nothing comes after it in its function. */
  isLast?: boolean;
}

export interface Option {
  term: Term;
  /** It stands for leaving an optional term out. */
  isNull?: boolean;
  /** What the operators around the value must be. */
  levels: Condition;
  write(target: Target): Statement[];
}

export function dispatch(
  kinds: Kinds,
  options: Option[],
  target: Target,
  locals: NameSet,
): Statement[] {
  const [only, ...others] = options;
  const refusal = [calling(js`refuse`, target.out, target.value)];
  if (!only) return refusal;
  if (others.length === 0) return [when(only.levels, only.write(target), refusal)];

  const makersOf = (option: Option, isDirect: boolean): Maker[] => {
    const { makers } = isDirect ? kinds.direct(option.term) : kinds.all(option.term);
    return option.isNull ? makers.slice(0, 1) : makers;
  };
  const detours = options.filter((own) => !own.isNull && kinds.reachesDetour(own.term));
  const direct = options.flatMap((option) => makersOf(option, true));
  const isAllNodes = direct.every(({ term }) => isNodeSequence(term));
  // Whether a node stands in brackets shows from its place, unless other text can come before it.
  const seesBrackets = detours.length > 0 && !direct.some(({ isWrapped }) => isWrapped);

  const bodyFor = (kind: string): Statement[] => {
    const ofKind = (option: Option, isDirect: boolean): Term[] =>
      makersOf(option, isDirect).flatMap((maker) => (maker.kind === kind ? maker.term : []));
    const first = options.filter((option) => ofKind(option, true).length > 0);
    const known = new Set(first.flatMap((option) => ofKind(option, true)));
    const isCertain = seesBrackets && [...known].every(isNodeSequence);
    const later = detours.filter((own) => !first.includes(own) && ofKind(own, false).length > 0);
    const isNeeded = (option: Option): boolean =>
      !isCertain ||
      first.some(({ levels }) => constantOf(levels) === null) ||
      ofKind(option, false).some((term) => !known.has(term));
    const candidates = [...first, ...later.filter(isNeeded)];
    const guards = first.map((option, index) => {
      const own = ofKind(option, true);
      const rivals = candidates.slice(index + 1).flatMap((other) => ofKind(other, false));
      const isReached = (term: Term): boolean =>
        !first.slice(0, index + 1).some((earlier) => ofKind(earlier, true).includes(term));
      const isAlone = index === candidates.length - 1;
      // The same alternative behind other text, as in `Block | "do" @Block`, is a rival too.
      const isShared = first
        .slice(index + 1)
        .some((other) => ofKind(other, true).some((term) => own.includes(term)));
      if (!isAlone && (isShared || (later.length > 0 && !isCertain))) return null;
      return guardAgainst(kinds, own, rivals.filter(isReached), target.value);
    });
    if (guards.includes(null)) return either(candidates, target);
    const rest = candidates.slice(first.length);
    return first.reduceRight(
      (otherwise, option, index) => {
        const test = all(guards[index] ?? ALWAYS, option.levels);
        return constantOf(test)
          ? option.write(target)
          : [when(test, option.write(target), otherwise)];
      },
      rest.length > 0 ? either(rest, target) : refusal,
    );
  };

  const bodies = [...new Set(direct.map(({ kind }) => kind))].map((kind) => ({
    kind,
    body: bodyFor(kind),
  }));
  const groups = [...groupsOf(bodies.map((own) => [print(render(own.body)), own])).values()];
  // A rule that takes many kinds of value may as well refuse the rest.
  const [widest] = groups
    .filter((group) => group.length > 2 && soleCall(group[0].body))
    .toSorted((a, b) => b.length - a.length);
  const fallback = detours.length > 0 ? either(detours, target) : (widest?.[0].body ?? refusal);
  const cases = groups
    .map((group) => ({ values: group.map(({ kind }) => quoted(kind)), body: group[0].body }))
    .filter(({ body }) => !isSameCode(render(body), render(fallback)));
  if (cases.length === 0) return fallback;
  const subject = seesBrackets
    ? js`kindToPrint(${target.out}, ${target.value})`
    : js`${isAllNodes ? js`typeOf` : js`kindOfValue`}(${target.value})`;
  const name = locals.claim("kind", "innerKind");
  const testOfCase = ({ values }: { values: Code[] }): Condition =>
    any(...values.map((own) => compare(name, "===", own)));
  // One long branch would put braces around all the short ones.
  const long = cases.filter(
    (own) => target.isLast && (own.values.length > 1 || !isShort(own.body)),
  );
  const chain = cases
    .filter((own) => !long.includes(own))
    .reduceRight((otherwise, own) => [when(testOfCase(own), own.body, otherwise)], fallback);
  const early = long.map((own) => when(testOfCase(own), [...own.body, returns(null)]));
  return [constant(name, subject), ...early, ...chain];
}

function isShort(body: Statement[]): boolean {
  return soleCall(body) !== undefined && /^.{0,56}$/.test(print(render(body)));
}

/** A test that one of `own` passes and none of `rivals` does; null if there is none. */
function guardAgainst(kinds: Kinds, own: Term[], rivals: Term[], value: Code): Condition | null {
  const tests: Condition[] = [];
  for (const term of own) {
    const guards = [...new Set(rivals.map((rival) => kinds.guardBetween(term, rival)))];
    if (guards.includes(null)) return null;
    const test = all(...guards.flatMap((guard) => (guard ? testOf(guard, value) : [])));
    if (!tests.some((known) => isSameCondition(known, test))) tests.push(test);
  }
  return any(...tests);
}

function testOf(guard: Guard, value: Code): Condition {
  const field = js`fieldOf(${value}, ${quoted(guard.field)})`;
  if ("texts" in guard) return truthy(js`isAmong(${field}, ${arrayOf(guard.texts.map(quoted))})`);
  const isFilled = truthy(js`hasItems(${field})`);
  return guard.isFilled ? isFilled : not(isFilled);
}

function either(options: Option[], target: Target): Statement[] {
  const { out, value } = target;
  const [only, ...others] = options;
  if (only && others.length === 0) {
    const written = only.write(target);
    return constantOf(only.levels)
      ? written
      : [when(only.levels, written, [calling(js`refuse`, out, value)])];
  }
  const tried = options.map(({ write, levels }) => {
    const own = functionFor(write({ out: OUT, value }), value);
    return constantOf(levels) ? own : js`${conditionCode(levels)} && (${own})`;
  });
  return [calling(js`putEither`, out, value, ...tried)];
}
