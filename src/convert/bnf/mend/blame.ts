// Finds where the PEG first leaves every way in which the source could read a text.

import type { Decision, Expression, ExpressionOf, Reference, Rule } from "../model.js";
import type { Text } from "./alphabet.js";
import { Derivations } from "./derivations.js";
import type { Language, Sample } from "./language.js";
import { FAIL, type Matcher } from "./matcher.js";

/** A place in a text. */
export interface Spot {
  text: Text;
  at: number;
}

export interface Fault {
  sample: Sample;
  rule: Rule;
  /** The calls that led to the rule, innermost first. */
  calls: { site: Reference; caller: Rule }[];
  part: Decision | ExpressionOf<"except">;
  /**
   * "took": `option` matched up to `spot`, from where the rest cannot be read. "stopped": a loop
   * ended at `spot`, too soon. "refused": the guard of `option` failed at `spot`, wrongly.
   */
  kind: "took" | "stopped" | "refused";
  option: Expression;
  spot: Spot;
  /** An alternative that would have been right. */
  wanted?: Expression | undefined;
  /** `wanted` could have matched the very text that `option` did. */
  overlaps?: boolean;
}

type Goal = (end: number) => boolean;
type Place = Pick<Fault, "rule" | "calls">;

/**
 * For a text that the PEG refuses: the decision that went wrong, and then those around it that could
 * have gone another way instead. None if the source refuses the text too.
 */
export function faultsIn(sample: Sample, language: Language, matcher: Matcher): Fault[] {
  const faults = faultsBy(
    new Derivations(language, matcher, sample.text, true),
    sample,
    language,
    matcher,
  );
  if (faults.length > 0) return faults;
  // A text that needs a comment to run on past its end is that comment's loss, and no other rule's.
  const [first] = faultsBy(
    new Derivations(language, matcher, sample.text, false),
    sample,
    language,
    matcher,
  );
  return first?.part.kind === "repeat" && first.part.isDelimited ? [first] : [];
}

function faultsBy(
  derivations: Derivations,
  sample: Sample,
  language: Language,
  matcher: Matcher,
): Fault[] {
  const { root, text, length } = sample;
  const faults: Fault[] = [];
  /** The lists of calls that have already lost the one from a lookahead. */
  const inner = new Set<Fault["calls"]>();
  const run = (part: Expression, { rule }: Place, start: number): number =>
    matcher.match(part, rule, text, start);
  const canReach = (part: Expression, { rule }: Place, start: number, goal: Goal): boolean =>
    derivations.ends(part, rule, start).some(goal);
  const passes = ({ guard }: Expression, place: Place, end: number): boolean =>
    end !== FAIL && (!guard || run(guard, place, end) !== FAIL);
  const report = (
    place: Place,
    part: Fault["part"],
    kind: Fault["kind"],
    option: Expression,
    at: number,
    wanted?: Expression,
  ): void => {
    faults.push({ sample, ...place, part, kind, option, spot: { text, at }, wanted });
  };

  const start: Place = { rule: root.rule, calls: [] };
  const isWhole: Goal = (end) => end === length;
  const goal: Goal = (end) => end >= length;
  if (canReach(root.expression, start, 0, isWhole)) search(root.expression, start, 0, goal);
  return faults;

  /** The source can read `part` from `from` up to a goal, and the PEG does not. */
  function search(part: Expression, place: Place, from: number, isGoal: Goal): void {
    if (derivations.isAtomic(part)) return;
    if (part.kind === "reference") {
      const rule = language.grammar.target(part);
      const calls = [{ site: part, caller: place.rule }, ...place.calls];
      search(rule.body, { rule, calls }, from, isGoal);
    } else if (part.kind === "sequence") inSequence(part.items, place, from, isGoal);
    else if (part.kind === "choice") inChoice(part, place, from, isGoal);
    else if (part.kind === "repeat") inRepeat(part, place, from, isGoal);
    else if (part.kind === "except") {
      const allowed = derivations.ends(part, place.rule, from);
      const isAllowed: Goal = (end) => allowed.includes(end) && isGoal(end);
      const end = run(part.body, place, from);
      // A token takes all that it can, so the keyword "in" is not the name "i" and something more.
      if (root.kind === "token" && end > length) return;
      if (end === FAIL || !isGoal(end)) search(part.body, place, from, isAllowed);
      if (faults.length === 0) report(place, part, "took", part.body, Math.max(end, from));
    }
  }

  function inSequence(items: Expression[], place: Place, from: number, isGoal: Goal): void {
    const goals = [isGoal];
    for (const item of items.slice(1).toReversed()) {
      const next = goals[0] as Goal;
      goals.unshift(remembered((end) => canReach(item, place, end, next)));
    }
    let at = from;
    for (const [index, item] of items.entries()) {
      const [end, own] = [run(item, place, at), goals[index] as Goal];
      if (end === FAIL || !own(end)) return search(item, place, at, own);
      at = end;
    }
  }

  function inChoice(part: ExpressionOf<"choice">, place: Place, from: number, isGoal: Goal): void {
    const { alternatives } = part;
    const viable = alternatives.filter((own) => canReach(own, place, from, isGoal));
    const taken = alternatives.find((own) => passes(own, place, run(own, place, from)));
    const [first] = viable;
    const isRight = (own: Expression): boolean => {
      const end = run(own, place, from);
      return passes(own, place, end) && isGoal(end);
    };
    const wanted = viable.find(isRight);
    if (first && (!taken || alternatives.indexOf(first) <= alternatives.indexOf(taken))) {
      inOption(part, first, place, from, isGoal);
      if (!wanted) return;
    }
    const [better, end] = [wanted ?? first, taken ? run(taken, place, from) : FAIL];
    if (!taken || !better) return;
    report(place, part, "took", taken, end, better);
    (faults.at(-1) as Fault).overlaps = canReach(better, place, from, (own) => own === end);
  }

  function inOption(
    part: Decision,
    option: Expression,
    place: Place,
    from: number,
    isGoal: Goal,
  ): void {
    const end = run(option, place, from);
    if (end === FAIL || !isGoal(end)) return search(option, place, from, isGoal);
    inLookahead(option.guard, place, end);
    report(place, part, "refused", option, end);
  }

  /** A lookahead that fails may only have run into a fault of a rule that it calls. */
  function inLookahead(lookahead: Expression | undefined, { rule }: Place, at: number): void {
    const place = { rule, calls: [] };
    if (!lookahead || !canReach(lookahead, place, at, () => true)) return;
    const known = faults.length;
    search(lookahead, place, at, () => true);
    const found = faults.splice(known);
    const inCalls = found.filter(({ calls }) => calls.length > 0 || inner.has(calls));
    for (const fault of inCalls) {
      const calls = inner.has(fault.calls) ? fault.calls : fault.calls.slice(0, -1);
      inner.add(calls);
      faults.push({ ...fault, calls });
    }
  }

  function inRepeat(part: ExpressionOf<"repeat">, place: Place, from: number, isGoal: Goal): void {
    const { body, min, max, stop } = part;
    const goals = new Map<number, Goal>();
    const goalAfter = (rounds: number): Goal => {
      const count = max === Infinity ? Math.min(rounds, min) : rounds;
      const known = goals.get(count);
      if (known) return known;
      const goesOn = (end: number): boolean =>
        count < max &&
        !(count >= min && derivations.stopsAt(part, place.rule, end)) &&
        canReach(body, place, end, (next) =>
          next > end ? goalAfter(count + 1)(next) : count < min && isGoal(end),
        );
      const own = remembered((end) => (count >= min && isGoal(end)) || goesOn(end));
      goals.set(count, own);
      return own;
    };
    for (let [count, at] = [0, from]; count < max; count++) {
      const next = goalAfter(count + 1);
      if (count >= min && stop && run(stop, place, at) !== FAIL)
        return report(place, part, "stopped", body, at);
      const end = run(body, place, at);
      const isTaken = passes(body, place, end);
      if (isTaken && end > at && next(end)) {
        at = end;
        continue;
      }
      const mayEnd = count >= min && isGoal(at);
      const onward: Goal = (own) => (own > at || count < min) && next(own);
      if (canReach(body, place, at, onward)) inOption(part, body, place, at, onward);
      else if (mayEnd) inLookahead(stop, place, at);
      if (isTaken && mayEnd) report(place, part, "took", body, end);
      return;
    }
  }
}

function remembered(goal: Goal): Goal {
  const known = new Map<number, boolean>();
  return (end) => {
    let answer = known.get(end);
    if (answer === undefined) known.set(end, (answer = goal(end)));
    return answer;
  };
}
